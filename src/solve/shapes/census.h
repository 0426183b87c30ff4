/* Counting the positions of a puzzle with shapes, in all and by distance. */
#ifndef CUBESIFT_SHAPES_CENSUS_H
#define CUBESIFT_SHAPES_CENSUS_H

#include "solve/shapes/aim.h"

/* `home` is the aim for the solved puzzle. Ways of holding it are not told apart. `error` must be
 * given. */
bool shape_census_positions(const Aim *home, mpz_t count, Job *job, Error *error);
bool shape_census_distances(const Aim *home, Distances *distances, Job *job, Error *error);

#endif
