#include "solve/table/blueprint.h"

#include "base/hash.h"
#include "base/memory.h"
#include "solve/cache.h"
#include "solve/table/order.h"

#include <stdlib.h>

Table *blueprint_build_table(const Lineup *lineup, Job *job, Error *error)
{
    const Group *group = lineup->problem->group;
    const TableOptions options = {
        .pivots = lineup->pivots, .pivot_count = lineup->column_count, .memory = group->memory};
    return table_build(group->generators, &options, job, error);
}

/* The entry is the pivots and then the sizes. */
static bool load(Blueprint *blueprint, const Problem *problem, const CacheKey *key)
{
    CacheEntry entry;
    if (!cache_open(key, &entry)) {
        return false;
    }
    const size_t count = entry.length / (sizeof(Point) + sizeof *blueprint->sizes);
    const Point *pivots = entry.bytes;
    blueprint->lineup = lineup_new(problem, pivots, count);
    blueprint->sizes = mem_copy(pivots + count, count, sizeof *blueprint->sizes);
    cache_close(&entry);
    return true;
}

static bool build(Blueprint *blueprint, const Problem *problem, const CacheKey *key, Job *job,
                  Error *error)
{
    const Lineup *lineup = blueprint->lineup = order_choose(problem, job, error);
    Table *table = lineup ? blueprint_build_table(lineup, job, error) : NULL;
    if (!table) {
        return false;
    }
    const size_t count = lineup->column_count;
    blueprint->sizes = mem_alloc(count + 1, sizeof *blueprint->sizes);
    for (size_t next = 0, column = 0; column < count; column++) {
        const bool listed =
            next < table_column_count(table) && table_pivot(table, next) == lineup->pivots[column];
        blueprint->sizes[column] = listed ? (uint16_t)table_column_size(table, next++) : 1;
    }
    table_free(table);
    const FilePart parts[] = {{lineup->pivots, count * sizeof(Point)},
                              {blueprint->sizes, count * sizeof *blueprint->sizes}};
    cache_store(key, parts, 2);
    return true;
}

Blueprint *blueprint_new(const Problem *problem, Job *job, Error *error)
{
    const CacheKey key = {problem->cache, "columns", TABLE_CACHE_VERSION, problem->key};
    Blueprint *blueprint = mem_alloc(1, sizeof *blueprint);
    if (!load(blueprint, problem, &key) && !build(blueprint, problem, &key, job, error)) {
        blueprint_free(blueprint);
        return NULL;
    }
    const size_t count = blueprint->lineup->column_count;
    for (size_t column = 0; column < count; column++) {
        blueprint->box_count += blueprint->sizes[column] - 1U;
    }
    blueprint->key = hash_bytes(blueprint->lineup->pivots, count * sizeof(Point), problem->key);
    return blueprint;
}

void blueprint_free(Blueprint *blueprint)
{
    if (!blueprint) {
        return;
    }
    lineup_free(blueprint->lineup);
    free(blueprint->sizes);
    free(blueprint);
}
