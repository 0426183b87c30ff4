/* Copying a depot into the flat arrays of the pools. */
#ifndef CUBESIFT_TABLE_FREEZE_H
#define CUBESIFT_TABLE_FREEZE_H

#include "solve/table/depot.h"
#include "solve/table/pools.h"

/* Makes the columns, boxes, words, steps and cells, and sets the pace. */
bool freeze_words(Pools *pools, const Depot *depot, Error *error);

/* Transposes the words over the places that the model scores, and sets `scored`, unless the pools
 * would then take more than `memory`. */
bool freeze_sheets(Pools *pools, size_t memory, Error *error);

/* A box's words lie on sheets of VECTOR_BYTES words. This is the stride of one with `word_count`.
 */
size_t freeze_stride(size_t word_count);

#endif
