#include "solve/cube/flood.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <stdlib.h>

enum { BATCH = 512 };

typedef struct Wave {
    Flood *flood;
    unsigned depth;
    const Job *job;
} Wave;

static void mark(const Wave *wave, size_t row, const uint32_t *columns, size_t count)
{
    const Flood *flood = wave->flood;
    uint8_t *entries = flood->table + row * (flood->columns / FLOOD_ENTRIES_PER_BYTE);
    unsigned code = flood->reach - wave->depth + 1;
    code = code < FLOOD_STEPS ? code : FLOOD_STEPS;
    uint32_t fresh[BATCH];
    size_t fresh_count = 0;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&entries[columns[i] / FLOOD_ENTRIES_PER_BYTE], 1);
    }
    for (size_t i = 0; i < count; i++) {
        uint8_t *byte = &entries[columns[i] / FLOOD_ENTRIES_PER_BYTE];
        unsigned shift = 2 * (columns[i] % FLOOD_ENTRIES_PER_BYTE);
        unsigned unseen = (*byte >> shift & 3) == 0;
        *byte |= (uint8_t)(unseen * code << shift);
        fresh[fresh_count] = columns[i];
        fresh_count += unseen;
    }
    if (wave->depth < flood->reach && fresh_count > 0) {
        FloodList *list = &flood->found[wave->depth * flood->rows + row];
        list->columns =
            mem_reserve(list->columns, &list->capacity, list->count + fresh_count, sizeof *fresh);
        for (size_t i = 0; i < fresh_count; i++) {
            list->columns[list->count++] = fresh[i];
        }
    }
}

/* A row pulls from its neighbours, so that it stays in the cache and only one thread writes it. */
static void fill_row(void *context, size_t row, unsigned thread)
{
    (void)thread;
    const Wave *wave = context;
    const Flood *flood = wave->flood;
    for (unsigned turn = 0; turn < flood->turns && !job_cancelled(wave->job); turn++) {
        unsigned neighbour = flood->neighbour(flood->coordinates, row, turn);
        const FloodList *source =
            &flood->found[(wave->depth - 1) * flood->rows + neighbour / CUBE_SYMMETRIES];
        for (size_t done = 0; done < source->count; done += BATCH) {
            size_t count = source->count - done < BATCH ? source->count - done : BATCH;
            uint32_t columns[BATCH];
            flood->pull(flood->coordinates, turn, neighbour % CUBE_SYMMETRIES,
                        source->columns + done, count, columns);
            mark(wave, row, columns, count);
        }
    }
}

bool flood_run(Flood *flood, unsigned threads, Job *job, Error *error)
{
    flood->found = mem_alloc(flood->reach * flood->rows, sizeof *flood->found);
    Wave wave = {flood, 0, job};
    const uint32_t solved = 0;
    mark(&wave, 0, &solved, 1);
    for (wave.depth = 1; wave.depth <= flood->reach; wave.depth++) {
        parallel_for(flood->rows, threads, fill_row, &wave);
    }
    return job_check(job, error);
}

void flood_free(Flood *flood)
{
    for (size_t i = 0; i < flood->reach * flood->rows; i++) {
        free(flood->found[i].columns);
    }
    free(flood->found);
}
