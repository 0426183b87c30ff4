/* The single moves that a search may make under a metric. */
#ifndef CUBESIFT_GROUP_ALPHABET_H
#define CUBESIFT_GROUP_ALPHABET_H

#include "group/generators.h"

typedef struct Letter {
    Step step;
    Perm *perm;
    uint32_t cost;    /* 1, except for a weighted generator in the quarter metric */
    uint32_t inverse; /* the letter that undoes it */
} Letter;

/* In the face metric every power of each generator, and in the quarter metric one step each way.
 * The letters of a generator are adjacent. A generator that moves nothing has none. */
typedef struct Alphabet {
    Letter *letters;
    size_t count;
    Metric metric;
    bool complete; /* false if a generator's order was too great to list every power */
} Alphabet;

Alphabet *alphabet_new(const Generators *generators, Metric metric);
void alphabet_free(Alphabet *alphabet);

#endif
