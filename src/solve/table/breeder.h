/* Making new words from those in the depot. */
#ifndef CUBESIFT_TABLE_BREEDER_H
#define CUBESIFT_TABLE_BREEDER_H

#include "base/random.h"
#include "solve/table/depot.h"

/* A longer power of a word would be no better than what sifting finds. */
enum { LONGEST_POWER = 20000 };

/* The alphabet as elements. */
typedef struct Letters {
    Element *elements;
    size_t count;
    uint32_t *deepest; /* the letters, from the latest column to the earliest */
    size_t *fixing;    /* by column: how many of those fix all earlier pivots */
    uint32_t *first;   /* by generator: its first letter, and after the last one the count */
} Letters;

Letters letters_new(const Depot *depot);
void letters_free(Letters *letters);

/* Words that the depot would take. Their cells and steps lie end to end, in the same order. */
typedef struct Litter {
    Element *elements;
    size_t count, room;
    uint8_t *contents;
    size_t bytes, byte_room;
    uint64_t work; /* spent on finding them, in tens of nanoseconds or so */
} Litter;

/* Hands the words to the depot, and empties the litter. */
void litter_admit(Litter *litter, Depot *depot);
void litter_free(Litter *litter);

/* One thread's means of making words. It only reads the depot. */
typedef struct Breeder {
    _Alignas(VECTOR_BYTES) const Depot *depot;
    const Letters *letters;
    Random random;
    Litter litter;
    Cells *scratch;
    Word word, inverse, rest;
} Breeder;

Breeder breeder_new(const Depot *depot, const Letters *letters);
void breeder_free(Breeder *breeder);

/* Each of these adds to the litter. */

void breeder_offer(Breeder *breeder, const Word *word, const Cells *cells);

/* The word's inverse, conjugates, commutators, and products with letters and other words. */
void breeder_breed(Breeder *breeder, const Element *element);

/* Those powers of a word that have prime order, which may move very few pieces. */
void breeder_powers(Breeder *breeder, const Word *word, const Cells *cells);

/* For each empty box of a column, the cheapest product of two best words that fills it. */
void breeder_spread(Breeder *breeder, size_t column);

/* What is left at each column when a random product of `factor_count` words is sifted. */
void breeder_sift(Breeder *breeder, size_t factor_count);

#endif
