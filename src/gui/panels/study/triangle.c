/* The triangle's layout, and what the pointer and the keys do to it. */
#include "gui/panels/study/triangle.h"

#include <math.h>

enum {
    LARGEST_BOX = 46,
    SMALLEST_EVEN_BOX = 3, /* from here on, boxes are whole units so that they all look alike */
    NUMBERED_ROW = 10,     /* the height that a row's number needs */
    STRIP_GUTTER = 8,
    NUMBER_GUTTER = 30,
    HEAD_ROOM = 15, /* for the first column's size */
    DRAG_SLACK = 4
};

static const float WHEEL_DOUBLINGS = 0.34F;

static float box_size(float room, size_t count, float zoom)
{
    const float size = fminf(room / (float)count * exp2f(zoom), LARGEST_BOX);
    return size >= SMALLEST_EVEN_BOX ? floorf(size) : size;
}

Grid triangle_lay_out(Triangle *triangle, const Slide *slide, Rect rect)
{
    const Chart *chart = slide->chart;
    if (triangle->boxes != chart->column_count * chart->row_count ||
        triangle->column >= chart->column_count || triangle->row >= chart->row_count) {
        *triangle =
            (Triangle){.boxes = chart->column_count * chart->row_count, .feeds = slide->feeds};
    }
    rect_cut_top(&rect, HEAD_ROOM);
    Grid grid = {.chart = chart, .whole = triangle->zoom == 0};
    grid.height = box_size(rect.height, chart->row_count, triangle->zoom);
    grid.gutter = grid.height >= NUMBERED_ROW ? NUMBER_GUTTER : STRIP_GUTTER;
    rect_cut_left(&rect, grid.gutter);
    grid.width = box_size(rect.width, chart->column_count, triangle->zoom);
    grid.height = fminf(grid.height, grid.width);
    grid.frame = rect;
    const float spare_x = rect.width - grid.width * (float)chart->column_count;
    const float spare_y = rect.height - grid.height * (float)chart->row_count;
    triangle->pan.x = fminf(fmaxf(triangle->pan.x, spare_x), 0);
    triangle->pan.y = fminf(fmaxf(triangle->pan.y, spare_y), 0);
    grid.origin = (Spot){roundf(rect.x + triangle->pan.x),
                         roundf(rect.y + triangle->pan.y + fmaxf(spare_y, 0) / 2)};
    return grid;
}

Rect grid_cell(const Grid *grid, size_t column, size_t row)
{
    return (Rect){grid->origin.x + grid->width * (float)column,
                  grid->origin.y + grid->height * (float)row, grid->width, grid->height};
}

/* Keeps what is at `fixed` where it is. */
static void zoom_about(Triangle *triangle, const Grid *grid, float doublings, Spot fixed)
{
    const float room = log2f(LARGEST_BOX / 2.0F / grid->height);
    const float zoom = fmaxf(triangle->zoom + fminf(doublings, fmaxf(room, 0)), 0);
    const float factor = exp2f(zoom - triangle->zoom);
    triangle->zoom = zoom < WHEEL_DOUBLINGS / 4 ? 0 : zoom;
    triangle->pan.x = fixed.x - (fixed.x - grid->origin.x) * factor - grid->frame.x;
    triangle->pan.y = fixed.y - (fixed.y - grid->origin.y) * factor - grid->frame.y;
}

void triangle_zoom(Triangle *triangle, const Grid *grid, float doublings)
{
    const Rect cursor = grid_cell(grid, triangle->column, triangle->row);
    const bool in_view = rect_contains(grid->frame, rect_centre(cursor));
    zoom_about(triangle, grid, doublings,
               in_view ? (Spot){cursor.x, cursor.y} : rect_centre(grid->frame));
}

static void reveal_cursor(Triangle *triangle, const Grid *grid)
{
    const Rect frame = grid->frame;
    const Rect near = rect_inset(grid_cell(grid, triangle->column, triangle->row), -2 * grid->width,
                                 -2 * grid->height);
    triangle->pan.x +=
        fmaxf(frame.x - near.x, 0) + fminf(frame.x + frame.width - near.x - near.width, 0);
    triangle->pan.y +=
        fmaxf(frame.y - near.y, 0) + fminf(frame.y + frame.height - near.y - near.height, 0);
}

const Box *triangle_lit_box(const Slide *slide)
{
    const bool lit =
        slide->lit < slide->trail_count && chart_has(slide->chart, slide->trail[slide->lit]);
    return lit ? &slide->trail[slide->lit] : NULL;
}

static void follow_lit_box(Triangle *triangle, const Grid *grid, const Box *lit)
{
    if (lit != NULL &&
        (lit->pivot != triangle->followed.pivot || lit->image != triangle->followed.image)) {
        triangle->followed = *lit;
        triangle->column = grid->chart->column_of[lit->pivot];
        triangle->row = grid->chart->row_of[lit->image];
        reveal_cursor(triangle, grid);
    }
}

static void take_keys(Triangle *triangle, Ui *ui, const Grid *grid)
{
    const Chart *chart = grid->chart;
    const size_t column = triangle->column;
    const size_t row = triangle->row;
    triangle->column -= ui_shortcut(ui, SDLK_LEFT, 0) && column > 0;
    triangle->column += ui_shortcut(ui, SDLK_RIGHT, 0) && column + 1 < chart->column_count;
    triangle->row -= ui_shortcut(ui, SDLK_UP, 0) && row > 0;
    triangle->row += ui_shortcut(ui, SDLK_DOWN, 0) && row + 1 < chart->row_count;
    if (triangle->row < chart->columns[triangle->column].top) {
        triangle->row = chart->columns[triangle->column].top;
    }
    if (triangle->column != column || triangle->row != row) {
        reveal_cursor(triangle, grid);
    }
    if (ui_shortcut(ui, SDLK_PLUS, 0) || ui_shortcut(ui, SDLK_EQUALS, 0) ||
        ui_shortcut(ui, SDLK_EQUALS, KEY_SHIFT) || ui_shortcut(ui, SDLK_KP_PLUS, 0)) {
        triangle_zoom(triangle, grid, 1);
    } else if (ui_shortcut(ui, SDLK_MINUS, 0) || ui_shortcut(ui, SDLK_KP_MINUS, 0)) {
        triangle_zoom(triangle, grid, -1);
    }
}

static void take_pointer(Triangle *triangle, const Grid *grid, Response response)
{
    const Spot moved = {response.pointer.x - response.origin.x,
                        response.pointer.y - response.origin.y};
    if (response.pressed) {
        triangle->grabbed = triangle->pan;
    }
    if (!response.held && !response.released) {
        triangle->dragged = false;
    } else if (!grid->whole && hypotf(moved.x, moved.y) > DRAG_SLACK) {
        triangle->dragged = true;
    }
    if (triangle->dragged) {
        triangle->pan = (Spot){triangle->grabbed.x + moved.x, triangle->grabbed.y + moved.y};
    }
    if (response.wheel != 0) {
        zoom_about(triangle, grid, response.wheel * WHEEL_DOUBLINGS, response.pointer);
    }
}

static bool box_at(const Grid *grid, Spot spot, Box *box)
{
    const Chart *chart = grid->chart;
    const float column = floorf((spot.x - grid->origin.x) / grid->width);
    const float row = floorf((spot.y - grid->origin.y) / grid->height);
    if (!rect_contains(grid->frame, spot) || column < 0 || row < 0 ||
        column >= (float)chart->column_count || row >= (float)chart->row_count) {
        return false;
    }
    *box = (Box){chart->columns[(size_t)column].pivot, chart->rows[(size_t)row]};
    return chart_has(chart, *box);
}

static void publish(Ui *ui, const char *id, const Grid *grid, const Slide *slide)
{
    const Chart *chart = grid->chart;
    const Box *lit = triangle_lit_box(slide);
    if (lit != NULL) {
        ui_publish(ui,
                   ui_format(ui, "%s/%s/%d/%d", id, slide->stuck ? "stuck" : "lit", lit->pivot + 1,
                             lit->image + 1),
                   grid_cell(grid, chart->column_of[lit->pivot], chart->row_of[lit->image]));
    }
}

TriangleEvent triangle_input(Triangle *triangle, Ui *ui, const char *id, Rect rect,
                             const Slide *slide, Grid *grid)
{
    const Chart *chart = slide->chart;
    *grid = triangle_lay_out(triangle, slide, rect);
    const Response response = ui_sense(ui, id, rect, SENSE_FOCUS | SENSE_WHEEL);
    TriangleEvent event = {.clicked = response.clicked && !triangle->dragged};
    follow_lit_box(triangle, grid, triangle_lit_box(slide));
    take_pointer(triangle, grid, response);
    if (response.focused) {
        take_keys(triangle, ui, grid);
        event.clicked |= ui_shortcut(ui, SDLK_RETURN, KEY_SHIFT);
        event.pointing = true;
        event.box = (Box){chart->columns[triangle->column].pivot, chart->rows[triangle->row]};
        ui_focus_ring(ui, rect, CONTROL_RADIUS);
    }
    *grid = triangle_lay_out(triangle, slide, rect);
    if (response.hovered && !triangle->dragged && (!response.focused || response.released)) {
        event.pointing = box_at(grid, response.pointer, &event.box);
    }
    if (triangle->dragged) {
        ui_set_cursor(ui, CURSOR_MOVE);
    }
    publish(ui, id, grid, slide);
    return event;
}
