/* The card that says how a painting stands, and offers the change that would mend it. */
#ifndef CUBESIFT_STUDY_VERDICT_H
#define CUBESIFT_STUDY_VERDICT_H

#include "gui/panels/study/easel.h"

float verdict_height(const Easel *easel, Ui *ui, float width);

/* It is published as "ID/good", "ID/faulty" or "ID/unfinished" once the check is over. */
void verdict_show(const Easel *easel, Ui *ui, Rect rect);

#endif
