/* `cubesift render`. */
#ifndef CUBESIFT_EXPORT_COMMAND_H
#define CUBESIFT_EXPORT_COMMAND_H

#include "base/error.h"

typedef struct Launch Launch; /* session/launch.h */

/* Loads the puzzle, reads the position, solves it for a GIF, and writes the file. Needs no display,
 * and starts and stops SDL itself. */
bool render_command(const Launch *launch, Error *error);

#endif
