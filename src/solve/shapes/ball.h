/* The states nearest to the reference, each with its first move towards it. */
#ifndef CUBESIFT_SHAPES_BALL_H
#define CUBESIFT_SHAPES_BALL_H

#include "solve/shapes/space.h"

/* Knows states by their hashes. Only read once built. */
typedef struct Ball Ball;

Ball *ball_new(const Space *space, size_t memory, Job *job, Error *error);
void ball_free(Ball *ball);

void ball_prefetch(const Ball *ball, uint64_t hash);
bool ball_has(const Ball *ball, uint64_t hash);

/* Adds the moves from this state to a goal, changing `places` on the way. False, very rarely, if
 * another state had the same hash. */
bool ball_finish(const Ball *ball, uint32_t shape, Point *places, Word *word);

#endif
