/* The keys that no widget has used: commands, and moves through the key map. */
#ifndef CUBESIFT_GUI_SHORTCUTS_H
#define CUBESIFT_GUI_SHORTCUTS_H

#include "gui/desk.h"

void shortcuts_apply(Desk *desk);

#endif
