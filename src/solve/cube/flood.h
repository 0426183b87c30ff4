/* Breadth-first filling of a pruning table that has one row for each class of a coordinate. */
#ifndef CUBESIFT_CUBE_FLOOD_H
#define CUBESIFT_CUBE_FLOOD_H

#include "base/job.h"
#include "solve/cube/coordinates.h"

/* An entry has two bits. They count how many of the table's last FLOOD_STEPS depths it lies within:
 * 0 beyond `reach`, 1 at `reach`, 2 one move nearer, and 3 for all that is nearer still. */
enum { FLOOD_STEPS = 3, FLOOD_ENTRIES_PER_BYTE = 4 };

typedef struct FloodList {
    uint32_t *columns;
    size_t count, capacity;
} FloodList;

typedef struct Flood {
    const Coordinates *coordinates;
    uint8_t *table; /* zeroed */
    size_t rows, columns;
    unsigned turns, reach;

    /* Where `turn` leads from a row, as CUBE_SYMMETRIES * row + symmetry. */
    unsigned (*neighbour)(const Coordinates *coordinates, size_t row, unsigned turn);

    /* Takes columns of that neighbour back through the symmetry and the turn. */
    void (*pull)(const Coordinates *coordinates, unsigned turn, unsigned symmetry,
                 const uint32_t *columns, size_t count, uint32_t *result);

    FloodList *found; /* the result: [depth * rows + row], for each depth below `reach` */
} Flood;

/* Floods from entry 0. Fails only if cancelled. Call flood_free() either way. */
bool flood_run(Flood *flood, unsigned threads, Job *job, Error *error);
void flood_free(Flood *flood);

#endif
