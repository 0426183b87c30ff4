/* A framebuffer of our own, which keeps its pixels from frame to frame as a window's does not. */
#ifndef CUBESIFT_RENDER_CANVAS_H
#define CUBESIFT_RENDER_CANVAS_H

#include "base/error.h"
#include "gui/widgets/image.h"

#include <epoxy/gl.h>

/* A zeroed Canvas has no pixels yet. */
typedef struct Canvas {
    GLuint framebuffer, pixels;
    int width, height;
} Canvas;

/* Makes it the one drawn to. A change of size loses its pixels. */
bool canvas_bind(Canvas *canvas, int width, int height, Error *error);
void canvas_free(Canvas *canvas);

Image *canvas_read(const Canvas *canvas);
void canvas_copy_to_window(const Canvas *canvas);

#endif
