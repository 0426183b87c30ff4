/* Follows every sticker through a word that is being played. */
#ifndef CUBESIFT_STUDY_TRACE_H
#define CUBESIFT_STUDY_TRACE_H

#include "group/table.h"
#include "session/playback.h"

/* A zeroed Trace is empty. */
typedef struct Trace {
    Word word;
    Word *stage_words;
    Point *pivots;      /* of all the stages, end to end */
    size_t *pivot_ends; /* by stage */
    size_t stage_count;

    Position *end;
    Box *boxes;   /* by pivot: the box that its stage undoes */
    Perm *origin; /* the sticker that ends at place i starts at origin->to[i] */

    size_t index;       /* of the moves made so far */
    Position *position; /* after those */
    Perm *place_of;     /* as `origin`, after those */
} Trace;

/* Copies what it needs, which is quick. trace_work_out() does the rest, on any thread; `table` may
 * be NULL if there are no stages. */
void trace_init(Trace *trace, const Playback *playback);
void trace_work_out(Trace *trace, const Puzzle *puzzle, const Table *table);
void trace_free(Trace *trace);

/* Goes to `shown`, the position before or after the move at `index`. False if it is neither. */
bool trace_seek(Trace *trace, const Puzzle *puzzle, size_t index, const Position *shown);

#endif
