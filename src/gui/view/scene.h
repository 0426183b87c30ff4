/* What a picture of a puzzle shows. Only the first two fields of a Scene need be set. */
#ifndef CUBESIFT_VIEW_SCENE_H
#define CUBESIFT_VIEW_SCENE_H

#include "gui/view/scheme.h"
#include "gui/widgets/draw.h"
#include "puzzle/position.h"

typedef enum Mark {
    MARK_NONE,
    MARK_POINTED, /* a thin light outline: under the pointer, or the keyboard's cursor */
    MARK_PIVOT,   /* a bold outline and a dot in the accent colour */
    MARK_HOME,    /* a dashed outline and a ring: where the pivot is going */
    MARK_FAULT    /* a bold red outline */
} Mark;

/* It belongs to the sticker now at its place, and but for MARK_HOME travels with it. */
typedef struct Decoration {
    float dim; /* from 0 to 1 */
    Mark mark;
    uint16_t number; /* printed on it, unless 0 */
    bool dot;        /* a small quiet dot: it was filled in for the user */
} Decoration;

typedef struct Scene {
    const Puzzle *puzzle;
    const Position *position;
    Step step;                     /* the one partial move; none if its power is 0 */
    double fraction;               /* of the step, from 0 to 1, already eased */
    Step arrow;                    /* the move to point out; none if its power is 0 */
    const Decoration *decorations; /* by place, or NULL */
    const Scheme *scheme;          /* NULL for the puzzle's own colours */
    bool hints;                    /* floating stickers show the hidden faces */
} Scene;

/* One sticker as the puzzle shows it, for palettes and captions. `colour` may be LABEL_ANY. */
void draw_sticker(DrawList *list, Rect rect, const Scheme *scheme, const Puzzle *puzzle,
                  Label colour);
Rgba rgba_from_rgb(Rgb rgb);

#endif
