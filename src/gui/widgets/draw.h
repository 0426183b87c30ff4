/* Smooth shapes, added back to front to a list that gui/render puts on the screen. Whatever lies
 * outside the clip costs almost nothing. */
#ifndef CUBESIFT_WIDGETS_DRAW_H
#define CUBESIFT_WIDGETS_DRAW_H

#include "gui/widgets/rect.h"
#include "gui/widgets/theme.h"

typedef struct DrawList DrawList;

#define HALF_TURN 3.14159265F /* in radians */

/* Rectangles snap to pixels, and a radius of 0 is the cheapest shape that there is. */
void draw_rect(DrawList *list, Rect rect, float radius, Rgba colour);
void draw_outline(DrawList *list, Rect rect, float radius, float thickness,
                  Rgba colour); /* inside */
void draw_gradient(DrawList *list, Rect rect, Rgba from, Rgba to, bool downwards);
void draw_shadow(DrawList *list, Rect rect, float radius, float blur, Rgba colour);
void draw_card(DrawList *list, Rect rect, const Theme *theme); /* raised, with border and shadow */

void draw_circle(DrawList *list, Spot centre, float radius, Rgba colour);
void draw_ring(DrawList *list, Spot centre, float radius, float thickness, Rgba colour);
void draw_line(DrawList *list, Spot from, Spot to, float thickness, Rgba colour);
void draw_path(DrawList *list, const Spot *spots, size_t count, bool closed, float thickness,
               Rgba colour);

/* Angles are in radians, clockwise from the right. */
void draw_arc(DrawList *list, Spot centre, float radius, float from, float to, float thickness,
              Rgba colour);

/* Convex, in either direction. */
void draw_polygon(DrawList *list, const Spot *spots, size_t count, Rgba colour);

/* Only the fading pixel around such a polygon, to smooth one that is filled by other means. */
void draw_fringe(DrawList *list, const Spot *spots, size_t count, Rgba colour);

/* The convex hull of the spots, fading to nothing at `blur` beyond it in x and in y. */
void draw_blur(DrawList *list, const Spot *spots, size_t count, Spot blur, Rgba colour);

/* Clips nest. Widgets outside the clip ignore the pointer. */
void draw_push_clip(DrawList *list, Rect rect);
void draw_pop_clip(DrawList *list);
bool draw_visible(const DrawList *list, Rect rect);

#endif
