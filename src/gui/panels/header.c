#include "gui/panels/parts.h"

#include "gui/widgets/controls.h"

#include <math.h>
#include <string.h>

static bool corner_button(Desk *desk, Rect *rest, const char *id, Button button)
{
    button.kind = BUTTON_QUIET;
    const Rect rect = rect_cut_left(rest, CONTROL_HEIGHT);
    return ui_button(desk->ui, id, rect, button);
}

/* "4.32 × 10¹⁹", cut and not rounded. */
static void add_scientific(Text *text, const char *digits, const char *exponent)
{
    static const uint32_t RAISED[] = {0x2070, 0xB9,   0xB2,   0xB3,   0x2074,
                                      0x2075, 0x2076, 0x2077, 0x2078, 0x2079};
    text_printf(text, "%c.%.2s \u00D7 10", digits[0], digits + 1);
    for (; *exponent; exponent++) {
        text_add_rune(text, RAISED[*exponent - '0']);
    }
}

static void show_count(Desk *desk, Rect room)
{
    Ui *ui = desk->ui;
    const char *digits = session_count(desk->session);
    if (!digits) {
        return;
    }
    const char *noun = ui_format(ui, "%s%s", session_goal(desk->session) ? "case" : "position",
                                 strcmp(digits, "1") == 0 ? "" : "s");
    const TextStyle style = {.size = 13, .colour = ui_theme(ui)->text_muted};
    Text text = {0};
    text_add_grouped(&text, digits);
    const char *exact = ui_format(ui, "%s %s", desk_keep(desk, &text), noun);
    const char *label = exact;
    if (label_width(ui_list(ui), exact, style) > room.width && strlen(digits) > 9) {
        add_scientific(&text, digits, ui_format(ui, "%zu", strlen(digits) - 1));
        label = ui_format(ui, "%s %s", desk_keep(desk, &text), noun);
    }
    room.width = draw_label(ui_list(ui), room, label, style);
    ui_sense(ui, "count", room, 0);
    if (label != exact) {
        ui_tooltip(ui, exact);
    }
}

static void show_corner(Desk *desk, Rect corner)
{
    desk->files.menu_anchor = (Rect){corner.x, corner.y, CONTROL_HEIGHT, corner.height};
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
    show_count(desk, area);
    if (!rect_is_empty(home) &&
        corner_button(desk, &home, "home",
                      (Button){.icon = ICON_HOME, .tooltip = "Back to the usual view (Ctrl+0)"})) {
        viewport_reset_camera(desk->view);
    }
    show_corner(desk, corner);
}
