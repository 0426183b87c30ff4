/* How a sticker looks, the same on a solid and on a flat puzzle. */
#ifndef CUBESIFT_VIEW_STICKER_H
#define CUBESIFT_VIEW_STICKER_H

#include "gui/view/hull.h"
#include "gui/view/scene.h"

extern const Rgba PLASTIC;

/* A scene with its colours looked up once. The last paint is for LABEL_ANY. */
typedef struct Finish {
    const Scene *scene;
    const Theme *theme;
    Paint *paints;
} Finish;

Finish finish_new(const Scene *scene, const Theme *theme);
void finish_free(Finish *finish);

/* With the dimming of the sticker at `place`. */
Rgba sticker_shade(const Finish *finish, Point place, Label colour);

/* Where a sticker lies on the screen. The two arrows reach from its centre to its edge. */
typedef struct Patch {
    Spot centre, across, down;
    const Outline *outline;
    const char *text; /* the puzzle's own, or NULL */
} Patch;

bool sticker_has_print(const Finish *finish, Point place, Label colour);
Mark sticker_mark(const Finish *finish, Point place);

/* Its number, text or symbol. Marks reach over neighbours, so draw them after all else. */
void sticker_draw_print(DrawList *list, const Finish *finish, Point place, Label colour,
                        const Patch *patch);
void sticker_draw_mark(DrawList *list, const Finish *finish, Point place, const Patch *patch);

/* A light arrow with a dark edge, which shows on any colour. Two heads mean a double turn. */
void draw_move_arrow(DrawList *list, const Spot *spots, size_t count, float thickness, int heads);

#endif
