/* One thread's path in a depth-first walk. Of the words that differ only in the order of commuting
 * moves it allows one, and it allows none whose moves merge. */
#ifndef CUBESIFT_OPTIMAL_TRAIL_H
#define CUBESIFT_OPTIMAL_TRAIL_H

#include "solve/optimal/space.h"

typedef struct Footstep {
    Point *state;
    uint64_t *barred;   /* the generators that may not start here */
    uint32_t *options;  /* as trail_options() leaves them */
    uint32_t move, run; /* what led here, and how often running */
} Footstep;

typedef struct Trail {
    const Space *space;
    Footstep *steps;  /* by depth */
    uint64_t *hashes; /* room for space_hash() */
} Trail;

/* It starts at the goal. */
Trail trail_new(const Space *space, size_t max_depth);
void trail_free(Trail *trail);

void trail_start(Trail *trail, const Point *state);

/* Lists the moves allowed at `depth` that cost at most `budget`, and returns how many. */
size_t trail_options(Trail *trail, size_t depth, size_t budget);

/* Makes the footstep after `depth`. */
void trail_step(Trail *trail, size_t depth, uint32_t move);

#endif
