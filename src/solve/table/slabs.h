/* Blocks that come and go by the million. They are aligned to cache lines and lie in huge pages,
 * since filling the pools mostly waits for memory. A zeroed Slabs is empty. */
#ifndef CUBESIFT_TABLE_SLABS_H
#define CUBESIFT_TABLE_SLABS_H

#include <stddef.h>
#include <stdint.h>

enum { SLAB_UNIT = 64, SLAB_SIZES = 32 };

typedef struct Slabs {
    void **chunks;
    size_t chunk_count, chunk_room;
    uint8_t *next; /* in the newest chunk */
    size_t left;
    void *returned[SLAB_SIZES]; /* by size in units, a list linked through the blocks */
    size_t bytes;               /* in use */
} Slabs;

/* The block is not zeroed. Give each back, with the same size, before slabs_free(). */
void *slabs_take(Slabs *slabs, size_t bytes);
void slabs_give(Slabs *slabs, void *block, size_t bytes);
void slabs_free(Slabs *slabs);

#endif
