/* The life of a draw list. The toolkit keeps the window's; a picture made offscreen has its own. */
#ifndef CUBESIFT_WIDGETS_FRAME_H
#define CUBESIFT_WIDGETS_FRAME_H

#include "base/error.h"
#include "gui/widgets/draw.h"

/* How large a window or picture is. */
typedef struct Extent {
    int width, height; /* in pixels */
    float scale;       /* pixels to a unit */
    float density;     /* pixels to one of the coordinates in which SDL reports the pointer */
} Extent;

typedef enum Cursor { CURSOR_ARROW, CURSOR_HAND, CURSOR_TEXT, CURSOR_MOVE, CURSOR_COUNT } Cursor;

DrawList *draw_list_new(Error *error); /* fails if the system has no font */
void draw_list_free(DrawList *list);

/* Empties the list, and returns the whole of it in units. `background` may be transparent. */
Rect draw_list_begin(DrawList *list, Extent extent, Rgba background);
void draw_list_end(DrawList *list);

#endif
