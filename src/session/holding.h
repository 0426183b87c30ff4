/* How to hold a real puzzle so that the names of the moves are right. */
#ifndef CUBESIFT_SESSION_HOLDING_H
#define CUBESIFT_SESSION_HOLDING_H

#include "base/text.h"
#include "puzzle/position.h"

/* Adds a sentence: by the centres if no generator moves them, else by one piece of `start`. */
void holding_describe(const Puzzle *puzzle, const Position *start, Text *text);

#endif
