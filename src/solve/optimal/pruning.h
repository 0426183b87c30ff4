/* Pruning tables: for each distance up to a radius, a Bloom filter of the states that lie exactly
 * that far from the goal. A filter may pass a stranger but never stops a member, so it loses no
 * shortest answer. Work is counted in states whose neighbours have been hashed. */
#ifndef CUBESIFT_OPTIMAL_PRUNING_H
#define CUBESIFT_OPTIMAL_PRUNING_H

#include "solve/optimal/effort.h"
#include "solve/optimal/space.h"

enum { PRUNING_MAX_RADIUS = 1000 };

/* Threads may share it. Searches go on while one of them grows it. */
typedef struct Pruning Pruning;

Pruning *pruning_new(const Space *space, Error *error);
void pruning_free(Pruning *pruning);

size_t pruning_radius(const Pruning *pruning);

/* Records work that a wider radius would have saved. */
void pruning_charge(Pruning *pruning, uint64_t work);

/* Adds a filter if that takes less work than has been charged since the last, plus `expected`, and
 * fits in memory. So building never takes much longer than the searching that it replaces. */
bool pruning_grow(Pruning *pruning, double expected, const Effort *effort);

/* Keeps those of `moves` after which `state` may lie exactly `togo`, less the move's cost, from the
 * goal. Returns how many. `hashes` is room for space_hash(). */
size_t pruning_sift(const Pruning *pruning, const Point *state, size_t togo, uint32_t *moves,
                    size_t count, uint64_t *hashes);

#endif
