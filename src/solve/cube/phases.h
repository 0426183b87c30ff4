/* One thread's search through both phases, for one length of phase 1. */
#ifndef CUBESIFT_CUBE_PHASES_H
#define CUBESIFT_CUBE_PHASES_H

#include "solve/cube/tables.h"

enum { CUBE_MAX_ANSWER = 31 };

/* An answer is a phase 1, a phase 2 and a closing: turns chosen in advance. Since cube * phases *
 * closing is solved just when closing * cube * phases is, each closing gives another cube to solve,
 * and with it more short first phases than the cube alone has. */
typedef struct Phases {
    const CubeModel *model;
    const CubeTables *tables;
    const Cube *cube;
    TurnSet first_turns;
    unsigned early_length, closing_length;
    unsigned least_late, most_late;
    bool every;              /* report every phase 2 of a phase 1, and not just the shortest */
    const atomic_uint *best; /* only shorter answers are wanted */

    /* Each returns true to stop the search. `poll` is called about every 1,000 nodes. */
    bool (*found)(void *context, const uint8_t *turns, unsigned length);
    bool (*poll)(void *context);
    void *context;
} Phases;

/* False if it met no complete phase 1. */
bool phases_search(const Phases *phases);

#endif
