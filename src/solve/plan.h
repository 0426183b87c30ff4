/* Turns "from these colours to that goal" into what an engine takes: a target and its starts. */
#ifndef CUBESIFT_SOLVE_PLAN_H
#define CUBESIFT_SOLVE_PLAN_H

#include "base/arena.h"
#include "solve/workshop.h"

typedef struct Plan {
    const Target *target;
    Start *starts; /* at least one; the first ends in the hold nearest to the one given */
    size_t start_count, capacity;
    size_t look_count;    /* how many holds of the goal were found within reach */
    const Label *pattern; /* the colours that the first start ends in */
    bool any_hold;        /* it may end solved in any hold */
    bool complete;        /* every way to the goal is a way for one of the starts */
    Arena arena;
} Plan;

/* With a NULL goal the puzzle may end solved in any hold. Any other goal is taken as it is held,
 * unless the parts of the start that never move show another hold. Fails with ERROR_UNSOLVABLE if
 * the goal cannot be reached. */
bool plan_make(Workshop *workshop, const Label *start, const Label *goal, Plan *plan, Job *job,
               Error *error);

/* A pattern such as "any white edge here" can be filled from several choices of pieces, and a plan
 * is made with one. This adds the others, and makes it complete unless they are too many. */
void plan_complete(const Label *start, Plan *plan, Job *job);

/* A plan whose answers are words for exactly `member`. */
bool plan_for_member(Workshop *workshop, const Perm *member, Plan *plan, Job *job, Error *error);

void plan_free(Plan *plan);

#endif
