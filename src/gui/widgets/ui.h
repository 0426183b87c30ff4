/* The immediate-mode toolkit: events go in and a draw list comes out. A program's loop is
 *
 *     wait for an event for at most ui_idle_seconds(), and ui_feed() every event;
 *     do {
 *         ui_begin(); the panels; shortcuts from ui_take_key(); ui_end();
 *     } while (ui_pending());
 *     surface_present(surface, ui_list());
 *
 * A pass sees at most one click or key, so none is lost or reordered however fast they come.
 *
 * Every widget has an id that is unique and the same in each pass. If $CUBESIFT_WIDGETS names a
 * file, it is replaced whenever the widgets change, with a line for each visible one:
 * "X Y WIDTH HEIGHT STATE ID", in window coordinates; STATE is enabled, disabled or focused. */
#ifndef CUBESIFT_WIDGETS_UI_H
#define CUBESIFT_WIDGETS_UI_H

#include "base/error.h"
#include "base/text.h"
#include "gui/widgets/frame.h"
#include "gui/widgets/icon.h"
#include "gui/widgets/label.h"

#include <SDL_events.h>

typedef struct Ui Ui;

Ui *ui_new(Error *error); /* fails if the system has no font */
void ui_free(Ui *ui);

void ui_feed(Ui *ui, const SDL_Event *event); /* ignores all but the pointer, keys and text */

/* `now` is as clock_now(). Returns the whole window. */
Rect ui_begin(Ui *ui, Extent extent, const Theme *theme, double now);
void ui_end(Ui *ui);
bool ui_pending(const Ui *ui); /* another pass is due before anything is shown */

/* Until the toolkit next needs a frame: 0 while it animates, negative at rest. */
double ui_idle_seconds(const Ui *ui);
void ui_wake_in(Ui *ui, double seconds); /* asks for a frame; lasts for this pass */

DrawList *ui_list(Ui *ui);
const Theme *ui_theme(const Ui *ui);
double ui_now(const Ui *ui);
Rect ui_window(const Ui *ui);
Extent ui_extent(const Ui *ui);

/* A string that lasts until the next ui_begin(), for ids and labels. */
const char *ui_format(Ui *ui, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *ui_keep(Ui *ui, Text *text); /* likewise; empties `text` */

/* A value kept under `id` that glides to `target` in about an eighth of a second. */
float ui_ease(Ui *ui, const char *id, float target);

/* Keys. Tab moves the focus and Esc drops it; a click focuses nothing but a text field, so that
 * Space and Enter stay free for shortcuts. */
enum { KEY_SHIFT = 1, KEY_CONTROL = 2, KEY_ALT = 4 };

typedef struct Key {
    SDL_Keycode code;      /* SDLK_KP_ENTER comes as SDLK_RETURN */
    SDL_Scancode scancode; /* for key maps that go by position */
    unsigned modifiers;
    bool repeat;
} Key;

/* The key of this pass, if no widget has used it; none while a dialog or menu is open. */
bool ui_take_key(Ui *ui, Key *key);

/* Takes the key only if it is exactly this one. It works inside the dialog that is open. */
bool ui_shortcut(Ui *ui, SDL_Keycode code, unsigned modifiers);

/* The key of this pass, left in place. NULL if there is none, or from behind a dialog. */
const Key *ui_peek_key(const Ui *ui);
unsigned ui_modifiers(const Ui *ui);

void ui_focus(Ui *ui, const char *id); /* NULL drops the focus */
bool ui_has_focus(const Ui *ui, const char *id);

/* For widgets of your own. Where two overlap, the later gets the pointer. */
enum {
    SENSE_FOCUS = 1,    /* Tab stops here, and Space or Enter clicks */
    SENSE_DISABLED = 2, /* only `hovered` is reported */
    SENSE_WHEEL = 4,    /* takes the wheel from the scroll area around it */
    SENSE_ANY_BUTTON = 8,
    SENSE_EVERY_MOVE = 32,   /* a quick drag comes in short steps, as a brush needs */
    SENSE_NO_CLICK_KEYS = 16 /* with the focus, it leaves Space and Enter alone */
};

typedef struct Response {
    bool hovered, focused;
    bool pressed, held, released; /* the button went down here; is still down; came up */
    bool clicked;                 /* released over it, or Space or Enter */
    bool twice;                   /* the press or click is the second of a double click */
    bool secondary;               /* with SENSE_ANY_BUTTON: the button is not the left one */
    Spot pointer, origin;         /* now, and where the button went down */
    float wheel;                  /* notches, positive away from the user */
} Response;

Response ui_sense(Ui *ui, const char *id, Rect rect, unsigned flags);
void ui_focus_ring(Ui *ui, Rect rect, float radius);

/* Lists a rectangle in $CUBESIFT_WIDGETS, and nothing else. */
void ui_publish(Ui *ui, const char *id, Rect rect);
bool ui_is_publishing(const Ui *ui);

/* Explains the widget sensed last, once the pointer or the focus has rested on it. */
void ui_tooltip(Ui *ui, const char *text);

void ui_set_cursor(Ui *ui, Cursor cursor); /* for this pass */

#endif
