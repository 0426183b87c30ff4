/* One pass of the iterative deepening: every word of one cost that the pruning tables let by. */
#ifndef CUBESIFT_OPTIMAL_DESCENT_H
#define CUBESIFT_OPTIMAL_DESCENT_H

#include "solve/optimal/pruning.h"

typedef struct Root {
    Point *state;
    Word suffix; /* moves outside the space, which every answer from here needs too */
    size_t cost; /* of those */
} Root;

typedef struct Descent {
    const Space *space;
    const Pruning *pruning;
    const Root *roots;
    size_t root_count;
    size_t cost;   /* every lower cost must have been ruled out */
    uint64_t work; /* the pass adds what it did */

    /* Where descent_first() found its answer, so that a listing need not search before it. */
    size_t split, empty_branches;
} Descent;

typedef enum Outcome { OUTCOME_NONE, OUTCOME_FOUND, OUTCOME_STOPPED } Outcome;

/* Finds the first answer, which is the same for any tables and any number of threads. Only a long
 * pass is worth dividing among them. */
Outcome descent_first(Descent *descent, const Effort *effort, bool long_pass, Word *word);

/* Then visits all answers in order, on this thread.
 * A visitor that has had enough counts as found. */
Outcome descent_all(Descent *descent, const Effort *effort, WordVisitor *visit, void *context);

#endif
