/* Controls that choose one of several. */
#include "gui/widgets/containers.h"
#include "gui/widgets/context.h"
#include "gui/widgets/controls.h"

#include <math.h>

enum { MENU_MOST_HEIGHT = 10 * CONTROL_HEIGHT };

static void step_choice(Ui *ui, Choices choices, size_t *chosen)
{
    if (ui_shortcut(ui, SDLK_LEFT, 0) && *chosen > 0) {
        --*chosen;
    } else if (ui_shortcut(ui, SDLK_RIGHT, 0) && *chosen + 1 < choices.count) {
        ++*chosen;
    }
}

/* Senses the whole row, which is one stop for Tab, and returns where the marker now is. */
static Rect begin_row(Ui *ui, const char *id, Rect rect, Choices choices, size_t *chosen)
{
    Response whole = ui_sense(ui, id, rect, choices.disabled ? SENSE_DISABLED : SENSE_FOCUS);
    if (whole.focused) {
        step_choice(ui, choices, chosen);
        if (whole.clicked) {
            *chosen = (*chosen + 1) % choices.count;
        }
        ui_focus_ring(ui, rect, CONTROL_RADIUS);
    }
    Rect marker = rect_column(rect, 0, choices.count, 0);
    marker.x += marker.width * ui_ease(ui, id, (float)*chosen);
    return marker;
}

static void finish_row(Ui *ui, const char *id, Rect rect, Choices choices, size_t *chosen)
{
    const Theme *theme = ui->theme;
    for (size_t i = 0; i < choices.count; i++) {
        Rect part = rect_column(rect, i, choices.count, 0);
        Response response = ui_sense(ui, ui_format(ui, "%s/%zu", id, i), part,
                                     choices.disabled ? SENSE_DISABLED : 0);
        ui_tooltip(ui, choices.tooltips ? choices.tooltips[i] : NULL);
        *chosen = response.clicked ? i : *chosen;
        Rgba ink = i == *chosen || response.hovered ? theme->text : theme->text_muted;
        draw_label(ui->list, rect_inset(part, SPACE_SMALL, 0), choices.labels[i],
                   (TextStyle){13, FACE_MEDIUM, choices.disabled ? theme->text_faint : ink,
                               ALIGN_CENTRE, false});
    }
}

bool ui_segments(Ui *ui, const char *id, Rect rect, Choices choices, size_t *chosen)
{
    const Theme *theme = ui->theme;
    size_t before = *chosen;
    draw_rect(ui->list, rect, CONTROL_RADIUS, theme->light ? theme->control : theme->sunken);
    Rect marker = rect_inset(begin_row(ui, id, rect, choices, chosen), 3, 3);
    if (*chosen < choices.count) {
        draw_rect(ui->list, marker, CONTROL_RADIUS - 2,
                  rgba_fade(theme->light ? theme->raised : theme->control_hover,
                            choices.disabled ? 0.5F : 1));
    }
    finish_row(ui, id, rect, choices, chosen);
    return *chosen != before;
}

bool ui_tabs(Ui *ui, const char *id, Rect rect, Choices choices, size_t *chosen)
{
    size_t before = *chosen;
    Rect rule = rect;
    draw_rect(ui->list, rect_cut_bottom(&rule, 1), 0, ui->theme->border);
    Rect marker = rect_inset(begin_row(ui, id, rect, choices, chosen), SPACE, 0);
    if (*chosen < choices.count) {
        draw_rect(ui->list, rect_cut_bottom(&marker, 2), 1, ui->theme->accent_hover);
    }
    finish_row(ui, id, rect, choices, chosen);
    return *chosen != before;
}

/* Returns whether the menu stays open. */
static bool show_menu(Ui *ui, const char *id, Rect anchor, Choices choices, size_t *chosen)
{
    float width = anchor.width - 2 * SPACE;
    for (size_t i = 0; i < choices.count; i++) {
        width = fmaxf(width, label_width(ui->list, choices.labels[i], (TextStyle){0}) + 56);
    }
    float height = (float)choices.count * CONTROL_HEIGHT;
    Rect room = ui_popup_begin(ui, ui_format(ui, "%s/menu", id), anchor, width,
                               fminf(height, MENU_MOST_HEIGHT));
    Rect rows = ui_scroll_begin(ui, ui_format(ui, "%s/rows", id), room, height);
    bool open = true;
    for (size_t i = 0; i < choices.count; i++) {
        Rect rect = rect_cut_top(&rows, CONTROL_HEIGHT);
        if (ui_menu_item(ui, ui_format(ui, "%s/%zu", id, i), rect,
                         (ListRow){.label = choices.labels[i]}, false)) {
            *chosen = i;
            open = false;
        }
        ui_tooltip(ui, choices.tooltips ? choices.tooltips[i] : NULL);
        if (i == *chosen) {
            draw_icon(ui->list, ICON_CHECK, rect_centre(rect_cut_right(&rect, CONTROL_HEIGHT)),
                      ICON_SIZE - 2, ui->theme->accent_text);
        }
    }
    ui_scroll_end(ui);
    return ui_popup_end(ui) && open;
}

bool ui_dropdown(Ui *ui, const char *id, Rect rect, Choices choices, size_t *chosen)
{
    size_t before = *chosen;
    bool clicked = ui_button(ui, id, rect, (Button){.disabled = choices.disabled});
    Rgba ink = choices.disabled ? ui->theme->text_faint : ui->theme->text;
    Rect inside = rect_inset(rect, SPACE + 2, 0);
    draw_icon(ui->list, ICON_DOWN, rect_centre(rect_cut_right(&inside, ICON_SIZE)), ICON_SIZE - 2,
              ink);
    draw_label(ui->list, inside, *chosen < choices.count ? choices.labels[*chosen] : "",
               (TextStyle){.face = FACE_MEDIUM, .colour = ink});

    /* The memory holds the last pass in which the menu stayed open. */
    uint64_t last_open = ui_memory(ui, id)->pass;
    if (clicked || (last_open != 0 && last_open + 1 == ui->pass)) {
        bool open = show_menu(ui, id, rect, choices, chosen);
        ui_memory(ui, id)->pass = open ? ui->pass : 0;
    }
    return *chosen != before;
}
