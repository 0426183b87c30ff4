/* What the lesson shows at one moment: on the table, on the puzzle, and in words. */
#ifndef CUBESIFT_STUDY_SLIDE_H
#define CUBESIFT_STUDY_SLIDE_H

#include "session/study/building.h"

#include "session/study/survey.h"
#include "session/study/trace.h"

typedef enum Role {
    ROLE_NONE,
    ROLE_FIXED, /* whatever is done next leaves it where it was */
    ROLE_PIVOT,
    ROLE_HOME /* the place that the pivot's sticker is going to */
} Role;

typedef struct Slide {
    const Puzzle *puzzle;
    const Chart *chart; /* NULL while the table is being built, or if that failed */
    size_t feeds;       /* as chart_filled() takes it */

    /* The boxes met so far. Those from `lit` on are this step's. */
    const Box *trail;
    size_t trail_count, lit;
    bool stuck; /* the last of them is empty */

    Role *roles;        /* by place */
    Position *position; /* to show in place of the session's, or NULL */
    Text caption;       /* for the puzzle; may be empty */
    Text heading, explanation;
    Text cycles, word; /* of the permutation that is being discussed; either may be empty */
} Slide;

/* Starts a new slide. A zeroed Slide may be given. */
void slide_begin(Slide *slide, const Puzzle *puzzle);
void slide_free(Slide *slide);

/* Each of these fills in a slide that has its chart. */
void slide_at_rest(Slide *slide);

/* `stage` is the number of stages once the word is over. Roles are given only if `trace` has been
 * brought to the position that is shown. */
void slide_of_stage(Slide *slide, const Trace *trace, const Playback *playback, size_t stage,
                    bool in_step);

/* Step 0 is the verdict, and shows the position itself; the others count the boxes met. */
void slide_of_impossible(Slide *slide, const Findings *findings, size_t step);

/* Step 0 is the table after `feeds` feeds; the others count the boxes that the next one meets. */
void slide_of_building(Slide *slide, const Building *building, size_t feeds, size_t step);

/* These two go over a slide that is already filled in. `perm` and `word` are NULL until known. */
void slide_of_box(Slide *slide, Box box, const Perm *perm, const Word *word);
void slide_of_box_playing(Slide *slide, const Box *box, bool undoing, const Trace *trace);

#endif
