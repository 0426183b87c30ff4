#include "solve/shapes/loops.h"

#include "base/memory.h"

#include <stdlib.h>

/* The table is built again once the loops that it lacks are this share of those that it has. */
enum { REBUILD_SHARE = 4 };

typedef struct Gatherer {
    Loops *loops;
    Perm **perms;
    size_t perm_capacity, word_capacity;
    size_t in_table;
    size_t memory;
} Gatherer;

static Word *keep(Gatherer *gatherer, const Perm *loop)
{
    Loops *loops = gatherer->loops;
    const size_t index = loops->count++;
    gatherer->perms =
        mem_reserve(gatherer->perms, &gatherer->perm_capacity, loops->count, sizeof(Perm *));
    loops->words = mem_reserve(loops->words, &gatherer->word_capacity, loops->count, sizeof(Word));
    gatherer->perms[index] = perm_clone(loop);
    loops->words[index] = (Word){0};
    return &loops->words[index];
}

static bool rebuild(Gatherer *gatherer, Job *job, Error *error)
{
    Loops *loops = gatherer->loops;
    group_free(loops->group);
    loops->group = group_new(
        generators_new(loops->graph->degree, (const Perm *const *)gatherer->perms, loops->count),
        gatherer->memory, job, error);
    gatherer->in_table = loops->count;
    return loops->group != NULL;
}

static bool gather(Gatherer *gatherer, Perm *loop, Job *job, Error *error)
{
    Loops *loops = gatherer->loops;
    const ShapeGraph *graph = loops->graph;
    for (size_t shape = 0; shape < graph->shapes.count; shape++) {
        for (size_t letter = 0; letter < graph->moves->count; letter++) {
            /* The same edge walked backwards gives the inverse. */
            const uint32_t next = shape_graph_next(graph, shape, letter);
            if (next == NO_ROW || next > shape) {
                continue;
            }
            shape_graph_loop(graph, shape, letter, loop);
            if (perm_is_identity(loop) ||
                (loops->group && table_contains(loops->group->table, loop, NULL))) {
                continue;
            }
            shape_graph_spell_loop(graph, shape, letter, keep(gatherer, loop));
            if (loops->count - gatherer->in_table > gatherer->in_table / REBUILD_SHARE &&
                !rebuild(gatherer, job, error)) {
                return false;
            }
        }
        if (!job_check(job, error)) {
            return false;
        }
    }
    if (loops->count == 0) {
        perm_set_identity(loop);
        keep(gatherer, loop);
    }
    return loops->count == gatherer->in_table || rebuild(gatherer, job, error);
}

Loops *loops_new(const ShapeMoves *moves, const Label *home, size_t memory, Job *job, Error *error)
{
    ShapeGraph *graph = shape_graph_new(moves, home, memory, job, error);
    if (!graph) {
        return NULL;
    }
    Loops *loops = mem_alloc(1, sizeof *loops);
    loops->graph = graph;
    Gatherer gatherer = {.loops = loops, .memory = memory};
    Perm *loop = perm_new(graph->degree);
    const bool ok = gather(&gatherer, loop, job, error);
    perm_free(loop);
    for (size_t i = 0; i < loops->count; i++) {
        perm_free(gatherer.perms[i]);
    }
    free(gatherer.perms);
    if (!ok) {
        loops_free(loops);
        return NULL;
    }
    return loops;
}

void loops_free(Loops *loops)
{
    if (!loops) {
        return;
    }
    for (size_t i = 0; i < loops->count; i++) {
        word_free(&loops->words[i]);
    }
    free(loops->words);
    group_free(loops->group);
    shape_graph_free(loops->graph);
    free(loops);
}
