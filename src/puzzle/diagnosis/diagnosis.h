/* Why a position cannot be solved, in a person's words. */
#ifndef CUBESIFT_DIAGNOSIS_DIAGNOSIS_H
#define CUBESIFT_DIAGNOSIS_DIAGNOSIS_H

#include "puzzle/position.h"

/* A zeroed Diagnosis is empty. */
typedef struct Diagnosis {
    char *reason;  /* "one corner is twisted. Turn any corner a third clockwise, in place" */
    Point *places; /* the stickers at fault, where they can be told */
    size_t place_count;
    Position *mended; /* a solvable position one small change away, or NULL */
    char *suggestion; /* that change in words, or NULL */
} Diagnosis;

/* Explains a complete position that `oracle` rejects. Always gives a reason. `symbols`, if given,
 * holds the user's own symbol for each colour, to be used in place of the colours' names. */
void diagnose(const Puzzle *puzzle, const Position *position, Oracle oracle,
              const char *const *symbols, Diagnosis *diagnosis);

/* Explains why a partly painted position cannot be finished with real pieces. Returns false,
 * leaving `diagnosis` empty, if it can. */
bool diagnose_partial(const Puzzle *puzzle, const Position *position, Diagnosis *diagnosis);
void diagnosis_free(Diagnosis *diagnosis);

/* Reads a complete position as a permutation, solvable or not: the sticker from place i is at place
 * to[i]. Whole pieces are kept together where they exist. NULL if a colour's count is wrong. */
Perm *diagnosis_perm(const Puzzle *puzzle, const Position *position);

#endif
