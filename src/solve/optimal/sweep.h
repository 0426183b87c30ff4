/* A breadth-first search of a whole group, with a few bits for each member. */
#ifndef CUBESIFT_OPTIMAL_SWEEP_H
#define CUBESIFT_OPTIMAL_SWEEP_H

#include "solve/optimal/space.h"

/* Counts the members at each distance from the holds among them. `table` is of the group that the
 * space's moves make. Refuses at once if the bits do not fit in the problem's memory. */
bool sweep_distances(const Space *space, const Table *table, Distances *distances, Job *job,
                     Error *error);

#endif
