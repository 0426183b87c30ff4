/* Where each place lies in a flat picture: a flat puzzle's view, or a solid's net. */
#ifndef CUBESIFT_PUZZLE_LAYOUT_H
#define CUBESIFT_PUZZLE_LAYOUT_H

#include "puzzle/drawing.h"

typedef enum SpotShape { SPOT_ROUND, SPOT_SQUARE } SpotShape;

struct Layout {
    Figure *spots; /* by place; one with no points is not drawn */
    Step *clicks;  /* by place: the move that a click there makes, or a power of 0 */
    size_t spot_count;
    Figure *scenery; /* backdrops and tracks, drawn behind the stickers */
    size_t scenery_count, scenery_capacity;
    float width, height;
    bool labelled; /* stickers show the symbols of their colours */
    Arena arena;
};

Layout *layout_new(size_t spot_count);
void layout_free(Layout *layout);

/* Draws `place` at `centre`, as a shape that leaves a gap to neighbours one unit away. */
void layout_put(Layout *layout, size_t place, FlatPoint centre, SpotShape shape);

/* Copies the points. */
void layout_add_scenery(Layout *layout, FigureKind kind, const FlatPoint *points, size_t count);

/* Shifts everything to start at the origin, with a margin, and sets the size. */
void layout_frame(Layout *layout);

/* For a puzzle that brings no layout: its model unfolded, or else one ring for each orbit. */
Layout *layout_automatic(const Puzzle *puzzle);

#endif
