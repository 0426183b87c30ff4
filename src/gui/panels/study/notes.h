/* The card under the table: a close-up of one column, and the slide's words. */
#ifndef CUBESIFT_STUDY_NOTES_H
#define CUBESIFT_STUDY_NOTES_H

#include "gui/panels/panel.h"
#include "session/study/slide.h"

/* It depends on the panel's size alone, so that the table never moves under the pointer. */
float notes_height(Rect panel);

/* `box` is the one being discussed, or NULL. */
void notes_draw(PanelContext *context, Rect rect, const Slide *slide, const Box *box);

#endif
