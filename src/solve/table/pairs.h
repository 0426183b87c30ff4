/* The pair terms of the model: which places' colours go together in the samples. */
#ifndef CUBESIFT_TABLE_PAIRS_H
#define CUBESIFT_TABLE_PAIRS_H

#include "solve/table/pools.h"

/* The samples' colours at one open place. */
typedef struct SampleRow {
    uint16_t place;
    uint16_t colour_count;
    uint8_t *colours;
    uint64_t *wrong; /* a bit for each sample: it is not the goal's colour */
    uint32_t wrong_count;
    uint32_t counts[BYTE_SPAN]; /* by colour */
    uint8_t costs[BYTE_SPAN];   /* likewise: its single term */
    bool telling;               /* that term is worth scoring */
} SampleRow;

/* The terms of all columns so far. */
typedef struct PairList {
    size_t sample_count;
    unsigned threads;
    float *entropies; /* n ln n, up to the sample count */
    PairTerm *terms;
    size_t count, room;
    int8_t *costs;
    size_t cost_count, cost_room;
} PairList;

PairList pairs_new(size_t sample_count, unsigned threads);
void pairs_free(PairList *list);

/* Adds a term for each edge of the spanning forest with the most mutual information. */
void pairs_learn(PairList *list, const SampleRow *rows, size_t row_count);

#endif
