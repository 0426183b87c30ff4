#include "solve/table/slabs.h"

#include "base/memory.h"
#include "solve/table/lineup.h"

#include <stdlib.h>
#include <string.h>

/* Small pools never reach the chunks that are large enough for huge pages. */
enum { SMALL_CHUNK = 256 << 10, SMALL_CHUNKS = 8, LARGE_CHUNK = (4 << 20) - VECTOR_BYTES };

static size_t units_for(size_t bytes)
{
    return (bytes + SLAB_UNIT - 1) / SLAB_UNIT;
}

void *slabs_take(Slabs *slabs, size_t bytes)
{
    const size_t units = units_for(bytes);
    const size_t size = units * SLAB_UNIT;
    slabs->bytes += size;
    if (units >= SLAB_SIZES) {
        return mem_resize(NULL, 1, size);
    }
    void *block = slabs->returned[units];
    if (block) {
        memcpy(&slabs->returned[units], block, sizeof block);
        return block;
    }
    if (slabs->left < size) {
        slabs->chunks =
            mem_reserve(slabs->chunks, &slabs->chunk_room, slabs->chunk_count + 1, sizeof(void *));
        slabs->left = slabs->chunk_count < SMALL_CHUNKS ? SMALL_CHUNK : LARGE_CHUNK;
        slabs->chunks[slabs->chunk_count++] = slabs->next = lineup_bytes(slabs->left);
    }
    slabs->left -= size;
    slabs->next += size;
    return slabs->next - size;
}

void slabs_give(Slabs *slabs, void *block, size_t bytes)
{
    const size_t units = units_for(bytes);
    slabs->bytes -= units * SLAB_UNIT;
    if (units >= SLAB_SIZES) {
        free(block);
    } else {
        memcpy(block, &slabs->returned[units], sizeof block);
        slabs->returned[units] = block;
    }
}

void slabs_free(Slabs *slabs)
{
    for (size_t i = 0; i < slabs->chunk_count; i++) {
        free(slabs->chunks[i]);
    }
    free(slabs->chunks);
    *slabs = (Slabs){0};
}
