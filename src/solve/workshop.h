/* A puzzle without rules as a group: its allowed moves, its holds, and the targets built so far. */
#ifndef CUBESIFT_SOLVE_WORKSHOP_H
#define CUBESIFT_SOLVE_WORKSHOP_H

#include "base/gate.h"
#include "solve/solver.h"
#include "solve/target.h"

/* The solved colours as one way of holding shows them. */
typedef struct Look {
    Label *colours, *classes;
} Look;

typedef struct Workshop {
    const Puzzle *puzzle;
    Word moves; /* for each generator of the group, the puzzle's step that it stands for */
    bool restricted;
    Group *group;
    Alphabet *alphabet;
    Look *looks; /* those that differ, the identity's first */
    size_t look_count;
    const Perm **holds; /* those in the group */
    char *cache;
    Problem shared;

    Gate gate; /* guards the targets */
    Target **targets;
    size_t target_count;
} Workshop;

Workshop *workshop_new(const Puzzle *puzzle, const SolverOptions *options, Job *job, Error *error);
void workshop_free(Workshop *workshop);

/* The target for these classes, or for those of `pattern`. The workshop owns it. */
const Target *workshop_target(Workshop *workshop, const Label *classes, Job *job, Error *error);
const Target *workshop_target_for(Workshop *workshop, const Label *pattern, Job *job, Error *error);

/* Rewrites a word in the group's generators as one in the puzzle's moves. */
void workshop_translate(const Workshop *workshop, Word *word);

#endif
