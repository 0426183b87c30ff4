/* The panels for studying a puzzle. */
#ifndef CUBESIFT_STUDY_STUDY_H
#define CUBESIFT_STUDY_STUDY_H

#include "gui/panels/panel.h"

const Panel *lesson_panel(void); /* the table */
const Panel *editor_panel(void); /* paints a position */
const Panel *goal_panel(void);   /* the goal, and which moves may be used */

#endif
