/* The parts of the window. Each draws itself and acts on its widgets, once in every pass. */
#ifndef CUBESIFT_PANELS_PARTS_H
#define CUBESIFT_PANELS_PARTS_H

#include "gui/desk.h"

/* side.c: the main buttons, the tabs and the open page. */
void side_create(Desk *desk);
void side_destroy(Desk *desk);
void side_show(Desk *desk, Rect area);

/* moves.c: a button for each generator and its inverse. Cuts what it needs off the top of `rest`.
 */
void moves_show(Desk *desk, Rect *rest, float most_height);

/* Starts a scroll area whose bar lies in the page's margin, and returns where the content is. */
Rect page_scroll_begin(Desk *desk, const char *id, Rect area, float height);

void follow_show(Desk *desk, Rect area);
void timer_show(Desk *desk, Rect area);
void preferences_show(Desk *desk, Rect area);
void preferences_show_keymap(Desk *desk, Rect row);
void preferences_show_hidden_faces(Desk *desk, Rect *rest); /* cuts two rows off `rest` */

/* stage.c: the puzzle, its net, and what floats over them. */
void stage_show(Desk *desk, Rect area);
void header_show(Desk *desk, Rect area);

/* messages.c */
void messages_show_progress(Desk *desk, Rect *rest); /* cuts what it needs off the right */
void messages_show_notice(Desk *desk, Rect room);    /* at the bottom of it */

/* The room that a problem takes there. It stays until dismissed, so the puzzle keeps clear of it.
 */
float messages_problem_height(Desk *desk, Rect room);
bool messages_cancel(Desk *desk); /* stops the work whose progress is shown, if any */

/* The bar under the puzzle holds one of these. */
void transport_show(Desk *desk, Rect area);
void strip_show(Desk *desk, Rect area); /* the transport's list of moves */
void entry_show(Desk *desk, Rect area);
void entry_free(Typing *typing);

/* files.c: the menu, the dialogs that it opens, and exports. */
void files_begin(Desk *desk, Errand errand);
void files_pick_puzzle(Desk *desk);
void files_show(Desk *desk);
void files_advance_export(Desk *desk);
void files_end_export(Desk *desk);

void help_show(Desk *desk);

#endif
