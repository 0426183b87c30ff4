/* How a panel plugs into the side of the window. One panel is open at a time. */
#ifndef CUBESIFT_PANELS_PANEL_H
#define CUBESIFT_PANELS_PANEL_H

#include "gui/view/viewport.h"
#include "session/session.h"

/* What a panel is given in each pass. Slow work goes through session_start_task(), and
 * session_revisions() tells when to throw away what was derived from the puzzle or the solver. */
typedef struct PanelContext {
    Ui *ui;
    Session *session;
    const Scheme *scheme;
    Viewport *view; /* the puzzle's own, for viewport_reveal(); replaced with the puzzle */
    bool numbers;   /* sticker numbers are shown. A panel may change it, and it is remembered */
    bool wide;      /* the panel has half the window. It may change this too */
    bool pointing;  /* the pointer is over the sticker at `pointed`, on the puzzle or its net */
    Point pointed;
} PanelContext;

/* What the open panel adds to the picture of the puzzle and its net. It starts afresh in each pass,
 * with the faults of session_diagnosis() marked. */
typedef struct Overlay {
    Decoration *decorations;  /* by place of session_shown(); a number left 0 may get its place's */
    const Position *position; /* to show in place of the session's, or NULL */
    const char *caption;      /* a sentence under the puzzle, or NULL */
    ViewMode mode;
    bool net; /* show the net, large, whatever the settings say */
} Overlay;

/* Only `create`, `destroy` and `show` are needed. The session outlives the panel. */
typedef struct Panel {
    void *(*create)(Session *session);
    void (*destroy)(void *state);

    /* It has just come into view, or left it. */
    void (*opened)(void *state, PanelContext *context, bool open);

    /* Draws and handles its widgets. `area` is padded, and is from 270 by 230 units up to about
     * half the window. */
    void (*show)(void *state, PanelContext *context, Rect area);
    void (*decorate)(void *state, PanelContext *context, Overlay *overlay);

    /* VIEW_CLICKED and VIEW_PAINTED, from the puzzle or its net. */
    void (*touch)(void *state, PanelContext *context, ViewEvent event);

    /* Solve was asked for while it is open. False holds that back. */
    bool (*commit)(void *state, PanelContext *context);

    /* After all widgets and before the shortcuts, so it may take keys: see ui_peek_key(). */
    void (*keys)(void *state, PanelContext *context);
} Panel;

#endif
