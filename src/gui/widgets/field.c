#include "gui/widgets/field.h"

#include "gui/widgets/context.h"

#include <SDL_clipboard.h>
#include <math.h>
#include <stdlib.h>

enum { FIELD_PADDING = 10, CARET_HEIGHT = 18 };

static float x_of(DrawList *list, const char *text, size_t offset, TextStyle style)
{
    float x = 0;
    size_t size = 0;
    for (size_t at = 0; at < offset && text[at]; at += size) {
        x += label_advance(list, text + at, style, &size);
    }
    return x;
}

static size_t offset_at(DrawList *list, const char *text, float x, TextStyle style)
{
    size_t at = 0;
    size_t size = 0;
    for (; text[at]; at += size) {
        float advance = label_advance(list, text + at, style, &size);
        if (x < advance / 2) {
            break;
        }
        x -= advance;
    }
    return at;
}

static bool copy(const Field *field)
{
    char *selection = field_selection(field);
    bool copied = *selection && SDL_SetClipboardText(selection) == 0;
    free(selection);
    return copied;
}

static bool paste(Field *field)
{
    char *text = SDL_GetClipboardText();
    bool changed = text && *text && field_insert(field, text);
    SDL_free(text);
    return changed;
}

/* These two return whether the key is the field's. */
static bool control_key(Field *field, Key key, bool *changed)
{
    switch (key.code) {
    case SDLK_a:
        field_select(field, 0, field->text.length);
        return true;
    case SDLK_c:
    case SDLK_INSERT:
        return copy(field);
    case SDLK_x:
        *changed = copy(field) && field_insert(field, "");
        return true;
    case SDLK_v:
        *changed = paste(field);
        return true;
    case SDLK_z:
        *changed = key.modifiers & KEY_SHIFT ? field_redo(field) : field_undo(field);
        return true;
    case SDLK_y:
        *changed = field_redo(field);
        return true;
    default:
        return false;
    }
}

static bool editing_key(Field *field, Key key, bool *changed)
{
    Reach reach = key.modifiers & KEY_CONTROL ? REACH_WORD : REACH_CHARACTER;
    bool shift = key.modifiers & KEY_SHIFT;
    switch (key.code) {
    case SDLK_LEFT:
    case SDLK_RIGHT:
        field_move(field, reach, key.code == SDLK_RIGHT, shift);
        return true;
    case SDLK_HOME:
    case SDLK_END:
        field_move(field, REACH_LINE, key.code == SDLK_END, shift);
        return true;
    case SDLK_BACKSPACE:
    case SDLK_DELETE:
        *changed = field_erase(field, reach, key.code == SDLK_DELETE);
        return true;
    default:
        if (key.code == SDLK_INSERT && shift) {
            *changed = paste(field);
            return true;
        }
        return key.modifiers & KEY_CONTROL && control_key(field, key, changed);
    }
}

static bool types_text(Key key)
{
    bool keypad = key.code >= SDLK_KP_DIVIDE && key.code <= SDLK_KP_PERIOD;
    bool printable = !(key.code & SDLK_SCANCODE_MASK) && key.code != SDLK_ESCAPE;
    return (printable || keypad) && !(key.modifiers & KEY_CONTROL);
}

static FieldEvent use_keys(Ui *ui, Field *field)
{
    if (ui_shortcut(ui, SDLK_RETURN, 0)) {
        return FIELD_ENTERED;
    }
    bool changed = false;
    const Key *key = ui_peek_key(ui);
    if (key && editing_key(field, *key, &changed)) {
        ui_use_key(ui);
    } else if (key && types_text(*key)) {
        ui->input.has_key = false; /* its text follows in a later pass */
    } else if (ui->input.text[0] && ui_takes_input(ui)) {
        changed = field_insert(field, ui->input.text);
    }
    return changed ? FIELD_CHANGED : FIELD_IDLE;
}

static void use_pointer(Ui *ui, Field *field, Response response, float left, TextStyle style)
{
    size_t offset = offset_at(ui->list, field_text(field), response.pointer.x - left, style);
    if (response.twice) {
        field_select_word(field, offset);
    } else {
        bool fresh = response.pressed && !(ui->modifiers & KEY_SHIFT);
        field_select(field, fresh ? offset : field->anchor, offset);
    }
}

static Rect span(DrawList *list, const char *text, Rect line, size_t from, size_t to,
                 TextStyle style)
{
    float a = x_of(list, text, from, style);
    float b = x_of(list, text, to, style);
    return (Rect){line.x + fminf(a, b), line.y, fabsf(b - a), line.height};
}

static void draw_contents(Ui *ui, Rect room, Field *field, FieldLook look, bool focused)
{
    DrawList *list = ui->list;
    const Theme *theme = ui->theme;
    TextStyle style = {.face = look.face, .colour = theme->text};
    const char *text = field_text(field);
    float width = label_width(list, text, style);
    float shown =
        x_of(list, text, look.invalid && !focused ? look.error_offset : field->caret, style);
    if (focused || look.invalid) {
        field->scroll = clamp(field->scroll, shown - room.width + 2 * SPACE, shown);
    }
    field->scroll = clamp(field->scroll, 0, width + 2 - room.width);
    Rect line = rect_centred(room, room.width, CARET_HEIGHT);
    line.x -= field->scroll;
    line.width = 2 * width + room.width;

    draw_push_clip(list, rect_inset(room, -2, 0));
    if (look.invalid) {
        Rect fault =
            span(list, text, line, look.error_offset, look.error_offset + look.error_length, style);
        fault.width = fmaxf(fault.width, 6);
        draw_rect(list, fault, 2, rgba_fade(theme->danger, 0.22F));
        draw_rect(list, (Rect){fault.x, fault.y + fault.height, fault.width, 2}, 0, theme->danger);
    }
    if (focused) {
        draw_rect(list, span(list, text, line, field->anchor, field->caret, style), 2,
                  rgba_fade(theme->accent, theme->light ? 0.28F : 0.55F));
        /* It does not blink, so that the window can rest. */
        draw_rect(list, (Rect){line.x + shown - 0.5F, line.y, 1.5F, line.height}, 0,
                  theme->accent_text);
    }
    draw_label(list, line, text, style);
    if (!*text && look.placeholder) {
        draw_label(list, rect_inset(room, 2, 0), look.placeholder,
                   (TextStyle){.colour = theme->text_faint});
    }
    draw_pop_clip(list);
}

FieldEvent ui_field(Ui *ui, const char *id, Rect rect, Field *field, FieldLook look)
{
    const Theme *theme = ui->theme;
    Response response = ui_sense(ui, id, rect, SENSE_FOCUS | SENSE_NO_CLICK_KEYS);
    Rect room = rect_inset(rect, FIELD_PADDING, 0);
    Rect icon = rect_cut_left(&room, look.icon != ICON_NONE ? ICON_SIZE + SPACE : 0);
    if (response.pressed) {
        ui_focus(ui, id);
    }
    if (response.held) {
        use_pointer(ui, field, response, room.x - field->scroll, (TextStyle){.face = look.face});
    }
    if (response.hovered || response.held) {
        ui_set_cursor(ui, CURSOR_TEXT);
    }
    FieldEvent event = response.focused ? use_keys(ui, field) : FIELD_IDLE;

    Rgba border = response.hovered ? theme->text_faint : theme->border;
    border = response.focused ? theme->accent_hover : border;
    draw_rect(ui->list, rect, CONTROL_RADIUS, theme->sunken);
    draw_outline(ui->list, rect, CONTROL_RADIUS, response.focused ? 1.5F : 1,
                 look.invalid ? theme->danger : border);
    draw_icon(ui->list, look.icon, rect_centre(rect_cut_left(&icon, ICON_SIZE)), ICON_SIZE - 1,
              theme->text_muted);
    draw_contents(ui, room, field, look, response.focused);
    return event;
}
