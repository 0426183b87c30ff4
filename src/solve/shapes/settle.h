/* From a position that is not at rest to the first ones that are. */
#ifndef CUBESIFT_SHAPES_SETTLE_H
#define CUBESIFT_SHAPES_SETTLE_H

#include "solve/shapes/moves.h"

typedef struct Settled {
    Word word;
    Position *position;
} Settled;

typedef struct Settling {
    Settled *ways; /* the shortest first */
    size_t count;
} Settling;

/* Lists each position at rest that can be reached without passing another, with a shortest word.
 * For a position at rest, that is itself. Fails if there is none, or if there are too many. */
bool settle(const ShapeMoves *moves, const Position *start, Settling *settling, Error *error);
void settling_free(Settling *settling);

#endif
