/* Shortest answers for a pattern that too many choices of pieces would meet to try each. Such a
 * goal is seldom far, so every word is tried against the colours themselves, shortest first. */
#ifndef CUBESIFT_SOLVE_LOOSE_H
#define CUBESIFT_SOLVE_LOOSE_H

#include "solve/problem.h"

/* The pattern must be within reach, and the alphabet complete. Uses the query's limits and job but
 * not its starts, and fails as optimal_solve() does. */
bool loose_solve(const Problem *problem, const Label *start, const Label *pattern,
                 const Query *query, Solution *solution, Error *error);

#endif
