/* SDL's events, queued and handed to the passes one click or key at a time. */
#include "base/memory.h"
#include "gui/widgets/context.h"

#include <string.h>

static const Spot NOWHERE = {-1e6F, -1e6F};

void ui_feed(Ui *ui, const SDL_Event *event)
{
    bool left = event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE;
    bool pointer = event->type >= SDL_MOUSEMOTION && event->type <= SDL_MOUSEWHEEL;
    if (left || pointer || event->type == SDL_KEYDOWN || event->type == SDL_KEYUP ||
        event->type == SDL_TEXTINPUT) {
        ui->queue = mem_reserve(ui->queue, &ui->queue_capacity, ui->queue_count + 1, sizeof *event);
        ui->queue[ui->queue_count++] = *event;
    }
}

static void move_pointer(Ui *ui, int x, int y)
{
    float factor = ui->list->extent.density / ui->list->extent.scale;
    ui->pointer = (Spot){((float)x + 0.5F) * factor, ((float)y + 0.5F) * factor};
}

static bool read_button(Ui *ui, const SDL_MouseButtonEvent *event)
{
    bool down = event->type == SDL_MOUSEBUTTONDOWN;
    /* A second button is ignored while the first is down. */
    if (ui->button != event->button && (!down || ui->button != 0)) {
        return false;
    }
    move_pointer(ui, event->x, event->y);
    if (down) {
        ui->button = event->button;
        ui->origin = ui->pointer;
        ui->twice = event->clicks >= 2 && event->clicks % 2 == 0;
    }
    ui->input.pressed = down;
    ui->input.released = !down;
    return true;
}

static bool read_key(Ui *ui, const SDL_KeyboardEvent *event)
{
    unsigned held = event->keysym.mod;
    ui->modifiers = (held & KMOD_SHIFT ? KEY_SHIFT : 0U) |
                    (held & (KMOD_CTRL | KMOD_GUI) ? KEY_CONTROL : 0U) |
                    (held & KMOD_LALT ? KEY_ALT : 0U);
    SDL_Keycode code = event->keysym.sym;
    if (event->type == SDL_KEYUP || (code >= SDLK_LCTRL && code <= SDLK_RGUI)) {
        return false;
    }
    ui->input.key = (Key){code == SDLK_KP_ENTER ? SDLK_RETURN : code, event->keysym.scancode,
                          ui->modifiers, event->repeat != 0};
    ui->input.has_key = true;
    ui->key_was_used = false;
    return true;
}

/* Returns true if the event must have a pass to itself. */
static bool read_event(Ui *ui, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_MOUSEMOTION:
        move_pointer(ui, event->motion.x, event->motion.y);
        return ui->button != 0; /* a brush must meet every sticker on its way */
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        return read_button(ui, &event->button);
    case SDL_MOUSEWHEEL:
        ui->input.wheel = event->wheel.y != 0 ? (float)event->wheel.y : event->wheel.preciseY;
        return true;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        return read_key(ui, &event->key);
    case SDL_TEXTINPUT:
        if (!ui->key_was_used) {
            memcpy(ui->input.text, event->text.text, sizeof ui->input.text - 1);
        }
        ui->key_was_used = false;
        return ui->input.text[0] != '\0';
    default:
        if (ui->button == 0) {
            ui->pointer = NOWHERE;
        }
        return false;
    }
}

void input_advance(Ui *ui)
{
    if (ui->pass == 1) {
        ui->pointer = NOWHERE;
    }
    if (ui->input.released) {
        ui->button = 0;
        ui->active = 0;
    }
    /* A click or key may open or close things. The next must find the widgets where they then are,
     * so a pass with no input comes between. */
    bool settled = ui->pass > 1 && !ui->unsettled;
    ui->input = (Input){0};
    ui->again = false;
    while (settled && ui->queue_start < ui->queue_count && !ui->again) {
        ui->again = read_event(ui, &ui->queue[ui->queue_start++]);
    }
    ui->unsettled =
        ui->input.pressed || ui->input.released || ui->input.has_key || ui->input.text[0];
    if (ui->queue_start == ui->queue_count) {
        ui->queue_start = ui->queue_count = 0;
    }
}

bool ui_takes_input(const Ui *ui)
{
    return ui->list->layer >= ui->top_layer;
}

const Key *ui_peek_key(const Ui *ui)
{
    return ui->input.has_key && ui_takes_input(ui) ? &ui->input.key : NULL;
}

void ui_use_key(Ui *ui)
{
    ui->input.has_key = false;
    ui->key_was_used = true;
}

bool ui_take_key(Ui *ui, Key *key)
{
    if (!ui_peek_key(ui)) {
        return false;
    }
    *key = ui->input.key;
    ui_use_key(ui);
    return true;
}

bool ui_shortcut(Ui *ui, SDL_Keycode code, unsigned modifiers)
{
    const Key *key = ui_peek_key(ui);
    if (!key || key->code != code || key->modifiers != modifiers) {
        return false;
    }
    ui_use_key(ui);
    return true;
}

unsigned ui_modifiers(const Ui *ui)
{
    return ui->modifiers;
}
