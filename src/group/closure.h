/* Filling a table's levels until they are closed under products. Private to the table. */
#ifndef CUBESIFT_GROUP_CLOSURE_H
#define CUBESIFT_GROUP_CLOSURE_H

#include "group/levels.h"

/* Copies a packed member, and its inverse, into the table. */
LevelGenerator closure_keep(Table *table, const uint8_t *packed);

void closure_add(Table *table, size_t level, LevelGenerator generator);

/* Fills the boxes that the level's generators reach. Fails at the memory limit. */
bool closure_reach(Table *table, size_t level, Error *error);

/* Sifts every Schreier generator not yet sifted, from `level` back to the first, and adds those
 * that stop at an empty box. Afterwards the table is exact. */
bool closure_finish(Table *table, size_t level, Job *job, Error *error);

#endif
