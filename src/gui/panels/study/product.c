#include "gui/panels/study/product.h"

#include "base/memory.h"
#include "gui/panels/study/parts.h"

#include <math.h>
#include <stdlib.h>

/* From this width on, the corner is set in larger type. */
enum { ROOMY = 440, CLEARANCE = 16, RAISE = 16, NARROWEST_LINE = 56 };

/* Lines are set flush right, each as long as the staircase beside it allows. */
typedef struct Corner {
    Ui *ui;
    const Grid *grid;
    float y;
    bool roomy;
} Corner;

static Rect next_line(Corner *corner, float height)
{
    const Grid *grid = corner->grid;
    const float bottom = corner->y + height + CLEARANCE;
    size_t column = 0;
    while (column < grid->chart->column_count &&
           grid_cell(grid, column, grid->chart->columns[column].top).y < bottom) {
        column++;
    }
    const float left = grid_cell(grid, column, 0).x + SPACE;
    const bool inside = corner->y + height <= grid->frame.y + grid->frame.height;
    const Rect line = {left, corner->y, inside ? grid->frame.x + grid->frame.width - left : 0,
                       height};
    corner->y += height;
    return line;
}

static void draw_order(Corner *corner, const Slide *slide)
{
    Ui *ui = corner->ui;
    TextStyle style = {corner->roomy ? TEXT_TITLE : TEXT_BODY, FACE_BOLD, ui_theme(ui)->text,
                       ALIGN_RIGHT, false};
    char *order = chart_order(slide->chart, slide->feeds);
    const Rect line = next_line(corner, label_line_height(style) + 2);
    /* Smaller type is better than rounding, if it makes room for every digit. */
    const float needed = label_width(ui_list(ui), fit_digits(ui, order, style, INFINITY), style);
    const float fitting = floorf(style.size * line.width / (needed + SPACE));
    style.size = fitting >= TEXT_SMALL - 1 ? fminf(fitting, style.size) : style.size;
    Rect rest = line;
    rect_cut_right(&rest,
                   draw_label(ui_list(ui), line, fit_digits(ui, order, style, line.width), style) +
                       SPACE);
    style =
        (TextStyle){.size = TEXT_SMALL, .colour = ui_theme(ui)->text_muted, .align = ALIGN_RIGHT};
    if (label_width(ui_list(ui), "order", style) <= rest.width) {
        draw_label(ui_list(ui), rest, "order", style);
    }
    ui_publish(ui, ui_format(ui, "order/%s", order), line);
    free(order);
}

typedef struct Factor {
    const char *text;
    float width;
    bool marked;
} Factor;

static size_t list_factors(Ui *ui, const Slide *slide, const Box *marked, TextStyle style,
                           Factor *factors)
{
    const Chart *chart = slide->chart;
    size_t count = 0;
    for (size_t column = 0; column < chart->column_count; column++) {
        const size_t size = chart_column_size(chart, column, slide->feeds);
        if (size > 1) {
            const char *text = ui_format(ui, count == 0 ? "= %zu" : " × %zu", size);
            factors[count++] =
                (Factor){text, label_width(ui_list(ui), text, style),
                         marked != NULL && marked->pivot == chart->columns[column].pivot};
        }
    }
    return count;
}

static void draw_factors(Corner *corner, const Slide *slide, const Box *marked)
{
    Ui *ui = corner->ui;
    const Theme *theme = ui_theme(ui);
    TextStyle style = {.size = corner->roomy ? TEXT_BODY : TEXT_SMALL - 1};
    const float height = label_line_height(style) + 1;
    Factor *factors = mem_alloc(slide->chart->column_count, sizeof *factors);
    size_t count = list_factors(ui, slide, marked, style, factors);
    for (size_t first = 0; count > 1 && first < count;) {
        const Rect line = next_line(corner, height);
        Corner ahead = *corner;
        size_t end = first;
        float width = 0;
        while (end < count && width + factors[end].width <= line.width) {
            width += factors[end++].width;
        }
        if (end == first) {
            break;
        }
        if (end < count && next_line(&ahead, height).width < NARROWEST_LINE) {
            factors[end - 1] = (Factor){" × …", factors[end - 1].width, false};
            count = end;
        }
        for (float x = line.x + line.width - width; first < end; x += factors[first++].width) {
            style.colour = factors[first].marked ? theme->accent_text : theme->text_muted;
            const Rect rect = {x, line.y, factors[first].width + SPACE, height};
            if (factors[first].marked) {
                draw_rect(ui_list(ui), (Rect){x + 1, line.y, factors[first].width + 1, height}, 4,
                          theme->accent_soft);
            }
            draw_label(ui_list(ui), rect, factors[first].text, style);
        }
    }
    free(factors);
}

/* The newest feeds, newest first, for as long as they fit. */
static void draw_feeds(Corner *corner, const Building *building, size_t feeds)
{
    Ui *ui = corner->ui;
    const Theme *theme = ui_theme(ui);
    TextStyle style = {.size = corner->roomy ? TEXT_BODY - 1 : TEXT_SMALL - 1,
                       .align = ALIGN_RIGHT};
    float name_width = 0;
    for (size_t i = 0; i < feeds; i++) {
        name_width = fmaxf(name_width, label_width(ui_list(ui), building->feeds[i].name, style));
    }
    name_width += label_width(ui_list(ui), "after ", style) + SPACE;
    corner->y += corner->roomy ? SPACE_LARGE : SPACE_SMALL;
    for (size_t i = feeds; i > 0; i--) {
        Rect line = next_line(corner, label_line_height(style) + 2);
        const Rect name = rect_cut_right(&line, name_width);
        const char *order = fit_digits(ui, building->feeds[i - 1].order, style, line.width);
        if (label_width(ui_list(ui), order, style) > line.width) {
            break;
        }
        style.colour = i == feeds ? theme->accent_text : theme->text_faint;
        draw_label(ui_list(ui), (Rect){name.x + SPACE, name.y, name.width, name.height},
                   ui_format(ui, "after %s", building->feeds[i - 1].name),
                   (TextStyle){.size = style.size, .colour = style.colour});
        style.colour = i == feeds ? theme->accent_text : theme->text_muted;
        draw_label(ui_list(ui), line, order, style);
    }
}

/* The rectangle below the text that reaches a third of the way down what is left of the staircase.
 */
static Rect room_left(Corner *corner)
{
    const Rect frame = corner->grid->frame;
    corner->y += SPACE_SMALL;
    return next_line(corner, (frame.y + frame.height - corner->y) * 0.36F);
}

Rect product_draw(Ui *ui, const Grid *grid, const Slide *slide, const Box *marked,
                  const Building *building)
{
    if (!grid->whole) {
        return (Rect){0};
    }
    Corner corner = {.ui = ui,
                     .grid = grid,
                     .y = fmaxf(grid->frame.y, grid->origin.y - 2 * CLEARANCE) - RAISE,
                     .roomy = grid->frame.width >= ROOMY};
    draw_order(&corner, slide);
    draw_factors(&corner, slide, marked);
    if (building != NULL) {
        draw_feeds(&corner, building, slide->feeds);
    }
    return room_left(&corner);
}
