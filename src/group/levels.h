/* The inside of a table, shared by the code that fills it and the code that reads it. */
#ifndef CUBESIFT_GROUP_LEVELS_H
#define CUBESIFT_GROUP_LEVELS_H

#include "base/arena.h"
#include "group/kernels.h"
#include "group/table.h"

typedef struct LevelGenerator {
    const uint8_t *forward, *inverse;
    size_t reached; /* boxes whose images under it have been entered */
    size_t checked; /* boxes whose Schreier generators with it have been sifted */
} LevelGenerator;

/* Every point has a level. Those with more than one box are the columns. A level's generators fix
 * the earlier pivots, and lie in the group that the generators of the level before it make. */
typedef struct Level {
    Point pivot;
    size_t size;
    Point *images;      /* NULL while it has one box */
    uint8_t **inverses; /* likewise; see SiftColumn */
    LevelGenerator *generators;
    size_t generator_count, generator_capacity;
    size_t first_byte;     /* see SiftColumn */
    size_t columns_before; /* among the earlier levels */
} Level;

struct Table {
    Packing packing;
    Kernels kernels;
    Level *levels;
    size_t *rank; /* by point: its level */
    SiftColumn *columns;
    size_t *column_level;
    size_t column_count;
    Arena arena;
    size_t memory;
};

/* Where `level` keeps the inverse of its box for `image`, a point of its pivot's orbit. */
uint8_t **level_box(const Table *table, const Level *level, Point image);

/* Sifts `packed`, which fixes the pivots before level `from`. True if it is a product of boxes. */
bool levels_sift(const Table *table, size_t from, uint8_t *packed);

#endif
