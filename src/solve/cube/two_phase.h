/* The two-phase search, for any problem that is a 3x3x3 under its six face turns. */
#ifndef CUBESIFT_CUBE_TWO_PHASE_H
#define CUBESIFT_CUBE_TWO_PHASE_H

#include "solve/problem.h"

typedef struct TwoPhase TwoPhase;

/* Recognizes the cube from the permutations, whatever their names, order, direction or numbering.
 * NULL if the problem is anything else, or is not in the face metric. Builds no table. */
TwoPhase *two_phase_new(const Problem *problem);
void two_phase_free(TwoPhase *search);

bool two_phase_prepare(TwoPhase *search, Job *job, Error *error);

/* Unless cancelled or told to take its first answer, it goes on until it has 20 moves or fewer. */
bool two_phase_solve(TwoPhase *search, const Query *query, Solution *solution, Error *error);

#endif
