/* What the steps of one diagnosis share. */
#ifndef CUBESIFT_DIAGNOSIS_INQUIRY_H
#define CUBESIFT_DIAGNOSIS_INQUIRY_H

#include "puzzle/diagnosis/inventory.h"
#include "puzzle/position.h"

typedef struct Inquiry {
    const Puzzle *puzzle;
    const Inventory *inventory;
    const Position *position;
    const char *const *symbols;
    Label *solved; /* held in the way that suits the position best */
    Oracle oracle;
    size_t questions; /* how many more the oracle may be asked */

    Text reason, suggestion;
    bool *at_fault; /* by place */
    Label *mended;  /* or NULL */
} Inquiry;

/* False too if there is no oracle, or its questions are used up. */
bool inquiry_solvable(Inquiry *inquiry, const Label *colours);
void inquiry_blame(Inquiry *inquiry, const Kind *kind, size_t slot);

/* Reports wrong counts of colours, and pieces that do not exist or occur too often. */
void misfits_explain(Inquiry *inquiry);

/* Looks for the fewest stickers to repaint that give real pieces and a solvable position. */
void repaint_suggest(Inquiry *inquiry);

/* For a position of real pieces: looks for the twists, flips and swaps that make it solvable. */
bool reassembly_explain(Inquiry *inquiry);

#endif
