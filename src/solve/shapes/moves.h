/* The single moves that answers may use on a puzzle with rules. */
#ifndef CUBESIFT_SHAPES_MOVES_H
#define CUBESIFT_SHAPES_MOVES_H

#include "solve/solver.h"

typedef struct ShapeLetter {
    Step step; /* in the puzzle's moves */
    uint32_t cost;
    uint32_t inverse;
    uint32_t family; /* the powers of one allowed move are a family; a slide is one by itself */
    Perm *perm;      /* NULL for a slide, which does something else in each shape */
} ShapeLetter;

/* Has every power in either metric, since a power can be legal where its single steps are not. */
typedef struct ShapeMoves {
    const Puzzle *puzzle;
    Metric metric;
    ShapeLetter *letters;
    size_t count, capacity;
    bool complete; /* false if a move's order was too great to list every power */
    bool *movable; /* by place: false if no letter ever moves it */
} ShapeMoves;

/* `allowed` is as SolverOptions.moves. */
ShapeMoves *shape_moves_new(const Puzzle *puzzle, const Word *allowed, Metric metric);
void shape_moves_free(ShapeMoves *moves);

/* The word must be merged, so that its slides are single. */
size_t shape_moves_cost(const ShapeMoves *moves, const Word *word);

/* False if the position differs from the pattern at a place that nothing moves. */
bool shape_moves_can_match(const ShapeMoves *moves, const Position *position,
                           const Position *pattern);

/* True if the second letter, made after the first, merges with it or undoes it. */
bool shape_moves_merge(const ShapeMoves *moves, size_t first, size_t second);

/* What the letter does in this shape, or NULL if it is blocked. The result may be `scratch`. */
const Perm *shape_moves_try(const ShapeMoves *moves, size_t letter, const Label *shape,
                            Perm *scratch);

#endif
