/* How many positions lie at each distance from the goal. */
#ifndef CUBESIFT_OPTIMAL_CENSUS_H
#define CUBESIFT_OPTIMAL_CENSUS_H

#include "solve/optimal/reduction.h"
#include "solve/optimal/space.h"

/* `space` has the reduction's needed generators. */
bool census_take(const Reduction *reduction, const Space *space, Distances *distances, Job *job,
                 Error *error);

/* The number of positions, with each hold counted apart. Past `enough` it may give a lower bound,
 * which takes no search. Fails if cancelled. */
bool census_size(const Problem *problem, double enough, double *size, Job *job, Error *error);

#endif
