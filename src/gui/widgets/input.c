/* SDL's events, queued and handed to the passes one click or key at a time. */
#include "base/memory.h"
#include "gui/widgets/context.h"

#include <string.h>

enum { TRACE_STEP = 8 };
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
    ui->input.has_key = ui->keys_lead = true;
    ui->key_was_used = false;
    return true;
}

/* Returns true if the event must have a pass to itself. */
static bool read_event(Ui *ui, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_MOUSEMOTION:
        move_pointer(ui, event->motion.x, event->motion.y);
        ui->keys_lead = false;
        return false;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        return read_button(ui, &event->button);
    case SDL_MOUSEWHEEL:
        ui->input.wheel +=
            event->wheel.preciseY != 0 ? event->wheel.preciseY : (float)event->wheel.y;
        return false;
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

/* A mouse may report a thousand moves a second, so a run of them is one pass, as is a run of the
 * wheel. It ends before anything else, and after a short way if a brush is tracing it. */
static bool ends_run(const Ui *ui, Spot start, uint32_t next_type)
{
    if (ui->input.wheel != 0) {
        return next_type != SDL_MOUSEWHEEL;
    }
    float travel = ui->button != 0 ? spot_distance(start, ui->pointer) : 0;
    return travel > 0 && (next_type != SDL_MOUSEMOTION || (ui->tracing && travel >= TRACE_STEP));
}

static void read_queue(Ui *ui)
{
    Spot start = ui->pointer;
    while (ui->queue_start < ui->queue_count && !ui->unsettled &&
           !ends_run(ui, start, ui->queue[ui->queue_start].type)) {
        ui->unsettled = read_event(ui, &ui->queue[ui->queue_start++]);
    }
    if (ui->queue_start == ui->queue_count) {
        ui->queue_start = ui->queue_count = 0;
    }
    if (ends_run(ui, start, SDL_FIRSTEVENT)) {
        ui_wake_in(ui, 0); /* what a drag changes may be shown by a widget made before it */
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
    ui->unsettled = false;
    if (settled) {
        read_queue(ui);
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
