#include "gui/panels/parts.h"

#include "gui/panels/study/parts.h"
#include "gui/widgets/controls.h"

#include <math.h>
#include <string.h>

enum { NARROWEST_COUNT = 130 };

static bool corner_button(Desk *desk, Rect *rest, const char *id, Button button)
{
    button.kind = BUTTON_QUIET;
    const Rect rect = rect_cut_left(rest, CONTROL_HEIGHT);
    return ui_button(desk->ui, id, rect, button);
}

static void show_count(Desk *desk, Rect room)
{
    Ui *ui = desk->ui;
    const char *digits = session_count(desk->session);
    if (!digits || room.width < NARROWEST_COUNT) {
        return;
    }
    const char *noun = ui_format(ui, "%s%s", session_goal(desk->session) ? "case" : "position",
                                 strcmp(digits, "1") == 0 ? "" : "s");
    const TextStyle style = {.size = 13, .colour = ui_theme(ui)->text_muted};
    const float noun_width = label_width(ui_list(ui), noun, style) + SPACE;
    const char *number = fit_digits(ui, digits, style, room.width - noun_width);
    room.width = draw_label(ui_list(ui), room, ui_format(ui, "%s %s", number, noun), style);
    ui_sense(ui, "count", room, 0);
    Text grouped = {0};
    text_add_grouped(&grouped, digits);
    const char *exact = ui_keep(desk->ui, &grouped);
    ui_tooltip(ui, strcmp(exact, number) != 0 ? exact : NULL);
}

static void show_corner(Desk *desk, Rect corner)
{
    desk->files.menu_anchor = corner;
    if (corner_button(desk, &corner, "menu",
                      (Button){.icon = ICON_FOLDER, .tooltip = "Open, save and export"})) {
        desk->files.menu = true;
    }
    if (corner_button(desk, &corner, "settings",
                      (Button){.icon = ICON_SETTINGS,
                               .tooltip = "Colours, theme and keys (Ctrl+,)",
                               .selected = desk->side.settings})) {
        desk->side.settings = !desk->side.settings;
    }
    if (corner_button(desk, &corner, "help",
                      (Button){.icon = ICON_HELP, .tooltip = "Mouse and keys (F1)"})) {
        desk->help = true;
    }
}

void header_show(Desk *desk, Rect area)
{
    Ui *ui = desk->ui;
    const Rect corner = rect_cut_right(&area, 3 * CONTROL_HEIGHT);
    Rect home = rect_cut_right(&area, viewport_camera_moved(desk->view) ? CONTROL_HEIGHT : 0);
    const Button picker = {.label = desk->subject->puzzle->name,
                           .trailing = ICON_DOWN,
                           .tooltip = "Choose another puzzle (Ctrl+P)"};
    const float width = fminf(ui_button_width(ui, picker), area.width * 0.6F);
    if (ui_button(ui, "pick", rect_cut_left(&area, width), picker)) {
        files_pick_puzzle(desk);
    }
    rect_cut_left(&area, SPACE + SPACE_SMALL);
    rect_cut_right(&area, SPACE);
    messages_show_progress(desk, &area);
    show_count(desk, area);
    if (!rect_is_empty(home) &&
        corner_button(desk, &home, "home",
                      (Button){.icon = ICON_HOME, .tooltip = "Back to the usual view (Ctrl+0)"})) {
        viewport_reset_camera(desk->view);
    }
    show_corner(desk, corner);
}
