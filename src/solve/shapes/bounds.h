/* Exact distances for the shape together with a few pieces, or with the orbits' parities. */
#ifndef CUBESIFT_SHAPES_BOUNDS_H
#define CUBESIFT_SHAPES_BOUNDS_H

#include "solve/shapes/space.h"

typedef enum BoundsSize { BOUNDS_SMALL, BOUNDS_LARGE, BOUNDS_SIZE_COUNT } BoundsSize;

/* What building a table may use. */
typedef struct ShapeMeans {
    unsigned threads;
    size_t memory;
    const char *cache; /* a folder, or NULL */
} ShapeMeans;

/* Only read once built. */
typedef struct ShapeBounds ShapeBounds;

ShapeBounds *shape_bounds_new(const ShapeSpace *space, BoundsSize size, const ShapeMeans *means,
                              Job *job, Error *error);
void shape_bounds_free(ShapeBounds *bounds);

/* No answer from this state is shorter. It may stop looking once the result exceeds `enough`. */
uint32_t shape_bounds_least(const ShapeBounds *bounds, uint32_t shape, uint32_t signs,
                            const Point *places, uint32_t enough);

/* How far the shape and the parities alone are from a goal's. */
uint32_t shape_bounds_astray(const ShapeBounds *bounds, uint32_t shape, uint32_t signs);

/* The sum of all the distances, which is no bound, but ranks states better. */
uint32_t shape_bounds_sum(const ShapeBounds *bounds, uint32_t shape, uint32_t signs,
                          const Point *places);

/* About how much one move changes that sum. */
uint32_t shape_bounds_sum_per_move(const ShapeBounds *bounds);

#endif
