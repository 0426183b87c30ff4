/* The states and moves of a search. A state lists the places of just enough stickers to tell
 * whether the goal is reached. Its hash is a sum with a term for each of them, so the hashes of all
 * its neighbours come from adding a few rows of a table, without making any move. */
#ifndef CUBESIFT_OPTIMAL_SPACE_H
#define CUBESIFT_OPTIMAL_SPACE_H

#include "solve/problem.h"

typedef struct SpaceMove {
    const Point *to;
    Step step;
    uint32_t cost;
    uint32_t max_run; /* how often running a shortest word may make it */
} SpaceMove;

typedef struct Space {
    const Problem *problem;
    size_t width; /* points in a state */
    Point *goal;  /* the goal as a state; stickers of one class are adjacent */

    SpaceMove *moves;
    size_t move_count;
    uint32_t max_cost;

    size_t set_words;    /* in a set of generators */
    uint64_t *commuting; /* by generator, the set of those that commute with it */

    size_t stride;     /* hashes in a row: one for each move, one for no move, and padding */
    size_t *first_row; /* by sticker of the state; add the place's seat */
    Point *seat;       /* by place, its number within its orbit */
    uint64_t *terms;
    size_t bytes;
} Space;

/* Has the letters of the generators marked in `used`. Fails if too large, or if the alphabet does
 * not list every move. */
Space *space_new(const Problem *problem, const bool *used, Error *error);
void space_free(Space *space);

/* The state that `member` carries onto the goal. */
void space_state(const Space *space, const Perm *member, Point *state);
bool space_is_goal(const Space *space, const Point *state);
void space_move(const Space *space, const Point *state, size_t move, Point *result);

/* Orders the stickers within each class, so that states that look alike are equal. */
void space_sort(const Space *space, Point *state);

/* Fills `stride` hashes: of the state after each move, and at `move_count` of the state itself. */
void space_hash(const Space *space, const Point *state, uint64_t *hashes);

#endif
