/* An upper bound on a group's order, from the shape of its pieces. Private to the table. */
#ifndef CUBESIFT_GROUP_CEILING_H
#define CUBESIFT_GROUP_CEILING_H

#include "group/generators.h"

/* No group does more than arrange and twist the pieces of each orbit in every way. Each orbit has a
 * parity and a total twist, which add up when moves are joined. So the order is at most the number
 * of arrangements in which all of those are zero, times the number of values that they can take.
 *
 * Sets `arrangements` to the first factor, and returns small generators, that commute, of a group
 * whose order is the second. */
Generators *ceiling_factors(const Generators *generators, mpz_t arrangements);

#endif
