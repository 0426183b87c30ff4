/* Filling a depot with short words. The result does not depend on the number of threads. */
#ifndef CUBESIFT_TABLE_FILL_H
#define CUBESIFT_TABLE_FILL_H

#include "solve/table/blueprint.h"
#include "solve/table/depot.h"

typedef struct FillOptions {
    size_t seed_count;      /* breadth-first words to start from */
    uint64_t work;          /* as Litter counts it; past this only the best words are kept */
    const Blueprint *exact; /* whose every box must get a word; NULL to leave some empty */
    const char *activity;   /* for progress */
} FillOptions;

/* Fails only if cancelled. Boxes stay empty where words would pass the limits. */
bool fill_depot(Depot *depot, const FillOptions *options, Job *job, Error *error);

#endif
