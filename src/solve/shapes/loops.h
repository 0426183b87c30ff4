/* The group of the loops at a graph's home shape. */
#ifndef CUBESIFT_SHAPES_LOOPS_H
#define CUBESIFT_SHAPES_LOOPS_H

#include "group/group.h"
#include "solve/shapes/graph.h"

typedef struct Loops {
    ShapeGraph *graph;
    Group *group; /* made by a few short loops; every other loop has been sifted through it */
    Word *words;  /* by generator of the group */
    size_t count;
} Loops;

Loops *loops_new(const ShapeMoves *moves, const Label *home, size_t memory, Job *job, Error *error);
void loops_free(Loops *loops);

#endif
