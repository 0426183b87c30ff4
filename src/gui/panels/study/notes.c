#include "gui/panels/study/notes.h"

#include "gui/panels/study/parts.h"

#include <math.h>

enum { PADDING = 10, CLOSE_UP_BOX = 24, CLOSE_UP_GAP = 3, CLOSE_UP_FROM = 112 };
enum { LOWEST = 66, HIGHEST = 190, WIDE_PANEL = 480, HIGHEST_IF_WIDE = 136 };

float notes_height(Rect panel)
{
    const float highest = panel.width >= WIDE_PANEL ? HIGHEST_IF_WIDE : HIGHEST;
    return roundf(fminf(fmaxf(panel.height * 0.3F, LOWEST), highest));
}

static bool worth_showing(const Slide *slide, size_t column, size_t row, Box box)
{
    return chart_filled(slide->chart, column, row, slide->feeds) ||
           slide->chart->rows[row] == box.image;
}

/* The column's filled boxes side by side at a size that can be read, whatever the table's, each in
 * the colour of the sticker that it reaches. */
static void draw_close_up(PanelContext *context, Rect rect, const Slide *slide, Box box)
{
    DrawList *list = ui_list(context->ui);
    const Theme *theme = ui_theme(context->ui);
    const Chart *chart = slide->chart;
    const size_t column = chart->column_of[box.pivot];
    size_t count = 0;
    size_t chosen = 0;
    for (size_t row = chart->columns[column].top; row < chart->row_count; row++) {
        chosen = chart->rows[row] == box.image ? count : chosen;
        count += worth_showing(slide, column, row, box);
    }
    const float pitch = CLOSE_UP_BOX + CLOSE_UP_GAP;
    const float centred = rect.width / 2 - pitch * ((float)chosen + 0.5F);
    const float shift = fminf(fmaxf(centred, rect.width - pitch * (float)count), 0);
    float x = rect.x + roundf(shift);
    draw_push_clip(list, rect_inset(rect, -2, -2));
    for (size_t row = chart->columns[column].top; row < chart->row_count; row++) {
        if (!worth_showing(slide, column, row, box)) {
            continue;
        }
        const Point place = chart->rows[row];
        const Rect cell = {x, rect.y, CLOSE_UP_BOX, CLOSE_UP_BOX};
        const bool filled = chart_filled(chart, column, row, slide->feeds);
        const Rgba paint = sticker_colour(context, slide->puzzle->solved[place]);
        const Rgba colour =
            rgba_mix(theme->raised, paint, filled ? (place == box.image ? 1 : 0.38F) : 0);
        draw_rect(list, cell, 5, colour);
        draw_number(list, rect_inset(cell, 2, 4), place + 1U, rgba_ink(colour));
        if (place == box.image) {
            draw_outline(list, rect_inset(cell, -2, -2), 7, 2,
                         filled ? theme->text : theme->danger);
        }
        x += pitch;
    }
    draw_pop_clip(list);
    const Rgba clear = rgba_fade(theme->raised, 0);
    rect = rect_inset(rect, -2, -2);
    if (shift < 0) {
        draw_gradient(list, rect_cut_left(&rect, pitch), theme->raised, clear, false);
    }
    if (shift + pitch * (float)count > rect.width + pitch) {
        draw_gradient(list, rect_cut_right(&rect, pitch), clear, theme->raised, false);
    }
}

/* Takes what the text needs from the top of `rest`, but leaves `kept` for what follows. */
static void draw_part(DrawList *list, Rect *rest, const Text *text, TextStyle style, float kept)
{
    const Rect room = {rest->x, rest->y, rest->width, rest->height - kept};
    if (text->length > 0 && room.height >= label_line_height(style)) {
        rect_cut_top(rest, draw_paragraph(list, room, text_get(text), style) + 2);
    }
}

void notes_draw(PanelContext *context, Rect rect, const Slide *slide, const Box *box)
{
    DrawList *list = ui_list(context->ui);
    const Theme *theme = ui_theme(context->ui);
    draw_rect(list, rect, CARD_RADIUS - 2, theme->raised);
    draw_outline(list, rect, CARD_RADIUS - 2, 1, theme->border);
    Rect rest = rect_inset(rect, PADDING, 6);
    const bool alarm = slide->stuck && slide->feeds == CHART_ALL_FEEDS && box != NULL &&
                       box == &slide->trail[slide->lit];
    draw_label(list, rect_cut_top(&rest, LINE_HEIGHT + 2), text_get(&slide->heading),
               (TextStyle){TEXT_BODY - 1, FACE_BOLD, alarm ? theme->danger : theme->text,
                           ALIGN_LEFT, false});
    if (box != NULL && rect.height >= CLOSE_UP_FROM) {
        const Rect strip = rect_cut_top(&rest, CLOSE_UP_BOX + PADDING);
        draw_close_up(context, rect_inset(strip, 2, PADDING / 2.0F), slide, *box);
    }
    const TextStyle prose = {.size = TEXT_SMALL, .colour = theme->text_muted};
    const TextStyle cycles = {.size = TEXT_SMALL, .colour = theme->text};
    const TextStyle word = {.size = TEXT_SMALL, .face = FACE_BOLD, .colour = theme->accent_text};
    const float line = label_line_height(prose) + 2;
    const float for_word = slide->word.length > 0 ? line : 0;
    const float for_cycles = slide->cycles.length > 0 ? line : 0;
    draw_part(list, &rest, &slide->explanation, prose, for_word + for_cycles);
    draw_part(list, &rest, &slide->cycles, cycles, for_word);
    draw_part(list, &rest, &slide->word, word, 0);
}
