/* The toolkit's state, shared by its own files only. */
#ifndef CUBESIFT_WIDGETS_CONTEXT_H
#define CUBESIFT_WIDGETS_CONTEXT_H

#include "base/arena.h"
#include "base/text.h"
#include "gui/widgets/batch.h"
#include "gui/widgets/ui.h"

typedef uint64_t WidgetId; /* a hash of the id; 0 for none */

enum { SENSE_NO_POINTER = 64 }; /* it takes only the wheel */

typedef struct Widget {
    WidgetId id;
    Rect rect; /* the part in view */
    unsigned layer, flags;
} Widget;

typedef struct Widgets {
    Widget *items;
    size_t count, capacity;
} Widgets;

/* What a widget keeps between passes. */
typedef struct Memory {
    WidgetId id;
    uint64_t pass; /* in which it was last used; 0 if it is new */
    float values[4];
} Memory;

/* What happens in this pass. */
typedef struct Input {
    bool pressed, released, has_key;
    float wheel;
    Key key;
    char text[SDL_TEXTINPUTEVENT_TEXT_SIZE];
} Input;

/* A scroll area, dialog or popup that has begun and not ended. */
typedef struct Container {
    const char *id;
    Rect rect;
    float content_height, offset;
    bool scrolls, dismissed;
    unsigned layer_below;
} Container;

enum { CONTAINER_DEPTH = 16 };

struct Ui {
    DrawList *list;
    const Theme *theme;
    Rect window;
    Arena arena;
    uint64_t pass;
    double now, elapsed, wake;
    bool unsettled; /* this pass changed things, so another is due */

    SDL_Event *queue;
    size_t queue_start, queue_count, queue_capacity;
    Input input;
    Spot pointer, origin;
    unsigned modifiers;
    uint8_t button; /* that is down, or has just come up */
    bool twice;
    bool tracing;      /* the active widget wants every move */
    bool keys_lead;    /* a key was pressed since the pointer last moved */
    bool key_was_used; /* so the text that it types is dropped */

    Widgets widgets, previous;
    WidgetId hot, wheel_target, active, focus;
    WidgetId focus_behind; /* to go back to when the dialog closes */
    uint64_t focus_pass;   /* in which the focus last moved */
    bool focus_shown;      /* it was moved by a key, so it has a ring */

    /* Only the top layer of the last pass takes input. */
    unsigned top_layer, layer_count;
    Container containers[CONTAINER_DEPTH];
    size_t container_count;

    Widget last; /* sensed */
    WidgetId resting;
    double resting_since;

    Memory *memories;
    size_t memory_count, memory_capacity;

    char *publish_path;
    Text published, publishing;
};

WidgetId widget_id(const char *id);

/* The pointer lasts until the next call. */
Memory *ui_memory(Ui *ui, const char *id);

bool ui_takes_input(const Ui *ui); /* the layer being made is not behind a dialog */
void ui_use_key(Ui *ui);
void ui_step_focus(Ui *ui, bool forwards);

/* Fills ui->input from the queue. */
void input_advance(Ui *ui);

#endif
