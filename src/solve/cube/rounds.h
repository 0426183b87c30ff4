/* The two-phase search itself, on the standard cube. */
#ifndef CUBESIFT_CUBE_ROUNDS_H
#define CUBESIFT_CUBE_ROUNDS_H

#include "solve/cube/tables.h"
#include "solve/problem.h"

enum { CUBE_MAX_ANSWER = 31 };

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
