/* Where each place lies in a flat picture: a flat puzzle's view, or a solid's net. */
#ifndef CUBESIFT_PUZZLE_LAYOUT_H
#define CUBESIFT_PUZZLE_LAYOUT_H

#include "puzzle/drawing.h"

typedef enum SpotShape { SPOT_ROUND, SPOT_SQUARE } SpotShape;

/* Adds figures with drawing_add() to a drawing that is empty and has the layout's size. */
typedef void Painter(const Puzzle *puzzle, const Position *position, Step step, double fraction,
                     Drawing *drawing);

struct Layout {
    Figure *spots; /* by place; one with no points is not drawn */
    Step *clicks;  /* by place: the move that a click there makes, or a power of 0 */
    size_t spot_count;
    Figure *scenery; /* backdrops and tracks, drawn behind the stickers */
    size_t scenery_count, scenery_capacity;
    float width, height;
    Painter *paint; /* draws the whole picture in place of the usual way; may be NULL */
    bool labelled;  /* stickers show the symbols of their colours */
    Arena arena;
};

Layout *layout_new(size_t spot_count);
void layout_free(Layout *layout);

/* Draws `place` at `centre`, as a shape that leaves a gap to neighbours one unit away. A place
 * that is already drawn stays where it is, as where two rings cross. */
void layout_put(Layout *layout, size_t place, FlatPoint centre, SpotShape shape);

/* Square tiles in rows on a board, with the first one's centre at `corner`. */
void layout_add_grid(Layout *layout, const Point *places, size_t count, size_t columns,
                     FlatPoint corner);

/* A circle, or with `straight` an oval whose top and bottom run straight for that length. */
typedef struct Ring {
    FlatPoint centre;
    float radius; /* 0 to let the beads touch */
    float straight;
    float start; /* how far round from the top the first bead is, in degrees of the whole way */
} Ring;

/* Round beads, evenly spaced and clockwise, on a track. */
void layout_add_ring(Layout *layout, const Point *places, size_t count, Ring ring);
float layout_ring_radius(size_t count); /* at which that many beads touch */

void layout_add_disc(Layout *layout, FlatPoint centre, float radius);

/* Copies the points. */
void layout_add_scenery(Layout *layout, FigureKind kind, const FlatPoint *points, size_t count);

/* Shifts everything to start at the origin, with a margin, and sets the size. */
void layout_frame(Layout *layout);

/* The model's faces, unfolded. */
Layout *layout_net(const Model *model);

/* For a flat puzzle that brings no layout: a ring or a tray of pieces for each orbit. */
Layout *layout_automatic(const Puzzle *puzzle);

#endif
