/* The table as a triangle of boxes that can be pointed at, zoomed and dragged. */
#ifndef CUBESIFT_STUDY_TRIANGLE_H
#define CUBESIFT_STUDY_TRIANGLE_H

#include "gui/panels/panel.h"
#include "session/study/slide.h"

/* A zeroed Triangle shows the whole table. */
typedef struct Triangle {
    float zoom;   /* in doublings */
    Spot pan;     /* of the table's corner from the frame's, never positive */
    Spot grabbed; /* `pan` when the button went down */
    bool dragged;
    size_t column, row; /* the keyboard's cursor */
    size_t boxes;       /* in the chart last shown, by which another is noticed */
    Box followed;       /* the lit box that was last brought into view */
    size_t feeds;       /* those last shown, and when they changed */
    double fed_at;
} Triangle;

/* Where the boxes lie in this pass. */
typedef struct Grid {
    const Chart *chart;
    Rect frame;          /* the boxes are clipped to it; labels go around it */
    Spot origin;         /* of the first box */
    float width, height; /* of one box with its gap */
    float gutter;        /* the room for labels on the left */
    bool whole;          /* not zoomed */
} Grid;

typedef struct TriangleEvent {
    bool pointing; /* at `box`, by the pointer or the keyboard */
    Box box;
    bool clicked;
} TriangleEvent;

/* The chart must have a column. */
Grid triangle_lay_out(Triangle *triangle, const Slide *slide, Rect rect);

/* Lays it out too. For tests, the lit box is published as "ID/lit/PIVOT/IMAGE", or with "stuck" if
 * it is empty. */
TriangleEvent triangle_input(Triangle *triangle, Ui *ui, const char *id, Rect rect,
                             const Slide *slide, Grid *grid);
void triangle_zoom(Triangle *triangle, const Grid *grid, float doublings);

Rect grid_cell(const Grid *grid, size_t column, size_t row);

/* `pointed` may be NULL. */
void triangle_draw(Triangle *triangle, PanelContext *context, const Grid *grid, const Slide *slide,
                   const Box *pointed);

/* The box that the slide is about, or NULL. */
const Box *triangle_lit_box(const Slide *slide);

#endif
