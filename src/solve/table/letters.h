/* The alphabet as elements of a depot. */
#ifndef CUBESIFT_TABLE_LETTERS_H
#define CUBESIFT_TABLE_LETTERS_H

#include "solve/table/depot.h"

typedef struct Letters {
    Element *elements;
    size_t count;
    uint32_t *deepest; /* the letters, from the latest column to the earliest */
    size_t *fixing;    /* by column: how many of those fix all earlier pivots */
    uint32_t *first;   /* by generator: its first letter, and after the last one the count */
} Letters;

Letters letters_new(const Depot *depot);
void letters_free(Letters *letters);

const Element *letters_find(const Letters *letters, Step step); /* NULL if it is no letter */

#endif
