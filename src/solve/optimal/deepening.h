/* Iterative deepening, which grows the pruning tables whenever that is cheaper than searching. */
#ifndef CUBESIFT_OPTIMAL_DEEPENING_H
#define CUBESIFT_OPTIMAL_DEEPENING_H

#include "solve/optimal/descent.h"

typedef struct Deepening {
    Pruning *pruning;
    Descent descent; /* afterwards its cost is the answer's, or the least that is not ruled out */
    Effort effort;
    size_t max_cost;
    double max_work;
    double building; /* receives the seconds spent on tables */
} Deepening;

/* False if it reached a limit first. */
bool deepening_run(Deepening *deepening, Word *word);

#endif
