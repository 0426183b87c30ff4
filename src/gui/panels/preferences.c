/* The settings, beside the puzzle so that each change is seen at once. */
#include "gui/panels/parts.h"

#include "base/memory.h"
#include "gui/widgets/containers.h"
#include "gui/widgets/controls.h"

#include <stdlib.h>

enum { LABEL_WIDTH = 84, SWATCH = 30, ROW = CONTROL_HEIGHT + SPACE };

/* A puzzle with a colour for each of hundreds of stickers offers only the first to be changed. */
enum { MOST_SWATCHES = 36 };

static Rect labelled(Desk *desk, Rect row, const char *label)
{
    row.height = CONTROL_HEIGHT;
    draw_label(ui_list(desk->ui), rect_cut_left(&row, LABEL_WIDTH), label,
               (TextStyle){.colour = ui_theme(desk->ui)->text});
    return row;
}

void preferences_show_keymap(Desk *desk, Rect row)
{
    const Keymaps *keymaps = &desk->keymaps;
    const char **names = mem_alloc(keymaps->count, sizeof *names);
    for (size_t i = 0; i < keymaps->count; i++) {
        names[i] = keymaps->items[i].name;
    }
    size_t chosen = desk->keymap;
    if (ui_dropdown(desk->ui, "keys", labelled(desk, row, "Keys"),
                    (Choices){.labels = names, .count = keymaps->count}, &chosen)) {
        desk_choose_keymap(desk, chosen);
        settings_name(desk->settings.keys, keymaps->items[chosen].id);
    }
    free((void *)names);
}

void preferences_show_hidden_faces(Desk *desk, Rect *rest)
{
    ui_toggle(desk->ui, "show-net", rect_cut_top(rest, CONTROL_HEIGHT), "Net of all faces",
              &desk->settings.net);
    ui_toggle(desk->ui, "show-hints", rect_cut_top(rest, CONTROL_HEIGHT),
              "Hint stickers for hidden faces", &desk->settings.hints);
}

static void note_scheme(Desk *desk)
{
    desk->context.scheme = &desk->schemes.items[desk->scheme];
    settings_name(desk->settings.scheme, desk->context.scheme->id);
}

static void show_schemes(Desk *desk, Rect row)
{
    const Schemes *schemes = &desk->schemes;
    const char **names = mem_alloc(schemes->count, sizeof *names);
    for (size_t i = 0; i < schemes->count; i++) {
        names[i] = schemes->items[i].name;
    }
    if (ui_dropdown(desk->ui, "scheme", labelled(desk, row, "Colours"),
                    (Choices){.labels = names, .count = schemes->count}, &desk->scheme)) {
        note_scheme(desk);
    }
    free((void *)names);
}

static Rgba shade_of(const Desk *desk, size_t colour)
{
    return rgba_from_rgb(
        scheme_paint(desk->context.scheme, desk->subject->puzzle, (Label)colour).rgb);
}

static size_t count_swatches(const Desk *desk)
{
    const size_t count = desk->subject->puzzle->colour_count;
    return count < MOST_SWATCHES ? count : MOST_SWATCHES;
}

static void show_swatches(Desk *desk, Flow flow)
{
    Ui *ui = desk->ui;
    for (size_t i = 0; i < count_swatches(desk); i++) {
        const bool chosen = desk->side.colour == i;
        if (ui_swatch(ui, ui_format(ui, "colour/%zu", i), flow_next(&flow, SWATCH),
                      shade_of(desk, i), NULL, chosen)) {
            desk->side.colour = chosen ? SIZE_MAX : i;
        }
        ui_tooltip(ui, ui_format(ui, "Change %s", desk->subject->puzzle->colours[i].name));
    }
}

static void show_colour_picker(Desk *desk, Rect rect)
{
    const size_t colour = desk->side.colour;
    Rgba shade = shade_of(desk, colour);
    if (ui_colour_picker(desk->ui, "shade", rect, &shade)) {
        schemes_customise(&desk->schemes, &desk->scheme,
                          desk->subject->puzzle->colours[colour].name,
                          (Rgb){shade.red, shade.green, shade.blue});
        desk->scheme_edited = true;
        note_scheme(desk);
    }
}

static void show_heading(Desk *desk, Rect row)
{
    const Button close = {.icon = ICON_CLOSE, .kind = BUTTON_QUIET, .tooltip = "Esc"};
    if (ui_button(desk->ui, "settings/close", rect_cut_right(&row, CONTROL_HEIGHT), close)) {
        desk->side.settings = false;
    }
    draw_label(ui_list(desk->ui), row, "Settings",
               (TextStyle){TEXT_HEADING, FACE_MEDIUM, ui_theme(desk->ui)->text, ALIGN_LEFT, false});
}

void preferences_show(Desk *desk, Rect area)
{
    static const char *const THEMES[] = {"Dark", "Light"};
    Ui *ui = desk->ui;
    show_heading(desk, rect_cut_top(&area, CONTROL_HEIGHT));
    rect_cut_top(&area, SPACE);

    Flow flow = {.area = area, .row_height = SWATCH, .gap = SPACE};
    for (size_t i = 0; i < count_swatches(desk); i++) {
        flow_next(&flow, SWATCH);
    }
    const float swatches = flow_height(&flow) + SPACE_LARGE;
    const float picker = desk->side.colour == SIZE_MAX ? 0 : COLOUR_PICKER_HEIGHT + SPACE_LARGE;
    Rect rest = page_scroll_begin(desk, "settings/page", area,
                                  3 * ROW + SPACE_SMALL + swatches + picker + 3 * CONTROL_HEIGHT);

    size_t theme = desk->settings.light;
    ui_segments(ui, "theme", labelled(desk, rect_cut_top(&rest, ROW), "Theme"),
                (Choices){.labels = THEMES, .count = 2}, &theme);
    desk->settings.light = theme == 1;
    show_schemes(desk, rect_cut_top(&rest, ROW + SPACE_SMALL));
    show_swatches(
        desk, (Flow){.area = rect_cut_top(&rest, swatches), .row_height = SWATCH, .gap = SPACE});
    Rect room = rect_cut_top(&rest, picker);
    if (picker > 0 && desk->side.colour != SIZE_MAX) {
        show_colour_picker(desk, rect_cut_top(&room, COLOUR_PICKER_HEIGHT));
    }
    preferences_show_keymap(desk, rect_cut_top(&rest, ROW));
    preferences_show_hidden_faces(desk, &rest);
    ui_toggle(ui, "show-numbers", rect_cut_top(&rest, CONTROL_HEIGHT), "Sticker numbers",
              &desk->settings.numbers);
    ui_scroll_end(ui);
}
