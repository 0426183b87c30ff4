/* Which widget has the pointer and which the focus. */
#include "base/memory.h"
#include "gui/widgets/containers.h"
#include "gui/widgets/context.h"

#include <limits.h>
#include <math.h>

static const double TOOLTIP_DELAY = 0.55;
enum { TOOLTIP_WIDTH = 280 };

static void publish(Ui *ui, const char *id, Rect rect, const char *state)
{
    if (!ui->publish_path || rect_is_empty(rect)) {
        return;
    }
    float factor = ui->list->extent.scale / ui->list->extent.density;
    text_printf(&ui->publishing, "%ld %ld %ld %ld %s ", lroundf(rect.x * factor),
                lroundf(rect.y * factor), lroundf(rect.width * factor),
                lroundf(rect.height * factor), state);
    text_add_printable(&ui->publishing, id);
    text_add_char(&ui->publishing, '\n');
}

void ui_publish(Ui *ui, const char *id, Rect rect)
{
    publish(ui, id, rect_intersect(rect, batch_clip(ui->list)), "enabled");
}

bool ui_is_publishing(const Ui *ui)
{
    return ui->publish_path != NULL;
}

void ui_focus(Ui *ui, const char *id)
{
    ui->focus = widget_id(id);
    ui->focus_pass = ui->pass;
    ui->focus_shown = !ui->input.pressed && !ui->input.released;
    if (ui->list->layer == 0) {
        ui->focus_behind = 0;
    }
}

bool ui_has_focus(const Ui *ui, const char *id)
{
    return ui->focus != 0 && ui->focus == widget_id(id);
}

void ui_step_focus(Ui *ui, bool forwards)
{
    size_t count = ui->previous.count;
    size_t at = forwards ? count - 1 : 0;
    for (size_t i = 0; i < count; i++) {
        at = ui->previous.items[i].id == ui->focus ? i : at;
    }
    for (size_t i = 0; i < count; i++) {
        at = (at + (forwards ? 1 : count - 1)) % count;
        const Widget *widget = &ui->previous.items[at];
        if (widget->layer == ui->top_layer &&
            (widget->flags & (SENSE_FOCUS | SENSE_DISABLED)) == SENSE_FOCUS) {
            ui->focus = widget->id;
            ui->focus_pass = ui->pass;
            ui->focus_shown = true;
            return;
        }
    }
}

static void sense_pointer(Ui *ui, const Widget *widget, Response *response)
{
    response->secondary = ui->button != 0 && ui->button != SDL_BUTTON_LEFT;
    if (ui->input.pressed && ui->hot == widget->id &&
        (!response->secondary || widget->flags & SENSE_ANY_BUTTON)) {
        ui->active = widget->id;
        ui->tracing = widget->flags & SENSE_EVERY_MOVE;
        response->pressed = true;
    }
    if (ui->active == widget->id) {
        response->released = ui->input.released;
        response->held = !response->released;
        response->clicked = response->released && ui->hot == widget->id;
        response->twice = ui->twice;
    }
    if (ui->wheel_target == widget->id) {
        response->wheel = ui->input.wheel;
    }
}

Response ui_sense(Ui *ui, const char *id, Rect rect, unsigned flags)
{
    Widget widget = {widget_id(id), rect_intersect(rect, batch_clip(ui->list)), ui->list->layer,
                     flags};
    Widgets *widgets = &ui->widgets;
    widgets->items =
        mem_reserve(widgets->items, &widgets->capacity, widgets->count + 1, sizeof widget);
    widgets->items[widgets->count++] = widget;
    ui->last = widget;

    Response response = {.pointer = ui->pointer, .origin = ui->origin};
    response.hovered = ui->hot == widget.id && (ui->active == 0 || ui->active == widget.id);
    if (flags & SENSE_DISABLED) {
        publish(ui, id, widget.rect, "disabled");
        return response;
    }
    sense_pointer(ui, &widget, &response);
    response.focused = ui->focus == widget.id;
    if (response.focused && ui->focus_shown && ui->focus_pass == ui->pass) {
        ui_scroll_reveal(ui, rect);
    }
    if (response.focused && !(flags & SENSE_NO_CLICK_KEYS) &&
        (ui_shortcut(ui, SDLK_SPACE, 0) || ui_shortcut(ui, SDLK_RETURN, 0))) {
        response.clicked = true;
    }
    publish(ui, id, widget.rect, response.focused ? "focused" : "enabled");
    return response;
}

void ui_focus_ring(Ui *ui, Rect rect, float radius)
{
    if (!ui->focus_shown) {
        return;
    }
    /* Outside the widget, unless a clip would cut it there. */
    Rect ring = rect_inset(rect, -3, -3);
    Rect shown = rect_intersect(ring, batch_clip(ui->list));
    bool cut = shown.width < ring.width - 0.5F || shown.height < ring.height - 0.5F;
    draw_outline(ui->list, cut ? rect : ring, cut ? radius : radius + 3, 2, ui->theme->accent_text);
}

static void draw_tooltip(Ui *ui, Rect anchor, const char *text)
{
    DrawList *list = ui->list;
    TextStyle style = {.size = TEXT_SMALL, .colour = ui->theme->panel};
    float width = fminf(ceilf(label_width(list, text, style)), TOOLTIP_WIDTH);
    Rect box = rect_centred(anchor, width + 2 * SPACE + 2,
                            paragraph_height(list, width, text, style) + SPACE + 2);
    box.x = clamp(box.x, SPACE, ui->window.width - box.width - SPACE);
    box.y = anchor.y + anchor.height + SPACE;
    if (box.y + box.height > ui->window.height - SPACE_SMALL) {
        box.y = anchor.y - box.height - SPACE;
    }
    unsigned layer = list->layer;
    list->layer = UINT_MAX;
    batch_push_unclipped(list);
    draw_shadow(list, (Rect){box.x, box.y + 2, box.width, box.height}, 6, 8, ui->theme->shadow);
    draw_rect(list, box, 6, ui->theme->text);
    draw_paragraph(list, rect_inset(box, SPACE + 1, SPACE_SMALL + 1), text, style);
    draw_pop_clip(list);
    list->layer = layer;
}

void ui_tooltip(Ui *ui, const char *text)
{
    WidgetId wanted = ui->focus != 0 && ui->keys_lead ? ui->focus : ui->hot;
    if (ui->resting != wanted) {
        ui->resting = wanted;
        ui->resting_since = ui->now;
    }
    if (!text || ui->last.id != wanted || !ui_takes_input(ui)) {
        return;
    }
    if (ui->button != 0) {
        ui->resting_since = INFINITY; /* whoever has clicked it needs no more telling */
    }
    double wait = ui->resting_since + TOOLTIP_DELAY - ui->now;
    if (wait <= 0) {
        draw_tooltip(ui, ui->last.rect, text);
    } else if (isfinite(wait)) {
        ui_wake_in(ui, wait);
    }
}
