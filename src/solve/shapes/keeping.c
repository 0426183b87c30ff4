#include "solve/shapes/keeping.h"

#include "base/hash.h"
#include "solve/cache.h"

#include <string.h>

/* Smaller tables are built in a few hundredths of a second. */
enum { VERSION = 1, LEAST_BYTES = 2 * 1024 * 1024 };

static uint64_t hash_space(const ShapeSpace *space, uint64_t hash)
{
    const size_t shapes = space->graph->shapes.count;
    const size_t edges = space->first_edge[shapes];
    hash = hash_bytes(space->first_edge, (shapes + 1) * sizeof *space->first_edge, hash);
    hash = hash_bytes(space->first_goal, (shapes + 1) * sizeof *space->first_goal, hash);
    hash = hash_bytes(space->edges, edges * sizeof *space->edges, hash);
    hash = hash_bytes(space->loops, edges * space->count * sizeof *space->loops, hash);
    hash = hash_bytes(space->number, space->graph->degree * sizeof *space->number, hash);
    for (size_t i = 0; i < space->goal_count; i++) {
        hash = hash_bytes(space->goals[i].fits, space->count * space->count * sizeof(bool), hash);
    }
    return hash;
}

static bool make_key(const KeptTable *table, CacheKey *key)
{
    if (!table->folder || table->length < LEAST_BYTES) {
        return false;
    }
    *key =
        (CacheKey){table->folder, table->kind, VERSION, hash_space(table->space, table->variant)};
    return true;
}

bool kept_table_recall(const KeptTable *table)
{
    CacheKey key;
    CacheEntry entry;
    if (!make_key(table, &key) || !cache_open(&key, &entry)) {
        return false;
    }
    const bool fits = entry.length == table->length;
    if (fits) {
        memcpy(table->bytes, entry.bytes, table->length);
    }
    cache_close(&entry);
    return fits;
}

void kept_table_store(const KeptTable *table)
{
    CacheKey key;
    if (make_key(table, &key)) {
        cache_store(&key, &(FilePart){table->bytes, table->length}, 1);
    }
}
