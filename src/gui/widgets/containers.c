#include "gui/widgets/containers.h"

#include "gui/widgets/context.h"
#include "gui/widgets/controls.h"

#include <assert.h>
#include <math.h>

enum {
    WHEEL_TRAVEL = 64,
    SHORTEST_THUMB = 28,
    DIALOG_PADDING = 20,
    DIALOG_HEADER = DIALOG_MARGINS - DIALOG_PADDING,
    POPUP_PADDING = 6
};

/* The values in a scroll area's memory. */
enum { SCROLL_TARGET, SCROLL_GRIP };

static Container *push_container(Ui *ui, const char *id, Rect rect)
{
    assert(ui->container_count < CONTAINER_DEPTH);
    Container *container = &ui->containers[ui->container_count++];
    *container = (Container){.id = ui_format(ui, "%s", id), .rect = rect};
    return container;
}

Rect ui_scroll_begin(Ui *ui, const char *id, Rect rect, float content_height)
{
    float most = fmaxf(0, content_height - rect.height);
    Response response = ui_sense(ui, id, rect, SENSE_NO_POINTER | (most > 0 ? SENSE_WHEEL : 0));
    float *target = &ui_memory(ui, id)->values[SCROLL_TARGET];
    *target -= response.wheel * WHEEL_TRAVEL;
    if (most > 0 && (ui->list->layer > 0 || ui->wheel_target == widget_id(id))) {
        *target += ui_shortcut(ui, SDLK_PAGEDOWN, 0) ? 0.9F * rect.height : 0;
        *target -= ui_shortcut(ui, SDLK_PAGEUP, 0) ? 0.9F * rect.height : 0;
    }
    *target = clamp(*target, 0, most);
    float offset = roundf(clamp(ui_ease(ui, id, *target), 0, most));

    Container *container = push_container(ui, id, rect);
    container->scrolls = true;
    container->content_height = content_height;
    container->offset = offset;
    draw_push_clip(ui->list, rect);
    return (Rect){rect.x, rect.y - offset, rect.width, content_height};
}

void ui_scroll_reveal(Ui *ui, Rect part)
{
    const Container *area =
        ui->container_count > 0 ? &ui->containers[ui->container_count - 1] : NULL;
    if (!area || !area->scrolls) {
        return;
    }
    float *target = &ui_memory(ui, area->id)->values[SCROLL_TARGET];
    float top = roundf(part.y - area->rect.y + area->offset);
    float wanted = fminf(fmaxf(*target, top + part.height - area->rect.height), top);
    wanted = clamp(wanted, 0, area->content_height - area->rect.height);
    if (wanted != *target) {
        *target = wanted;
        ui_wake_in(ui, 0);
    }
}

void ui_scroll_to_top(Ui *ui, const char *id)
{
    ui_memory(ui, id)->values[SCROLL_TARGET] = 0;
}

void ui_scroll_end(Ui *ui)
{
    Container area = ui->containers[--ui->container_count];
    draw_pop_clip(ui->list);
    float most = area.content_height - area.rect.height;
    if (most < 1) {
        return;
    }
    Rect bar = rect_inset(rect_cut_right(&area.rect, SCROLL_BAR_WIDTH), 0, 2);
    Rect thumb = bar;
    thumb.height = clamp(bar.height * bar.height / area.content_height,
                         fminf(SHORTEST_THUMB, bar.height / 2), bar.height);
    float travel = fmaxf(1, bar.height - thumb.height);
    thumb.y += travel * area.offset / most;

    Response response = ui_sense(ui, ui_format(ui, "%s/bar", area.id), bar, 0);
    float *values = ui_memory(ui, area.id)->values;
    if (response.pressed) {
        values[SCROLL_GRIP] = rect_contains(thumb, response.pointer) ? response.pointer.y - thumb.y
                                                                     : thumb.height / 2;
    }
    if (response.held) {
        values[SCROLL_TARGET] = (response.pointer.y - values[SCROLL_GRIP] - bar.y) / travel * most;
    }
    bool lively = response.hovered || response.held;
    draw_rect(ui->list, rect_inset(thumb, lively ? 2 : 3, 0), 3,
              rgba_fade(ui->theme->text_muted, lively ? 0.8F : 0.4F));
}

static void draw_row(Ui *ui, Rect rect, ListRow row, Rgba fill, Rgba ink)
{
    draw_rect(ui->list, rect, CONTROL_RADIUS - 2, fill);
    rect = rect_inset(rect, SPACE + 2, 0);
    if (row.icon != ICON_NONE) {
        draw_icon(ui->list, row.icon, rect_centre(rect_cut_left(&rect, ICON_SIZE)), ICON_SIZE,
                  rgba_mix(ink, ui->theme->text_faint, 0.5F));
        rect_cut_left(&rect, SPACE + 2);
    }
    rect_cut_left(&rect, draw_label(ui->list, rect, row.label, (TextStyle){.colour = ink}) + SPACE);
    if (row.detail) {
        draw_label(
            ui->list, rect, row.detail,
            (TextStyle){TEXT_SMALL, FACE_REGULAR, ui->theme->text_muted, ALIGN_RIGHT, false});
    }
}

static ListEvent list_keys(Ui *ui, size_t count, size_t *selected)
{
    size_t before = *selected;
    bool any = before < count;
    if (ui_shortcut(ui, SDLK_DOWN, 0)) {
        *selected = any ? before + (before + 1 < count) : 0;
    } else if (ui_shortcut(ui, SDLK_UP, 0)) {
        *selected = any ? before - (before > 0) : count - 1;
    } else if (ui_shortcut(ui, SDLK_HOME, 0)) {
        *selected = 0;
    } else if (ui_shortcut(ui, SDLK_END, 0)) {
        *selected = count - 1;
    } else if (any && ui_shortcut(ui, SDLK_RETURN, 0)) {
        return LIST_OPENED;
    }
    return *selected != before ? LIST_SELECTED : LIST_IDLE;
}

ListEvent ui_list_box(Ui *ui, const char *id, Rect rect, List list, size_t *selected)
{
    const Theme *theme = ui->theme;
    bool focused = ui_sense(ui, id, rect, SENSE_FOCUS | SENSE_NO_CLICK_KEYS).focused;
    ListEvent event = focused && list.count > 0 ? list_keys(ui, list.count, selected) : LIST_IDLE;
    Rect rows =
        ui_scroll_begin(ui, ui_format(ui, "%s/rows", id), rect, (float)list.count * CONTROL_HEIGHT);
    rows.width -= rows.height > rect.height ? SCROLL_BAR_WIDTH : 0;
    if (event == LIST_SELECTED) {
        ui_scroll_reveal(ui, rect_row(rows, *selected, list.count, 0));
    }
    for (size_t i = (size_t)((rect.y - rows.y) / CONTROL_HEIGHT); i < list.count; i++) {
        Rect row = {rows.x, rows.y + (float)i * CONTROL_HEIGHT, rows.width, CONTROL_HEIGHT};
        if (row.y >= rect.y + rect.height) {
            break;
        }
        Response response = ui_sense(ui, ui_format(ui, "%s/%zu", id, i), row, 0);
        if (response.clicked) {
            event = response.twice && i == *selected ? LIST_OPENED : LIST_SELECTED;
            *selected = i;
        }
        draw_row(ui, row, list.row(list.context, i),
                 i == *selected ? theme->accent_soft
                                : rgba_fade(theme->text, response.hovered ? 0.07F : 0),
                 theme->text);
    }
    ui_scroll_end(ui);
    if (focused) {
        ui_focus_ring(ui, rect, CONTROL_RADIUS);
    }
    return event;
}

bool ui_menu_item(Ui *ui, const char *id, Rect rect, ListRow row, bool disabled)
{
    const Theme *theme = ui->theme;
    Response response = ui_sense(ui, id, rect, disabled ? SENSE_DISABLED : SENSE_FOCUS);
    bool lit = !disabled && (response.hovered || response.focused);
    draw_row(ui, rect, row, rgba_fade(theme->accent_soft, lit ? 1 : 0),
             disabled ? theme->text_faint : theme->text);
    return response.clicked;
}

static Container *begin_layer(Ui *ui, const char *id, Rect rect, Rgba shade)
{
    Container *container = push_container(ui, id, rect);
    container->layer_below = ui->list->layer;
    ui->list->layer = ++ui->layer_count;
    if (ui->top_layer == 0 && ui->layer_count == 1) {
        for (size_t i = 0; i < ui->previous.count; i++) {
            if (ui->previous.items[i].id == ui->focus) {
                ui->focus_behind = ui->focus_shown ? ui->focus : 0;
                ui->focus = 0;
            }
        }
    }
    batch_push_unclipped(ui->list);
    draw_rect(ui->list, ui->window, 0, shade);
    container->dismissed = ui_sense(ui, ui_format(ui, "%s/outside", id), ui->window, 0).pressed;
    ui_sense(ui, id, rect, 0);
    draw_card(ui->list, rect, ui->theme);
    return container;
}

static bool end_layer(Ui *ui)
{
    Container container = ui->containers[--ui->container_count];
    bool escaped = ui_shortcut(ui, SDLK_ESCAPE, 0);
    draw_pop_clip(ui->list);
    ui->list->layer = container.layer_below;
    return !container.dismissed && !escaped;
}

Rect ui_dialog_begin(Ui *ui, const char *id, const char *title, float width, float height)
{
    Rect most = rect_inset(ui->window, SPACE_LARGE, SPACE_LARGE);
    Rect rect = rect_centred(most, fminf(width, most.width), fminf(height, most.height));
    rect.x = roundf(rect.x);
    rect.y = roundf(rect.y);
    begin_layer(ui, id, rect, ui->theme->scrim);
    Rect header = rect_inset(rect_cut_top(&rect, DIALOG_HEADER), DIALOG_PADDING, 0);
    rect_cut_right(&header, CONTROL_HEIGHT);
    draw_label(ui->list, header, title,
               (TextStyle){.size = TEXT_HEADING, .face = FACE_BOLD, .colour = ui->theme->text});
    rect_cut_bottom(&rect, DIALOG_PADDING);
    return rect_inset(rect, DIALOG_PADDING, 0);
}

bool ui_dialog_end(Ui *ui)
{
    /* Last, so that Tab reaches the contents first. */
    const Container *dialog = &ui->containers[ui->container_count - 1];
    Rect rect = dialog->rect;
    Rect header = rect_cut_top(&rect, DIALOG_HEADER);
    Rect corner =
        rect_centred(rect_cut_right(&header, DIALOG_HEADER), CONTROL_HEIGHT, CONTROL_HEIGHT);
    bool closed = ui_button(ui, ui_format(ui, "%s/close", dialog->id), corner,
                            (Button){.icon = ICON_CLOSE, .kind = BUTTON_QUIET});
    return end_layer(ui) && !closed;
}

Rect ui_popup_begin(Ui *ui, const char *id, Rect anchor, float width, float height)
{
    Rect most = rect_inset(ui->window, SPACE, SPACE);
    Rect rect = {anchor.x, anchor.y + anchor.height + SPACE_SMALL,
                 fminf(width + 2 * POPUP_PADDING, most.width),
                 fminf(height + 2 * POPUP_PADDING, most.height)};
    if (rect.x + rect.width > most.x + most.width) {
        rect.x = anchor.x + anchor.width - rect.width;
    }
    float above = anchor.y - SPACE_SMALL - rect.height;
    if (rect.y + rect.height > most.y + most.height && above >= most.y) {
        rect.y = above;
    }
    rect.x = roundf(clamp(rect.x, most.x, most.x + most.width - rect.width));
    rect.y = roundf(clamp(rect.y, most.y, most.y + most.height - rect.height));
    begin_layer(ui, id, rect, (Rgba){0});
    if (ui_shortcut(ui, SDLK_DOWN, 0)) {
        ui_step_focus(ui, true);
    } else if (ui_shortcut(ui, SDLK_UP, 0)) {
        ui_step_focus(ui, false);
    }
    return rect_inset(rect, POPUP_PADDING, POPUP_PADDING);
}

bool ui_popup_end(Ui *ui)
{
    return end_layer(ui);
}
