/* The position, and every change that led to it. */
#ifndef CUBESIFT_SESSION_HISTORY_H
#define CUBESIFT_SESSION_HISTORY_H

#include "puzzle/position.h"

/* One step of undo: perhaps a jump to another position, then moves. */
typedef struct Change {
    Position *before, *after; /* both NULL if there is no jump */
    Word moves;
} Change;

typedef struct History {
    const Puzzle *puzzle;
    Position *position;
    Change *changes;
    size_t count, capacity;
    size_t done; /* the changes from here on are undone */
} History;

void history_init(History *history, const Puzzle *puzzle, const Position *start); /* NULL: solved */
void history_free(History *history);

/* Jumps to `to` and makes `moves`, either of which may be NULL, and forgets what was undone and, in
 * a very long history, its oldest changes. False, changing nothing, if a move is blocked. */
bool history_add(History *history, const Position *to, const Word *moves);

/* Makes the last change's moves the first `length` of `word`, of which they must be a beginning. */
void history_amend(History *history, const Word *word, size_t length);

/* Each returns the change that it took back or made again, or NULL if there is none. */
const Change *history_undo(History *history);
const Change *history_redo(History *history);
void history_forget_undone(History *history);

/* The position before the first change, to free. */
Position *history_start(const History *history);

bool history_same_position(const Position *a, const Position *b);

#endif
