/* The best answer so far, and when to stop looking for a better one. */
#ifndef CUBESIFT_SHAPES_EFFORT_H
#define CUBESIFT_SHAPES_EFFORT_H

#include "solve/shapes/moves.h"

typedef struct ShapeEffort {
    const ShapeMoves *moves;
    const SolveRequest *request;
    Job *job;
    double started; /* moved on by any time spent on tables */
    bool by_work;   /* stop after a fixed amount of work, so that the answer can be repeated */
    Solution best;
    bool found;
    size_t at_least; /* no answer is shorter */
} ShapeEffort;

/* Keeps the word, without stages, if it is shorter than the best. Returns whether it did. */
bool shape_effort_offer(ShapeEffort *effort, const Word *word);

/* Records that no answer is shorter than `length`. */
void shape_effort_rule_out(ShapeEffort *effort, size_t length);

bool shape_effort_out_of_time(const ShapeEffort *effort);

/* True if cancelled, or if there is an answer and it is good enough or the time is up. */
bool shape_effort_done(const ShapeEffort *effort);

#endif
