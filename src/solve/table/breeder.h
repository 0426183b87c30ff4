/* Multiplying words, and offering them to a depot. */
#ifndef CUBESIFT_TABLE_BREEDER_H
#define CUBESIFT_TABLE_BREEDER_H

#include "base/random.h"
#include "solve/table/letters.h"
#include "solve/table/litter.h"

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

/* Room for cells. The first two hold products, and the next two belong to calls below. */
typedef enum Scratch {
    SCRATCH_PRODUCT,
    SCRATCH_OTHER,
    SCRATCH_INVERSE,
    SCRATCH_TAG,
    SCRATCH_REST,
    SCRATCH_COUNT
} Scratch;

Cells *breeder_scratch(const Breeder *breeder, Scratch which);
void breeder_multiply(Breeder *breeder, Cells *result, const Cells *first, const Cells *second);
Element breeder_describe(const Breeder *breeder, const Step *steps, size_t length,
                         const Cells *cells);
Element breeder_invert(Breeder *breeder, const Element *element); /* valid until the next call */

const Element *breeder_random_letter(Breeder *breeder);
const Shelf *breeder_random_shelf(Breeder *breeder, size_t column); /* NULL if it has none */

/* Adds the factors' product to the litter if the depot would take it. */
void breeder_offer(Breeder *breeder, const Element *const *factors, size_t count);

/* The same where the product's cells are known. */
void breeder_consider(Breeder *breeder, const Cells *cells, const Element *const *factors,
                      size_t count);

#endif
