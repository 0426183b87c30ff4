/* The panel that is open while a position is being painted. */
#include "base/memory.h"
#include "gui/panels/study/easel.h"
#include "gui/panels/study/study.h"

#include <stdlib.h>

static void *create(Session *session)
{
    Easel *easel = mem_alloc(1, sizeof *easel);
    *easel = (Easel){.editor = editor_new(session, PURPOSE_POSITION),
                     .purpose = PURPOSE_POSITION,
                     .id = "editor"};
    return easel;
}

static void destroy(void *state)
{
    Easel *easel = state;
    editor_free(easel->editor);
    free(easel);
}

static void opened(void *state, PanelContext *context, bool open)
{
    Easel *easel = state;
    if (open) {
        editor_open(easel->editor);
        ui_focus(context->ui, NULL);
        session_dismiss(context->session);
    }
}

static void show(void *state, PanelContext *context, Rect area)
{
    const EaselEvent event = easel_show(state, context, area);
    if (event != EASEL_OPEN) {
        session_set_editing(context->session, false);
        ui_wake_in(context->ui, 0);
    }
}

static void keys(void *state, PanelContext *context)
{
    if (ui_shortcut(context->ui, SDLK_ESCAPE, 0)) {
        session_set_editing(context->session, false);
    }
    easel_keys(state, context);
}

static void decorate(void *state, PanelContext *context, Overlay *overlay)
{
    (void)context;
    easel_decorate(state, overlay);
}

static void touch(void *state, PanelContext *context, ViewEvent event)
{
    easel_touch(state, context, event);
}

/* The editor starts the solve itself, once its check of the last sticker is over. */
static bool commit(void *state, PanelContext *context)
{
    Easel *easel = state;
    editor_finish(easel->editor, FINISH_SOLVE);
    ui_wake_in(context->ui, 0);
    return false;
}

const Panel *editor_panel(void)
{
    static const Panel panel = {.create = create,
                                .destroy = destroy,
                                .opened = opened,
                                .show = show,
                                .decorate = decorate,
                                .touch = touch,
                                .commit = commit,
                                .keys = keys};
    return &panel;
}
