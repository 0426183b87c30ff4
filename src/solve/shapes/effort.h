/* The best answer so far, and when to stop looking for a better one. */
#ifndef CUBESIFT_SHAPES_EFFORT_H
#define CUBESIFT_SHAPES_EFFORT_H

#include "solve/shapes/moves.h"

typedef struct Effort {
    const ShapeMoves *moves;
    const SolveRequest *request;
    Job *job;
    double started; /* moved on by any time spent on tables */
    Solution best;
    bool found;
    size_t at_least; /* no answer is shorter */
} Effort;

/* Keeps the word, without stages, if it is shorter than the best. Returns whether it did. */
bool effort_offer(Effort *effort, const Word *word);

/* Records that no answer is shorter than `length`. */
void effort_rule_out(Effort *effort, size_t length);

bool effort_out_of_time(const Effort *effort);

/* True if cancelled, or if there is an answer and it is good enough or the time is up. */
bool effort_done(const Effort *effort);

#endif
