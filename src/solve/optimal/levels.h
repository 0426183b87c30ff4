/* A breadth-first search that keeps every state, sorted by its distance. */
#ifndef CUBESIFT_OPTIMAL_LEVELS_H
#define CUBESIFT_OPTIMAL_LEVELS_H

#include "solve/optimal/effort.h"
#include "solve/optimal/space.h"

typedef struct Levels {
    const Space *space;
    size_t depth;   /* of the last complete level */
    size_t *starts; /* level d is the states from starts[d] to starts[d + 1] */
    Point *states;
    size_t count, capacity;
    uint64_t *slots; /* half a hash and a state's number, twice as many as `capacity` */
} Levels;

/* Level 0 is empty until states are seeded. */
Levels levels_new(const Space *space);
void levels_free(Levels *levels);

/* What room for this many states takes. */
double levels_bytes(const Space *space, double states);
bool levels_reserve(Levels *levels, size_t states, Error *error);
bool levels_seed(Levels *levels, const Point *state, Error *error);

/* Adds a level. Fails if that takes more than `memory` bytes in all, or if the effort is over, in
 * which case it sets no error. It can be called again after a failure. */
bool levels_extend(Levels *levels, size_t memory, const Effort *effort, Error *error);

/* The first level from which a single move can lead beyond the last. */
size_t levels_rim(const Levels *levels);

#endif
