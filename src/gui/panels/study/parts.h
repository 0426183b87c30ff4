/* Small things that the study panels share. */
#ifndef CUBESIFT_STUDY_PARTS_H
#define CUBESIFT_STUDY_PARTS_H

#include "gui/panels/panel.h"
#include "gui/widgets/controls.h"

enum { TOOL_HEIGHT = 28, LINE_HEIGHT = 18 };

Rgba sticker_colour(const PanelContext *context, Label colour);
Rgba family_colour(const Theme *theme, size_t family);
Rgba empty_box_colour(const Theme *theme);

/* Centred, and as large as the rectangle allows. */
void draw_number(DrawList *list, Rect rect, size_t number, Rgba colour);

/* With commas if that fits `width`, else as "1.01 × 10⁶⁸". It lasts for this pass. */
const char *fit_digits(Ui *ui, const char *digits, TextStyle style, float width);

/* As ui_scroll_begin(), with the bar out in the panel's padding. */
Rect scroll_begin(Ui *ui, const char *id, Rect area, float height);

/* A button as wide as it needs, cut from the left or the right of `row` with a gap after it. */
bool tool_left(Ui *ui, const char *id, Rect *row, Button button);
bool tool_right(Ui *ui, const char *id, Rect *row, Button button);

#endif
