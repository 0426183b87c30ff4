/* What the solver works with, built when first needed. Private to the solver's own files. */
#ifndef CUBESIFT_SOLVE_BACKEND_H
#define CUBESIFT_SOLVE_BACKEND_H

#include "solve/shapes/groupoid.h"
#include "solve/workshop.h"

struct Solver {
    const Puzzle *puzzle;
    SolverOptions options;
    Word moves;
    Gate gate;

    /* After solver_ready(), exactly one: the groupoid if the puzzle has rules. */
    Workshop *workshop;
    Groupoid *groupoid;
};

bool solver_ready(Solver *solver, Job *job, Error *error);

#endif
