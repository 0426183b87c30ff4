/* A position drawn in a terminal. */
#ifndef CUBESIFT_CLI_NET_H
#define CUBESIFT_CLI_NET_H

#include "puzzle/position.h"

/* Without colour only a cube's net can be drawn, in letters. */
void net_write(const Puzzle *puzzle, const Position *position, bool colour, int width, Text *text);

#endif
