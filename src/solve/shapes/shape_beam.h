/* Short answers: a beam of single moves, led by the bounds until it touches the ball. */
#ifndef CUBESIFT_SHAPES_SHAPE_BEAM_H
#define CUBESIFT_SHAPES_SHAPE_BEAM_H

#include "solve/shapes/ball.h"
#include "solve/shapes/bounds.h"
#include "solve/shapes/effort.h"

typedef struct ShapeBeam {
    const ShapeSpace *space;
    const ShapeBounds *bounds;
    const ShapeBall *ball;
    const Origins *origins;
    size_t memory;
} ShapeBeam;

/* Offers what it finds to `effort`, which may be nothing. Returns false, without searching, if a
 * beam of this width does not fit in memory. */
bool shape_beam_search(const ShapeBeam *beam, size_t width, ShapeEffort *effort);

#endif
