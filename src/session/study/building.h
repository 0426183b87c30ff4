/* The history of a table with its columns in the order 1..n, fed one generator at a time. */
#ifndef CUBESIFT_STUDY_BUILDING_H
#define CUBESIFT_STUDY_BUILDING_H

#include "session/study/chart.h"
#include "session/study/sifting.h"
#include "solve/solver.h"

typedef struct Feed {
    char *name;
    Sifting sifting; /* of the generator, through the table as it stood before */
    size_t gained;   /* boxes */
    char *order;     /* afterwards, in digits */
} Feed;

/* A zeroed Building is empty. */
typedef struct Building {
    Table *table; /* finished. A box holds what it held when it was first filled */
    Chart *chart;
    Feed *feeds;
    size_t feed_count;
} Building;

/* `moves` are the solver's, or NULL if it has them all. Free the result even on failure. */
bool building_make(Building *building, const Puzzle *puzzle, Solver *solver, const Word *moves,
                   Job *job, Error *error);
void building_free(Building *building);

#endif
