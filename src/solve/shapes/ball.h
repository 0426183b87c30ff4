/* States near the reference, each with its first move towards it. */
#ifndef CUBESIFT_SHAPES_BALL_H
#define CUBESIFT_SHAPES_BALL_H

#include "solve/shapes/bounds.h"

/* Knows states by their hashes. Only read once built. */
typedef struct ShapeBall ShapeBall;

ShapeBall *shape_ball_new(const ShapeSpace *space, const ShapeBounds *bounds,
                          const ShapeMeans *means, Job *job, Error *error);
void shape_ball_free(ShapeBall *ball);

void shape_ball_prefetch(const ShapeBall *ball, uint64_t hash);
bool shape_ball_has(const ShapeBall *ball, uint64_t hash);

/* Adds the moves from this state to a goal, changing `places` on the way. False, very rarely, if
 * another state had the same hash. */
bool shape_ball_finish(const ShapeBall *ball, uint32_t shape, Point *places, Word *word);

#endif
