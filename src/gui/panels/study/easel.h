/* The controls of an Editor, which painting a position and painting a goal share. */
#ifndef CUBESIFT_STUDY_EASEL_H
#define CUBESIFT_STUDY_EASEL_H

#include "gui/panels/panel.h"
#include "session/study/editor.h"

typedef struct Easel {
    Editor *editor;
    Purpose purpose;
    const char *id; /* the start of its widgets' ids */
    bool typing;    /* the keyboard was used last, so its cursor matters more than a fault */
} Easel;

typedef enum EaselEvent { EASEL_OPEN, EASEL_CANCELLED, EASEL_FINISHED } EaselEvent;

/* The palette, the verdict and the buttons. */
EaselEvent easel_show(Easel *easel, PanelContext *context, Rect area);
void easel_keys(Easel *easel, PanelContext *context);
void easel_decorate(Easel *easel, Overlay *overlay);
void easel_touch(Easel *easel, PanelContext *context, ViewEvent event);

#endif
