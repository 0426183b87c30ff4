/* The catalogue with a picture of each puzzle. A thread loads them, so the window never waits. */
#ifndef CUBESIFT_PANELS_PICKER_GALLERY_H
#define CUBESIFT_PANELS_PICKER_GALLERY_H

#include "formats/formats.h"
#include "gui/render/surface.h"
#include "gui/view/scheme.h"

typedef struct Gallery Gallery;

Gallery *gallery_new(Surface *surface);
void gallery_free(Gallery *gallery);

/* Reads the folders again, and starts over if any file has changed. */
void gallery_refresh(Gallery *gallery);
const Catalogue *gallery_catalogue(const Gallery *gallery);

typedef struct Portrait {
    const Image *image;  /* NULL until it is ready */
    const char *problem; /* why the puzzle does not load, or NULL */

} Portrait;

/* For a square `side` units wide. It makes only a few pictures a frame, and asks for more frames.
 */
Portrait gallery_portrait(Gallery *gallery, Ui *ui, size_t index, float side, const Scheme *scheme);

#endif
