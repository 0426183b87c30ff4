/* How many positions lie at each distance from the goal. */
#ifndef CUBESIFT_OPTIMAL_CENSUS_H
#define CUBESIFT_OPTIMAL_CENSUS_H

#include "solve/optimal/reduction.h"
#include "solve/optimal/space.h"

/* `space` has the reduction's needed generators. */
bool census_take(const Reduction *reduction, const Space *space, Distances *distances, Job *job,
                 Error *error);

/* A lower bound on the positions, with each hold counted apart, that takes no search. */
double census_at_least(const Problem *problem);

#endif
