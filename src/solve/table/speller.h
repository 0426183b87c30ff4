/* Joining merged words quickly. Only steps near the seam can merge, and masks tell when none do. */
#ifndef CUBESIFT_TABLE_SPELLER_H
#define CUBESIFT_TABLE_SPELLER_H

#include "group/generators.h"

/* A set of generators, each as bit (number % 32). Past 32 generators it may hold too many. */
typedef uint32_t MoveSet;

typedef struct Speller {
    const Generators *generators;
    Metric metric;
    MoveSet *commuting; /* by generator: the others that commute with it */
} Speller;

/* A merged word that is stored elsewhere. */
typedef struct Spelling {
    const Step *steps;
    uint32_t length;
    uint32_t cost;
    MoveSet heads, tails; /* the generators that could be written first, and last */
} Spelling;

Speller speller_new(const Generators *generators, Metric metric);
void speller_free(Speller *speller);

/* Costs stop at SPELLING_MOST, so that a few may be added without overflow. */
enum { SPELLING_MOST = 1 << 28 };
Spelling speller_describe(const Speller *speller, const Step *steps, size_t length);

/* Appends a merged word to another, as generators_append() would. Returns a measure of the work. */
size_t speller_join(const Speller *speller, Word *word, const Step *steps, size_t length);

enum { ENDING_STEPS = 7 };

/* The last few steps of a merged word. A zeroed Ending is empty. */
typedef struct Ending {
    Step steps[ENDING_STEPS];
    uint32_t length;
    MoveSet tails;
} Ending;

/* What merging takes off the cost when a word follows an ending; never more than the truth. */
uint32_t speller_saving(const Speller *speller, const Ending *ending, const Spelling *word);

/* The ending once the word has followed. `result` must be another than `ending`. */
void speller_follow(const Speller *speller, const Ending *ending, const Spelling *word,
                    Ending *result);

#endif
