/* The triangle's boxes, its labels, and the trail of a sift through it. */
#include "gui/panels/study/parts.h"
#include "gui/panels/study/triangle.h"

#include <math.h>

/* The least size of a box for each refinement. */
enum { GAP_FROM = 4, ROUND_FROM = 9, WIDE_GAP_FROM = 16, NUMBER_FROM = 18, SIZE_LABEL_FROM = 11 };
enum { STRIP_WIDTH = 4, SIZE_LABEL_HEIGHT = 14 };

/* New boxes appear from left to right over the first time, and each fades in over the second. */
static const double SWEEP_SECONDS = 0.7;
static const double FADE_SECONDS = 0.25;

/* How strongly a column is coloured. */
static const float COLUMN_LIT = 1, COLUMN_AT_REST = 0.8F, COLUMN_TO_COME = 0.55F,
                   COLUMN_DONE = 0.3F, COLUMN_IGNORED = 0.2F;

typedef struct Painter {
    DrawList *list;
    const Theme *theme;
    const Grid *grid;
    const Slide *slide;
    size_t first_lit, end_lit; /* columns; equal if none is lit */
    size_t pointed_column;     /* or SIZE_MAX */
    double since_feed;
} Painter;

static float gap_of(float size)
{
    return size >= WIDE_GAP_FROM ? 2.0F : (size >= GAP_FROM ? 1.0F : 0.0F);
}

static Rect box_rect(const Grid *grid, size_t column, size_t row)
{
    Rect rect = grid_cell(grid, column, row);
    rect.width -= gap_of(grid->width);
    rect.height -= gap_of(grid->height);
    return rect;
}

static float box_radius(const Grid *grid)
{
    return grid->height >= ROUND_FROM ? grid->height / 6 : 0;
}

static bool is_lit(const Painter *painter, size_t column)
{
    return (column >= painter->first_lit && column < painter->end_lit) ||
           column == painter->pointed_column;
}

static float strength_of(const Painter *painter, size_t column)
{
    if (is_lit(painter, column)) {
        return COLUMN_LIT;
    }
    if (column >= painter->grid->chart->needed_columns) {
        return COLUMN_IGNORED;
    }
    if (painter->first_lit == painter->end_lit) {
        return painter->slide->trail_count > 0 && painter->slide->feeds == CHART_ALL_FEEDS
                   ? COLUMN_TO_COME
                   : COLUMN_AT_REST;
    }
    return column < painter->first_lit ? COLUMN_DONE : COLUMN_TO_COME;
}

static Rgba box_colour(const Painter *painter, size_t column, size_t row)
{
    const Theme *theme = painter->theme;
    const Chart *chart = painter->grid->chart;
    const size_t feeds = painter->slide->feeds;
    const Rgba empty = empty_box_colour(theme);
    if (!chart_filled(chart, column, row, feeds)) {
        return empty;
    }
    const Rgba hue = family_colour(theme, chart->columns[column].family);
    const float strength = strength_of(painter, column);
    if (row == chart->columns[column].top) {
        return rgba_mix(empty, theme->text_muted, strength * 0.8F);
    }
    if (painter->first_lit != painter->end_lit || feeds == CHART_ALL_FEEDS) {
        return rgba_mix(empty, hue, strength);
    }
    if (chart_filled(chart, column, row, feeds - 1)) {
        return rgba_mix(empty, hue, is_lit(painter, column) ? COLUMN_LIT : COLUMN_TO_COME);
    }
    const double due = SWEEP_SECONDS * (double)(column + row) / (double)(2 * chart->row_count);
    return rgba_mix(empty, hue, (float)((painter->since_feed - due) / FADE_SECONDS));
}

/* The indices from `*first` up to the result are in view. */
static size_t in_view(float origin, float size, float low, float room, size_t count, size_t *first)
{
    *first = (size_t)fmaxf((low - origin) / size, 0);
    const size_t end = (size_t)fmaxf((low + room - origin) / size + 1, 0);
    return end < count ? end : count;
}

/* Boxes smaller than a unit are sampled, so that the cost depends on the room and not the puzzle.
 */
static size_t stride_for(float size)
{
    return (size_t)ceilf(1 / size);
}

static size_t rows_in_view(const Grid *grid, size_t *first)
{
    return in_view(grid->origin.y, grid->height, grid->frame.y, grid->frame.height,
                   grid->chart->row_count, first);
}

/* Small boxes that look alike are drawn as one run, and draw_seams() parts them afterwards. */
static size_t end_of_run(const Grid *grid, size_t column, size_t row, size_t end)
{
    const Chart *chart = grid->chart;
    const uint16_t *boxes = chart->filled_by + column * chart->row_count;
    const size_t stride = stride_for(grid->height);
    const bool joins = grid->height < ROUND_FROM && row > chart->columns[column].top;
    size_t next = row + stride;
    while (joins && next < end && boxes[next] == boxes[row]) {
        next += stride;
    }
    return next < end ? next : end;
}

static void draw_column(const Painter *painter, size_t column)
{
    const Grid *grid = painter->grid;
    const Chart *chart = grid->chart;
    const size_t top = chart->columns[column].top;
    size_t row = 0;
    const size_t end = rows_in_view(grid, &row);
    for (row = row > top ? row : top; row < end;) {
        const size_t next = end_of_run(grid, column, row, end);
        Rect rect = box_rect(grid, column, row);
        rect.width *= (float)stride_for(grid->width);
        rect.height += grid->height * (float)(next - row - 1);
        const Rgba colour = box_colour(painter, column, row);
        draw_rect(painter->list, rect, box_radius(grid), colour);
        if (grid->height >= NUMBER_FROM &&
            chart_filled(chart, column, row, painter->slide->feeds)) {
            draw_number(painter->list, rect, chart->rows[row] + 1U, rgba_ink(colour));
        }
        row = next;
    }
}

static void draw_seams(const Painter *painter)
{
    const Grid *grid = painter->grid;
    const Chart *chart = grid->chart;
    size_t row = 0;
    const size_t end = rows_in_view(grid, &row);
    for (size_t columns = 0; row < end; row++) {
        while (columns < chart->column_count && chart->columns[columns].top <= row) {
            columns++;
        }
        const Rect seam = {grid->origin.x, grid_cell(grid, 0, row + 1).y - 1,
                           grid->width * (float)columns, 1};
        draw_rect(painter->list, seam, 0, painter->theme->panel);
    }
}

static void draw_band(const Painter *painter, size_t column)
{
    const Grid *grid = painter->grid;
    const size_t top = grid->chart->columns[column].top;
    Rect band = box_rect(grid, column, top);
    band.height += grid->height * (float)(grid->chart->row_count - top - 1);
    draw_outline(painter->list, rect_inset(band, -1, -1), box_radius(grid) + 1, 1,
                 painter->theme->accent_text);
}

static void draw_size(const Painter *painter, size_t column)
{
    const Grid *grid = painter->grid;
    const size_t size = chart_column_size(grid->chart, column, painter->slide->feeds);
    const bool lit = is_lit(painter, column);
    Rect rect = box_rect(grid, column, grid->chart->columns[column].top);
    rect.y = fmaxf(rect.y, grid->frame.y) - SIZE_LABEL_HEIGHT;
    rect.height = SIZE_LABEL_HEIGHT;
    if (size > 1 && rect.x >= grid->frame.x - 1 && grid->width >= SIZE_LABEL_FROM &&
        rect.y + rect.height < grid->frame.y + grid->frame.height) {
        draw_number(painter->list, rect, size,
                    lit ? painter->theme->text : painter->theme->text_muted);
    }
}

/* Each row's sticker: its colour when solved, and its number if there is room. */
static void draw_rows(const Painter *painter, PanelContext *context)
{
    const Grid *grid = painter->grid;
    const Puzzle *puzzle = painter->slide->puzzle;
    const Rect gutter = {grid->frame.x - grid->gutter, grid->frame.y, grid->gutter,
                         grid->frame.height};
    size_t row = 0;
    const size_t end = rows_in_view(grid, &row);
    draw_push_clip(painter->list, gutter);
    for (; row < end; row += stride_for(grid->height)) {
        const Point place = grid->chart->rows[row];
        const Rect box = box_rect(grid, 0, row);
        Rect rest = {gutter.x, box.y, gutter.width - STRIP_WIDTH, fmaxf(box.height, 1)};
        draw_rect(painter->list, rect_cut_right(&rest, STRIP_WIDTH), 0,
                  sticker_colour(context, puzzle->solved[place]));
        if (rest.width > STRIP_WIDTH) {
            draw_number(painter->list, rest, place + 1U, painter->theme->text_faint);
        }
    }
    draw_pop_clip(painter->list);
}

static Rect rect_of(const Grid *grid, Box box)
{
    return box_rect(grid, grid->chart->column_of[box.pivot], grid->chart->row_of[box.image]);
}

/* Large enough to be found among the smallest boxes. */
static Rect marker_of(const Grid *grid, Box box, float least)
{
    const Rect rect = rect_of(grid, box);
    return rect_centred(rect, fmaxf(rect.width, least), fmaxf(rect.height, least));
}

static void draw_dead_end(const Painter *painter, Box box)
{
    const bool impossible = painter->slide->feeds == CHART_ALL_FEEDS;
    const Rgba colour = impossible ? painter->theme->danger : painter->theme->warning;
    const Rect rect = rect_inset(marker_of(painter->grid, box, 8), -2, -2);
    draw_shadow(painter->list, rect, 3, 10, colour);
    draw_rect(painter->list, rect, 3, painter->theme->panel);
    draw_outline(painter->list, rect, 3, 2, colour);
    draw_icon(painter->list, impossible ? ICON_CLOSE : ICON_PLUS, rect_centre(rect),
              fminf(rect.height - 2, ICON_SIZE), colour);
}

static void draw_marker(const Painter *painter, Box box, bool lit)
{
    const Grid *grid = painter->grid;
    const Theme *theme = painter->theme;
    const Rect rect = lit ? rect_inset(marker_of(grid, box, 5), -1, -1) : marker_of(grid, box, 3);
    if (lit) {
        draw_shadow(painter->list, rect, 2, 9, theme->accent_text);
    }
    draw_rect(painter->list, rect, fmaxf(box_radius(grid), lit ? 2.0F : 0.0F),
              lit ? theme->text : rgba_mix(theme->text, theme->accent_text, 0.4F));
    if (grid->height >= NUMBER_FROM) {
        draw_number(painter->list, rect, box.image + 1U, theme->panel);
    }
}

static void draw_trail(const Painter *painter)
{
    const Grid *grid = painter->grid;
    const Slide *slide = painter->slide;
    for (size_t i = 1; i < slide->trail_count; i++) {
        if (chart_has(grid->chart, slide->trail[i - 1]) &&
            chart_has(grid->chart, slide->trail[i])) {
            draw_line(painter->list, rect_centre(rect_of(grid, slide->trail[i - 1])),
                      rect_centre(rect_of(grid, slide->trail[i])), 1,
                      rgba_fade(painter->theme->text, 0.4F));
        }
    }
    for (size_t i = 0; i < slide->trail_count; i++) {
        if (!chart_has(grid->chart, slide->trail[i])) {
            continue;
        }
        if (slide->stuck && i + 1 == slide->trail_count) {
            draw_dead_end(painter, slide->trail[i]);
        } else {
            draw_marker(painter, slide->trail[i], i >= slide->lit);
        }
    }
}

static double time_since_feed(Triangle *triangle, Ui *ui, size_t feeds)
{
    if (feeds != triangle->feeds) {
        triangle->fed_at = feeds > triangle->feeds ? ui_now(ui) : 0;
        triangle->feeds = feeds;
    }
    const double since = ui_now(ui) - triangle->fed_at;
    if (since < SWEEP_SECONDS + FADE_SECONDS) {
        ui_wake_in(ui, 0);
    }
    return fmin(since, SWEEP_SECONDS + FADE_SECONDS);
}

void triangle_draw(Triangle *triangle, PanelContext *context, const Grid *grid, const Slide *slide,
                   const Box *pointed)
{
    const Chart *chart = grid->chart;
    const Box *lit = triangle_lit_box(slide);
    Painter painter = {.list = ui_list(context->ui),
                       .theme = ui_theme(context->ui),
                       .grid = grid,
                       .slide = slide,
                       .pointed_column =
                           pointed != NULL ? chart->column_of[pointed->pivot] : SIZE_MAX,
                       .since_feed = time_since_feed(triangle, context->ui, slide->feeds)};
    if (lit != NULL) {
        painter.first_lit = chart->column_of[lit->pivot];
        painter.end_lit = painter.first_lit + slide->trail_count - slide->lit;
    }
    size_t first = 0;
    const size_t end = in_view(grid->origin.x, grid->width, grid->frame.x, grid->frame.width,
                               chart->column_count, &first);
    draw_rows(&painter, context);
    draw_push_clip(painter.list,
                   grid->whole ? rect_inset(grid->frame, -SPACE, -SPACE) : grid->frame);
    for (size_t column = first; column < end; column += stride_for(grid->width)) {
        draw_column(&painter, column);
    }
    if (grid->height >= GAP_FROM && grid->height < ROUND_FROM) {
        draw_seams(&painter);
    }
    if (painter.end_lit == painter.first_lit + 1) {
        draw_band(&painter, painter.first_lit);
    }
    draw_trail(&painter);
    if (pointed != NULL) {
        draw_band(&painter, painter.pointed_column);
        draw_outline(painter.list, rect_inset(marker_of(grid, *pointed, 4), -2, -2),
                     box_radius(grid) + 2, 2, painter.theme->text);
    }
    draw_pop_clip(painter.list);
    for (size_t column = first; column < end && grid->width >= SIZE_LABEL_FROM; column++) {
        draw_size(&painter, column);
    }
}
