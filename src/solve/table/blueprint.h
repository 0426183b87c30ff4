/* What small and full pools share: the order of the columns, and their exact sizes. */
#ifndef CUBESIFT_TABLE_BLUEPRINT_H
#define CUBESIFT_TABLE_BLUEPRINT_H

#include "solve/table/lineup.h"

/* Of all that the table method keeps in the cache. Raise it when their layout or content changes.
 */
enum { TABLE_CACHE_VERSION = 6 };

typedef struct Blueprint {
    Lineup *lineup;
    uint16_t *sizes;  /* by column of the lineup: its boxes, the identity's included */
    size_t box_count; /* without identities */
    uint64_t key;     /* a hash of the problem and the order */
} Blueprint;

/* From the cache if it is there. */
Blueprint *blueprint_new(const Problem *problem, Job *job, Error *error);
void blueprint_free(Blueprint *blueprint);

/* The exact table in this order. Its columns are those of the blueprint that have a choice. */
Table *blueprint_build_table(const Lineup *lineup, Job *job, Error *error);

#endif
