/* What one filled box holds, and a word for it. */
#ifndef CUBESIFT_STUDY_LOOKUP_H
#define CUBESIFT_STUDY_LOOKUP_H

#include "session/study/errand.h"

typedef struct Entry {
    Box box;
    Position *goal;
    Perm *perm;
    Word word;
} Entry;

/* The errand's answer will be an Entry. `held` is what the box holds, if it is in a table of our
 * own; NULL asks for the shortest known member of that box in the solver's table. */
void lookup_start(Errand *errand, Session *session, Box box, const Perm *held);

#endif
