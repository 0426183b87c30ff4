/* Words that one thread has found, which wait until the depot may change. */
#ifndef CUBESIFT_TABLE_LITTER_H
#define CUBESIFT_TABLE_LITTER_H

#include "solve/table/depot.h"

/* The words' cells and steps lie end to end, in their order. A zeroed Litter is empty. */
typedef struct Litter {
    Element *elements;
    size_t count, room;
    uint8_t *contents;
    size_t bytes, byte_room;
    uint64_t work; /* spent on finding them, in tens of nanoseconds or so */
} Litter;

void litter_add(Litter *litter, const Element *element, size_t cell_bytes);

/* Hands the words to the depot, and empties the litter. */
void litter_admit(Litter *litter, Depot *depot);
void litter_free(Litter *litter);

#endif
