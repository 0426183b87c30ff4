/* Pixels in memory. */
#ifndef CUBESIFT_WIDGETS_IMAGE_H
#define CUBESIFT_WIDGETS_IMAGE_H

#include "gui/widgets/draw.h"

/* Rows from the top. Where it is not opaque its colours are premultiplied. */
typedef struct Image {
    int width, height;
    uint64_t stamp; /* unique, so that the renderer knows which images it holds */
    Rgba pixels[];
} Image;

Image *image_new(int width, int height); /* transparent; to free() */

/* The image must last until the list is shown, and not change once drawn. */
void draw_image(DrawList *list, Rect rect, const Image *image, float opacity);

#endif
