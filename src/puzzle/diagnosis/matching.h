/* Dealing one kind's pieces to its slots so that each agrees with what is painted there. */
#ifndef CUBESIFT_DIAGNOSIS_MATCHING_H
#define CUBESIFT_DIAGNOSIS_MATCHING_H

#include "puzzle/diagnosis/inventory.h"

typedef struct Matching {
    const Kind *kind;
    Stock stock;
    bool *fits;      /* [slot * stock.count + sort] */
    size_t *sort_of; /* by slot; SIZE_MAX if no piece is left for it */
    size_t *spare;   /* by sort: the pieces that found no slot */
    size_t unmatched;
} Matching;

/* Deals as many of the pieces of `solved` as can be. `colours` may have blanks. */
Matching matching_make(const Kind *kind, const Label *solved, const Label *colours);
void matching_free(Matching *matching);

/* Clears each entry of `fits` that no complete deal uses. Every slot must be matched. */
void matching_narrow(Matching *matching);

/* Sets to[i] for each sticker i of a dealt piece: its place in `colours`, if i is its place in
 * `solved`. Both are those that the matching was made from. */
void matching_locate(const Matching *matching, const Label *solved, const Label *colours,
                     Point *to);

/* Marks, by slot, those that some best deal leaves without a piece. The result is to free(). */
bool *matching_suspects(const Matching *matching);

#endif
