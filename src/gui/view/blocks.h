/* Glued pieces, joined into single bodies to draw. */
#ifndef CUBESIFT_VIEW_BLOCKS_H
#define CUBESIFT_VIEW_BLOCKS_H

#include "gui/view/mesh.h"

/* A number that changes when the blocks lie differently. */
uint64_t blocks_key(const Puzzle *puzzle, const Position *position);

typedef struct Bodies {
    ModelPiece *items;
    size_t count;
    size_t *body_of; /* by the model's piece */
    Strap *straps;
    size_t strap_count;
} Bodies;

/* The model's pieces, with each convex block as one. It lives in the arena. */
Bodies blocks_join(const Puzzle *puzzle, const Position *position, Arena *arena);

bool same_place(Vector a, Vector b);

#endif
