/* The two-phase search on the standard cube: what to try in which order, and when to stop. */
#ifndef CUBESIFT_CUBE_ROUNDS_H
#define CUBESIFT_CUBE_ROUNDS_H

#include "solve/cube/phases.h"
#include "solve/problem.h"

typedef struct CubeAnswer {
    uint8_t turns[CUBE_MAX_ANSWER];
    unsigned length;   /* above CUBE_MAX_ANSWER if there is none */
    unsigned at_least; /* equal to `length` once that is proven shortest */
} CubeAnswer;

/* Searches within the query's limits, whose starts it does not read. With `prove` it is content
 * only with the shortest answer, and gives up once that must exceed the query's max_length. */
CubeAnswer cube_search(const CubeModel *model, const CubeTables *tables, const Cube *cube,
                       const Query *query, bool prove);

#endif
