/* The moves that answers may use, as generators. For puzzles without rules. */
#ifndef CUBESIFT_SOLVE_ALLOWED_H
#define CUBESIFT_SOLVE_ALLOWED_H

#include "puzzle/puzzle.h"

/* The `chosen` steps with positive powers and no repeats; if it is NULL, the puzzle's generators.
 */
Word allowed_steps(const Puzzle *puzzle, const Word *chosen);

/* One generator for each of those steps, weighing its quarter turns. */
Generators *allowed_generators(const Puzzle *puzzle, const Word *moves);

/* The length of a word in the puzzle's moves. */
size_t allowed_length(const Puzzle *puzzle, Metric metric, const Word *word);

#endif
