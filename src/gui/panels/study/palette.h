/* The colours to paint with, each with its key and its count. */
#ifndef CUBESIFT_STUDY_PALETTE_H
#define CUBESIFT_STUDY_PALETTE_H

#include "gui/panels/study/easel.h"

float palette_height(const Puzzle *puzzle, float width);

/* They are published as "ID/colour/NAME", and the blank as "ID/colour/blank". */
void palette_show(const Easel *easel, PanelContext *context, Rect rect);

#endif
