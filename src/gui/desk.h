/* What the parts of the window share. */
#ifndef CUBESIFT_GUI_DESK_H
#define CUBESIFT_GUI_DESK_H

#include "gui/export/export.h"
#include "gui/panels/panel.h"
#include "gui/panels/picker.h"
#include "gui/panels/picker_files.h"
#include "gui/widgets/editing.h"
#include "session/keyboard.h"
#include "session/sequence.h"
#include "session/settings.h"

/* What the side of the window shows. The first four are its tabs. */
typedef enum Page {
    PAGE_TABLE,
    PAGE_FOLLOW,
    PAGE_TIMER,
    PAGE_GOAL,
    PAGE_EDITOR,
    PAGE_SETTINGS,
    PAGE_COUNT
} Page;

typedef struct Side {
    Page tab, open;
    bool settings;
    const Panel *panels[PAGE_COUNT]; /* NULL for the pages that are drawn from the desk itself */
    void *states[PAGE_COUNT];
    size_t colour; /* the one being customised, or SIZE_MAX */
} Side;

/* The text field, and what its text was last found to mean. */
typedef struct Typing {
    Field field;
    bool shown;      /* although there is a timeline */
    TaskId task;     /* 0 once the text has been read */
    uint64_t solver; /* the revision that it was read for */
    Sequence sequence;
    Error error;
    bool understood;
} Typing;

/* Where the timeline's moves lie, worked out once for each word and width. */
typedef struct Strip {
    Rect *chips;
    uint64_t revision;
    float width, height;
    size_t revealed; /* the move that was last scrolled to */
} Strip;

typedef enum Errand { ERRAND_OPEN, ERRAND_SAVE, ERRAND_PICTURE, ERRAND_ANIMATION } Errand;

typedef struct Files {
    Picker *picker;
    FileBrowser *browser;
    Errand errand; /* why the browser is open */
    bool menu;
    Rect menu_anchor;
    Export *export;
    Subject *export_subject;
    char *export_path;
} Files;

typedef struct Desk {
    Surface *surface;
    Ui *ui;
    Session *session;
    PanelContext context;

    Settings settings;
    Schemes schemes;
    Keymaps keymaps;
    size_t scheme, keymap;
    bool scheme_edited; /* and not yet saved */

    /* These are made afresh for each puzzle, which `subject` keeps alive for them. */
    Subject *subject;
    Viewport *view, *net; /* a flat puzzle has no net */
    Keyboard keyboard;
    Decoration *decorations;

    Step arrow;  /* that a page wants shown in this pass */
    Scene scene; /* as it was drawn in this pass */
    Side side;
    Typing typing;
    Strip strip;
    Files files;
    bool help, closing;
} Desk;

void desk_choose_keymap(Desk *desk, size_t index);
void desk_choose_tab(Desk *desk, Page tab);

void desk_solve(Desk *desk);
void desk_toggle_editor(Desk *desk);
void desk_toggle_playback(Desk *desk);
void desk_copy(Desk *desk);
void desk_copy_text(Desk *desk, const char *text, const char *what);
void desk_set_text(Desk *desk, const char *text); /* of the text field */
void desk_paste(Desk *desk);
void desk_type(Desk *desk); /* goes to the text field */

const char *desk_step_name(Desk *desk, Step step);      /* lasts for this pass */
const char *desk_moves_label(Desk *desk, size_t count); /* "1 move", "1,024 moves" */

#endif
