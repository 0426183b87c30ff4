#include "gui/panels/study/parts.h"

#include "gui/widgets/containers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Rgba sticker_colour(const PanelContext *context, Label colour)
{
    return rgba_from_rgb(
        scheme_paint(context->scheme, session_puzzle(context->session), colour).rgb);
}

/* Neighbours of the accent on the colour wheel, so that red and amber stay free to mean trouble. */
Rgba family_colour(const Theme *theme, size_t family)
{
    static const Rgba hues[] = {{128, 122, 255, 255}, {45, 196, 200, 255}, {214, 116, 222, 255},
                                {78, 156, 250, 255},  {96, 200, 140, 255}, {168, 132, 250, 255}};
    const Rgba hue = hues[family % (sizeof hues / sizeof *hues)];
    return theme->light ? rgba_mix(hue, theme->text, 0.14F) : hue;
}

Rgba empty_box_colour(const Theme *theme)
{
    return rgba_mix(theme->panel, theme->text, 0.075F);
}

void draw_number(DrawList *list, Rect rect, size_t number, Rgba colour)
{
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%zu", number);
    const float size =
        fminf(fminf(rect.width / 0.62F / (float)length, rect.height * 0.4F + 5), TEXT_BODY);
    draw_label(list, rect_inset(rect, -SPACE, 0), digits,
               (TextStyle){floorf(size), FACE_MEDIUM, colour, ALIGN_CENTRE, false});
}

const char *fit_digits(Ui *ui, const char *digits, TextStyle style, float width)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    enum { SHORTEST_ROUNDED = 7 };
    Text text = {0};
    text_add_grouped(&text, digits);
    if (strlen(digits) >= SHORTEST_ROUNDED && label_width(ui_list(ui), text.bytes, style) > width) {
        text_clear(&text);
        text_printf(&text, "%c.%.2s… × 10", digits[0], digits + 1);
        for (const char *at = ui_format(ui, "%zu", strlen(digits) - 1); *at != '\0'; at++) {
            text_add(&text, raised[*at - '0']);
        }
    }
    return ui_keep(ui, &text);
}

Rect scroll_begin(Ui *ui, const char *id, Rect area, float height)
{
    const Rect room = {area.x, area.y, area.width + SCROLL_BAR_WIDTH + 2, area.height};
    return (Rect){area.x, ui_scroll_begin(ui, id, room, height).y, area.width, height};
}

static float tool_width(Ui *ui, const Rect *row, Button button)
{
    return button.label != NULL ? ui_button_width(ui, button) : row->height;
}

bool tool_left(Ui *ui, const char *id, Rect *row, Button button)
{
    const Rect rect = rect_cut_left(row, tool_width(ui, row, button));
    rect_cut_left(row, SPACE_SMALL);
    return ui_button(ui, id, rect, button);
}

bool tool_right(Ui *ui, const char *id, Rect *row, Button button)
{
    const Rect rect = rect_cut_right(row, tool_width(ui, row, button));
    rect_cut_right(row, SPACE_SMALL);
    return ui_button(ui, id, rect, button);
}
