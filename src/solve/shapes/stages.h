/* The table method: the path to the home shape, then one loop for each column. */
#ifndef CUBESIFT_SHAPES_STAGES_H
#define CUBESIFT_SHAPES_STAGES_H

#include "solve/shapes/effort.h"
#include "solve/shapes/loop_words.h"
#include "solve/shapes/space.h"

/* Keeps the `width` most promising choices of words from column to column, and offers the result
 * to `effort` with its stages. Unless cancelled, it always leaves `effort` with an answer. Returns
 * false if a wider beam would change nothing, or would be too large. */
bool shape_stages_search(const LoopWords *words, const Origin *origin, size_t width,
                         ShapeEffort *effort);

/* Makes the best answer a single stage that brings every pivot home. */
void shape_stages_make_one(const LoopWords *words, Solution *solution);

#endif
