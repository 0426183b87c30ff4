/* Controls that are clicked. */
#include "gui/widgets/context.h"
#include "gui/widgets/controls.h"

#include <math.h>

enum { BUTTON_PADDING = 12, ICON_GAP = 7, SWITCH_WIDTH = 34, SWITCH_HEIGHT = 20 };

typedef struct Coat {
    Rgba fill, ink;
} Coat;

static Coat button_coat(const Theme *theme, Button button, Response response)
{
    bool down = response.held && response.hovered;
    if (button.disabled) {
        return (Coat){rgba_fade(theme->control, button.kind == BUTTON_QUIET ? 0 : 0.45F),
                      theme->text_faint};
    }
    if (button.kind == BUTTON_PRIMARY) {
        Rgba fill = response.hovered ? theme->accent_hover : theme->accent;
        return (Coat){down ? theme->accent_pressed : fill, theme->on_accent};
    }
    if (button.selected) {
        return (Coat){
            rgba_mix(theme->accent_soft, theme->accent, response.hovered && !down ? 0.15F : 0),
            theme->accent_text};
    }
    if (button.kind == BUTTON_QUIET) {
        return (Coat){rgba_fade(theme->text, down ? 0.06F : (response.hovered ? 0.1F : 0)),
                      response.hovered ? theme->text
                                       : rgba_mix(theme->text_muted, theme->text, 0.4F)};
    }
    Rgba fill = response.hovered ? theme->control_hover : theme->control;
    return (Coat){down ? theme->control_pressed : fill, theme->text};
}

static TextStyle button_style(Button button)
{
    return (TextStyle){.face = button.kind == BUTTON_PRIMARY ? FACE_BOLD : FACE_MEDIUM};
}

static float content_width(Ui *ui, Button button)
{
    float width = button.label ? label_width(ui->list, button.label, button_style(button)) : 0;
    width += button.icon != ICON_NONE ? (float)(ICON_SIZE + (button.label ? ICON_GAP : 0)) : 0;
    return button.trailing != ICON_NONE ? width + ICON_SIZE + SPACE_SMALL : width;
}

float ui_button_width(Ui *ui, Button button)
{
    float padding = button.label ? BUTTON_PADDING : SPACE;
    return fmaxf(ceilf(content_width(ui, button)) + 2 * padding, CONTROL_HEIGHT);
}

static void draw_button_content(Ui *ui, Rect rect, Button button, Rgba ink)
{
    float room = rect.width - 2 * SPACE_SMALL;
    if (button.icon != ICON_NONE && content_width(ui, button) > room) {
        button.label = NULL;
    }
    TextStyle style = button_style(button);
    style.colour = ink;
    float width = content_width(ui, button);
    if (width > room && button.trailing == ICON_NONE) {
        style.size = fmaxf(10, floorf(TEXT_BODY * room / width));
        style.align = ALIGN_CENTRE;
    }
    Rect content = rect_centred(rect, button.label ? fminf(width, room) : width, rect.height);
    if (button.icon != ICON_NONE) {
        draw_icon(ui->list, button.icon, rect_centre(rect_cut_left(&content, ICON_SIZE)), ICON_SIZE,
                  ink);
        rect_cut_left(&content, button.label ? ICON_GAP : 0);
    }
    if (button.trailing != ICON_NONE) {
        draw_icon(ui->list, button.trailing, rect_centre(rect_cut_right(&content, ICON_SIZE)),
                  ICON_SIZE - 2, ink);
    }
    if (button.label) {
        draw_label(ui->list, content, button.label, style);
    }
    if (button.key) {
        draw_label(ui->list, (Rect){rect.x, rect.y + 2, rect.width - SPACE_SMALL, 11}, button.key,
                   (TextStyle){9, FACE_MEDIUM, rgba_fade(ink, 0.55F), ALIGN_RIGHT, false});
    }
}

bool ui_button(Ui *ui, const char *id, Rect rect, Button button)
{
    Response response = ui_sense(ui, id, rect, button.disabled ? SENSE_DISABLED : SENSE_FOCUS);
    if (!draw_visible(ui->list, rect)) {
        return response.clicked;
    }
    Coat coat = button_coat(ui->theme, button, response);
    float radius = fminf(CONTROL_RADIUS, rect.height / 4);
    draw_rect(ui->list, rect, radius, coat.fill);
    draw_button_content(ui, rect, button, coat.ink);
    if (response.focused) {
        ui_focus_ring(ui, rect, radius);
    }
    bool cut = button.label && content_width(ui, button) > rect.width - 2 * SPACE_SMALL;
    ui_tooltip(ui, !button.tooltip && cut ? button.label : button.tooltip);
    return response.clicked;
}

bool ui_toggle(Ui *ui, const char *id, Rect rect, const char *label, bool *on)
{
    const Theme *theme = ui->theme;
    Response response = ui_sense(ui, id, rect, SENSE_FOCUS);
    *on = *on != response.clicked;
    float travel = ui_ease(ui, id, *on ? 1 : 0);
    Rect track = rect_centred(rect_cut_right(&rect, SWITCH_WIDTH), SWITCH_WIDTH, SWITCH_HEIGHT);
    track.x = roundf(track.x);
    track.y = roundf(track.y);
    Rgba off = rgba_mix(theme->control_hover, theme->text_faint, response.hovered ? 0.6F : 0.3F);
    float radius = SWITCH_HEIGHT / 2.0F;
    draw_rect(ui->list, track, radius,
              rgba_mix(off, response.hovered ? theme->accent_hover : theme->accent, travel));
    draw_circle(
        ui->list,
        (Spot){track.x + radius + travel * (SWITCH_WIDTH - SWITCH_HEIGHT), track.y + radius},
        radius - 3, theme->on_accent);
    rect_cut_right(&rect, SPACE);
    draw_label(ui->list, rect, label ? label : "", (TextStyle){.colour = theme->text});
    if (response.focused) {
        ui_focus_ring(ui, track, radius);
    }
    return response.clicked;
}

bool ui_swatch(Ui *ui, const char *id, Rect rect, Rgba colour, const char *text, bool selected)
{
    Response response = ui_sense(ui, id, rect, SENSE_FOCUS);
    Rect patch = selected ? rect_inset(rect, 4, 4) : rect;
    float radius = selected ? CONTROL_RADIUS - 4 : CONTROL_RADIUS;
    draw_rect(ui->list, patch, radius, colour);
    draw_outline(ui->list, rect, CONTROL_RADIUS, selected || response.hovered ? 2 : 1,
                 rgba_fade(ui->theme->text, selected ? 1 : (response.hovered ? 0.6F : 0.16F)));
    if (text) {
        draw_label(ui->list, patch, text,
                   (TextStyle){TEXT_SMALL, FACE_BOLD, rgba_ink(colour), ALIGN_CENTRE, false});
    }
    if (response.focused) {
        ui_focus_ring(ui, rect, CONTROL_RADIUS);
    }
    return response.clicked;
}

float ui_keycap(Ui *ui, Rect rect, const char *name)
{
    enum { CAP_HEIGHT = 22 };
    TextStyle style = {TEXT_SMALL, FACE_MEDIUM, ui->theme->text, ALIGN_CENTRE, false};
    float width = fmaxf(CAP_HEIGHT, ceilf(label_width(ui->list, name, style)) + 12);
    Rect cap = rect_centred(rect_cut_left(&rect, width), width, CAP_HEIGHT);
    draw_rect(ui->list, cap, 5, ui->theme->control);
    draw_outline(ui->list, cap, 5, 1, ui->theme->control_hover);
    draw_label(ui->list, cap, name, style);
    return width;
}
