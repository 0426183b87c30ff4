/* Shortest answers, by iterative deepening under the bounds. */
#ifndef CUBESIFT_SHAPES_DEEPENING_H
#define CUBESIFT_SHAPES_DEEPENING_H

#include "solve/shapes/bounds.h"
#include "solve/shapes/effort.h"

typedef struct ShapeDeepening {
    const ShapeSpace *space;
    const ShapeBounds *bounds;
    const Origins *origins;
    uint64_t most_nodes; /* it gives up after these; 0 to go on until the time is up */
    size_t most_length;  /* and past this length; 0 for no bound */
    WordVisitor *visit;  /* NULL to stop at the first answer */
    void *context;
} ShapeDeepening;

/* Goes on from the length that `effort` has ruled out, and raises that. Returns true if the best
 * answer of `effort` is now proven shortest, and every shortest one has been visited if asked. */
bool shape_deepening_search(const ShapeDeepening *deepening, ShapeEffort *effort);

#endif
