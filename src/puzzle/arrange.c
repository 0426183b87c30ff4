/* The layout of a puzzle that brings none. */
#include "puzzle/layout.h"

#include <math.h>

Layout *layout_automatic(const Puzzle *puzzle)
{
    const size_t columns = (size_t)ceil(sqrt((double)puzzle->reading_count));
    Layout *layout = layout_new(puzzle->sticker_count);
    for (size_t i = 0; i < puzzle->reading_count; i++) {
        const size_t row = i / columns;
        layout_put(layout, puzzle->reading[i], (FlatPoint){(float)(i % columns), (float)row},
                   SPOT_ROUND);
    }
    layout->labelled = true;
    layout_frame(layout);
    return layout;
}
