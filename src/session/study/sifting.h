/* A sift, recorded so that it can be stepped through. */
#ifndef CUBESIFT_STUDY_SIFTING_H
#define CUBESIFT_STUDY_SIFTING_H

#include "group/table.h"
#include "puzzle/position.h"

/* A zeroed Sifting is empty. */
typedef struct Sifting {
    Perm *perm;
    Box *boxes; /* those that it met, in order */
    size_t count;
    bool stuck; /* the last of them was empty */
} Sifting;

Sifting sifting_record(const Table *table, const Perm *perm);
void sifting_free(Sifting *sifting);

/* The remainder on reaching the box at `index`, to free. `position`, which shows the sifted
 * permutation, is made to show the remainder. `table` may have been fed since the recording. */
Perm *sifting_remainder(const Sifting *sifting, const Table *table, size_t index,
                        Position *position);

#endif
