/* The box that is pointed at: what it holds, a word for it, and playing that word. */
#ifndef CUBESIFT_STUDY_LOOKUP_H
#define CUBESIFT_STUDY_LOOKUP_H

#include "session/study/slide.h"

typedef enum Playing { PLAYING_NOTHING, PLAYING_SOON, PLAYING_NOW } Playing;

/* A zeroed Lookup is idle. It must not move once used, and must be cleared when the table changes.
 * `own` is the table being shown if that is not the solver's, whose boxes give the shortest member
 * that it knows. */
typedef struct Lookup {
    bool pointing;
    Box pointed;
    Errand errand;
    Box asked;

    Playing playing;
    bool undoing;
    Box played;
    uint64_t played_revision; /* of the session's playback */
} Lookup;

void lookup_clear(Lookup *lookup);

/* Asks for the pointed box to be played. False if it is empty, or holds the identity. */
bool lookup_play(Lookup *lookup, const Slide *slide, bool undo);

/* Returns true if it has just put a word on the session's timeline. */
bool lookup_update(Lookup *lookup, Session *session, const Table *own);

/* Makes the slide about the box that is pointed at or playing, if any. `trace` follows the
 * timeline, and may be NULL. */
void lookup_show(Lookup *lookup, Session *session, const Table *own, const Trace *trace,
                 Slide *slide);

#endif
