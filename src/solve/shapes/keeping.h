/* Keeping a space's larger tables in the cache. */
#ifndef CUBESIFT_SHAPES_KEEPING_H
#define CUBESIFT_SHAPES_KEEPING_H

#include "solve/shapes/space.h"

/* A table that follows from its space, its kind and `variant` alone. */
typedef struct KeptTable {
    const ShapeSpace *space;
    const char *folder; /* NULL for no cache */
    const char *kind;
    uint64_t variant;
    void *bytes;
    size_t length;
} KeptTable;

/* Fills the bytes, if the cache has them. */
bool kept_table_recall(const KeptTable *table);
void kept_table_store(const KeptTable *table);

#endif
