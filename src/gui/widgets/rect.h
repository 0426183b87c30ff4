/* Rectangles and layout. Lengths are in units: pixels at ordinary density. y points down. */
#ifndef CUBESIFT_WIDGETS_RECT_H
#define CUBESIFT_WIDGETS_RECT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Spot {
    float x, y;
} Spot;

typedef struct Rect {
    float x, y, width, height;
} Rect;

/* Each takes a strip off one side of `*rest`, no more than is there, and returns it. */
Rect rect_cut_left(Rect *rest, float width);
Rect rect_cut_right(Rect *rest, float width);
Rect rect_cut_top(Rect *rest, float height);
Rect rect_cut_bottom(Rect *rest, float height);

/* The `index`-th of `count` equal parts with `gap` between them. */
Rect rect_column(Rect rect, size_t index, size_t count, float gap);
Rect rect_row(Rect rect, size_t index, size_t count, float gap);

Rect rect_inset(Rect rect, float x, float y); /* negative amounts grow it */
Rect rect_centred(Rect outer, float width, float height);
Rect rect_intersect(Rect a, Rect b);
Spot rect_centre(Rect rect);
bool rect_contains(Rect rect, Spot spot);
bool rect_is_empty(Rect rect);

Spot spot_along(Spot from, Spot direction, float amount);
Spot spot_between(Spot from, Spot to, float fraction);
Spot spot_direction(Spot from, Spot to); /* of length 1, or 0 if they are the same */
float spot_distance(Spot a, Spot b);

/* Positive if the spots go clockwise on the screen. */
float polygon_area(const Spot *spots, size_t count);

float clamp(float value, float low, float high); /* `low` if the two cross */

/* Lays boxes of one height left to right, and wraps them like words. Set the first three. */
typedef struct Flow {
    Rect area;
    float row_height, gap;
    Spot next; /* from the area's corner */
} Flow;

Rect flow_next(Flow *flow, float width);
float flow_height(const Flow *flow); /* of the rows used so far */

#endif
