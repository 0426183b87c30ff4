/* What the library's opaque types hold. */
#ifndef CUBESIFT_API_HANDLES_H
#define CUBESIFT_API_HANDLES_H

#include "cubesift.h"
#include "solve/solver.h"

struct CubesiftTask {
    Job job;
    Error error;
    SolveRequest request;
    CubesiftProgress *progress;
    void *context;
};

struct CubesiftPuzzle {
    Puzzle *puzzle;
    Solver *solver;
};

struct CubesiftPosition {
    CubesiftPuzzle *owner;
    Position *position;
};

/* Starts a call: returns `task` with its message cleared, or if it is NULL, `spare` with defaults.
 */
CubesiftTask *task_begin(CubesiftTask *task, CubesiftTask *spare);
CubesiftStatus task_end(CubesiftTask *task, bool ok);

#endif
