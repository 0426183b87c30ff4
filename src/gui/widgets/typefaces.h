/* The system's fonts, found through fontconfig: which file has a character, and its outline. */
#ifndef CUBESIFT_WIDGETS_TYPEFACES_H
#define CUBESIFT_WIDGETS_TYPEFACES_H

#include "base/error.h"
#include "gui/widgets/label.h"

typedef struct Typefaces Typefaces;

Typefaces *typefaces_new(Error *error);
void typefaces_free(Typefaces *typefaces);

/* In ems. The kerning is what a pair adds to the advance of its first. */
float typefaces_advance(Typefaces *typefaces, Face face, uint32_t rune);
float typefaces_kerning(Typefaces *typefaces, Face face, uint32_t first, uint32_t second);
float typefaces_x_height(Typefaces *typefaces, Face face);

/* How much ink covers each pixel. The corner is from the pen on the baseline, y pointing down. */
typedef struct Ink {
    uint8_t *coverage; /* to free(); NULL for a blank */
    int left, top, width, height;
} Ink;

Ink typefaces_ink(Typefaces *typefaces, Face face, uint32_t rune, int size);

#endif
