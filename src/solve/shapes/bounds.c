/* Where no move shifts more than one piece, as in a sliding puzzle, each table counts only the
 * moves of its own pieces. Their sum is then a bound too. */
#include "solve/shapes/bounds.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "solve/shapes/keeping.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STICKERS = 12, FAR = UINT8_MAX };

/* The entries of one table, and the edges walked to fill them all: under half a second's work for
 * the small tables, and a few seconds' for the large. */
static const double MOST_ENTRIES[BOUNDS_SIZE_COUNT] = {2.5e6, 3.2e7};
static const double MOST_WORK[BOUNDS_SIZE_COUNT] = {1.2e8, 1.5e9};

typedef struct Tuple {
    Point stickers[MOST_STICKERS];
    uint32_t strides[MOST_STICKERS];
    size_t count;
    uint32_t size;   /* entries for each shape */
    uint32_t offset; /* the sum of stride * orbit_start */
    uint8_t *distances;
} Tuple;

struct ShapeBounds {
    const ShapeSpace *space;
    Tuple *tuples;
    size_t count;
    Tuple parities;     /* has no stickers, and is indexed by the signs */
    uint8_t *distances; /* of all the tuples */
    Job *job;           /* while it is built */
};

/* Shares out the stickers that matter, and returns the entries of all the tables together. Places
 * with near numbers tend to be neighbours, whose distances say more than those of one orbit. */
static double share_out(ShapeBounds *bounds, double most_entries)
{
    const ShapeSpace *space = bounds->space;
    const double shapes = (double)space->graph->shapes.count;
    bounds->count = 0;
    for (size_t place = 0; place < space->graph->degree; place++) {
        const Point sticker = space->number[place];
        if (sticker == UNTRACKED || !space->tracked[sticker].matters) {
            continue;
        }
        const Tracked *tracked = &space->tracked[sticker];
        Tuple *tuple = bounds->count > 0 ? &bounds->tuples[bounds->count - 1] : NULL;
        if (!tuple || tuple->count == MOST_STICKERS ||
            shapes * tuple->size * tracked->orbit_size > most_entries) {
            tuple = &bounds->tuples[bounds->count++];
            *tuple = (Tuple){.size = 1};
        }
        tuple->stickers[tuple->count] = sticker;
        tuple->strides[tuple->count++] = tuple->size;
        tuple->offset += tuple->size * tracked->orbit_start;
        tuple->size *= tracked->orbit_size;
    }
    double entries = 0;
    for (size_t i = 0; i < bounds->count; i++) {
        entries += shapes * bounds->tuples[i].size;
    }
    return entries;
}

/* Marks every way to put the tuple's stickers, from the `placed`-th on, where the goal allows. */
static void mark_goal(const ShapeSpace *space, Tuple *tuple, const SpaceGoal *goal, Point *places,
                      size_t placed, uint32_t index)
{
    if (placed == tuple->count) {
        tuple->distances[(size_t)goal->shape * tuple->size + (index - tuple->offset)] = 0;
        return;
    }
    const bool *fits = &goal->fits[tuple->stickers[placed] * space->count];
    for (size_t place = 0; place < space->count; place++) {
        bool free_to_take = fits[place];
        for (size_t k = 0; free_to_take && k < placed; k++) {
            free_to_take = places[k] != place;
        }
        if (free_to_take) {
            places[placed] = (Point)place;
            mark_goal(space, tuple, goal, places, placed + 1,
                      index + (uint32_t)place * tuple->strides[placed]);
        }
    }
}

typedef struct Sweep {
    const ShapeSpace *space;
    Tuple *tuple;
    size_t at;      /* entries up to this have been passed at this depth */
    size_t *behind; /* those of them that free moves have reached since */
    size_t behind_count, behind_capacity;
    unsigned deepest;
} Sweep;

static void relax(Sweep *sweep, size_t entry, unsigned depth, unsigned cost)
{
    uint8_t *distance = &sweep->tuple->distances[entry];
    if (depth + cost >= *distance) {
        return;
    }
    *distance = (uint8_t)(depth + cost);
    sweep->deepest = *distance > sweep->deepest ? *distance : sweep->deepest;
    if (cost == 0 && entry < sweep->at) {
        sweep->behind = mem_reserve(sweep->behind, &sweep->behind_capacity, sweep->behind_count + 1,
                                    sizeof *sweep->behind);
        sweep->behind[sweep->behind_count++] = entry;
    }
}

static void spread(Sweep *sweep, size_t entry, unsigned depth)
{
    const ShapeSpace *space = sweep->space;
    const Tuple *tuple = sweep->tuple;
    const size_t shape = entry / tuple->size;
    uint32_t rest = (uint32_t)(entry % tuple->size);
    Point places[MOST_STICKERS];
    for (size_t k = 0; k < tuple->count; k++) {
        const Tracked *tracked = &space->tracked[tuple->stickers[k]];
        places[k] = (Point)(tracked->orbit_start + rest % tracked->orbit_size);
        rest /= tracked->orbit_size;
    }
    for (size_t e = space->first_edge[shape]; e < space->first_edge[shape + 1]; e++) {
        const SpaceEdge *edge = &space->edges[e];
        const Point *loop = &space->loops[e * space->count];
        uint32_t index = tuple->count == 0 ? rest ^ edge->signs : 0;
        bool counts = !space->additive || tuple->count == 0;
        for (size_t k = 0; k < tuple->count; k++) {
            index += loop[places[k]] * tuple->strides[k];
            counts |= places[k] == edge->moved;
        }
        relax(sweep, (size_t)edge->next * tuple->size + (index - tuple->offset), depth,
              counts ? edge->cost : 0);
    }
}

static Tuple *tuple_at(ShapeBounds *bounds, size_t index)
{
    return index < bounds->count ? &bounds->tuples[index] : &bounds->parities;
}

static void fill_tuple(void *context, size_t index, unsigned thread)
{
    (void)thread;
    ShapeBounds *bounds = context;
    const ShapeSpace *space = bounds->space;
    Tuple *tuple = tuple_at(bounds, index);
    const size_t entries = space->graph->shapes.count * tuple->size;
    job_report(bounds->job, (Progress){.activity = "measuring distances between shapes",
                                       .fraction = (double)index / (double)(bounds->count + 1)});
    memset(tuple->distances, FAR, entries);
    for (size_t i = 0; i < space->goal_count; i++) {
        Point places[MOST_STICKERS];
        mark_goal(space, tuple, &space->goals[i], places, 0,
                  tuple->count == 0 ? space->goals[i].signs : 0);
    }
    Sweep sweep = {.space = space, .tuple = tuple};
    for (unsigned depth = 0; depth <= sweep.deepest && !job_cancelled(bounds->job); depth++) {
        for (const uint8_t *found = memchr(tuple->distances, (int)depth, entries); found;
             found = memchr(found + 1, (int)depth, entries - sweep.at - 1)) {
            sweep.at = (size_t)(found - tuple->distances);
            spread(&sweep, sweep.at, depth);
            while (sweep.behind_count > 0) {
                spread(&sweep, sweep.behind[--sweep.behind_count], depth);
            }
        }
    }
    free(sweep.behind);
}

static bool fill_tuples(ShapeBounds *bounds, const ShapeMeans *means, Error *error)
{
    const size_t shapes = bounds->space->graph->shapes.count;
    KeptTable table = {.space = bounds->space, .folder = means->cache, .kind = "shape-distances"};
    for (size_t i = 0; i <= bounds->count; i++) {
        const uint32_t size = tuple_at(bounds, i)->size;
        table.variant = hash_bytes(&size, sizeof size, table.variant);
        table.length += shapes * size;
    }
    table.bytes = bounds->distances = mem_table(table.length, 1, error);
    if (!bounds->distances) {
        return false;
    }
    for (size_t i = 0, used = 0; i <= bounds->count; i++) {
        tuple_at(bounds, i)->distances = bounds->distances + used;
        used += shapes * tuple_at(bounds, i)->size;
    }
    if (!kept_table_recall(&table)) {
        parallel_for(bounds->count + 1, means->threads, fill_tuple, bounds);
        if (!job_cancelled(bounds->job)) {
            kept_table_store(&table);
        }
    }
    return true;
}

ShapeBounds *shape_bounds_new(const ShapeSpace *space, BoundsSize size, const ShapeMeans *means,
                              Job *job, Error *error)
{
    const size_t shapes = space->graph->shapes.count;
    const double edges_each = (double)space->graph->edge_count / (double)shapes;
    ShapeBounds *bounds = mem_alloc(1, sizeof *bounds);
    *bounds =
        (ShapeBounds){.space = space, .parities = {.size = 1U << space->sign_count}, .job = job};
    bounds->tuples = mem_alloc(space->count, sizeof *bounds->tuples);
    double most = MOST_ENTRIES[size];
    double entries = share_out(bounds, most);
    while (most > 1 && (entries * edges_each > MOST_WORK[size] ||
                        4 * entries > (double)mem_limit(means->memory))) {
        most /= 2;
        entries = share_out(bounds, most);
    }
    const bool ok = mem_within(entries, means->memory, "the distances between shapes", error) &&
                    fill_tuples(bounds, means, error);
    bounds->job = NULL;
    if (!ok || !job_check(job, error)) {
        shape_bounds_free(bounds);
        return NULL;
    }
    return bounds;
}

void shape_bounds_free(ShapeBounds *bounds)
{
    if (!bounds) {
        return;
    }
    free(bounds->distances);
    free(bounds->tuples);
    free(bounds);
}

static uint32_t look_up(const Tuple *tuple, uint32_t shape, const Point *places)
{
    uint32_t index = 0;
    for (size_t k = 0; k < tuple->count; k++) {
        index += places[tuple->stickers[k]] * tuple->strides[k];
    }
    return tuple->distances[(size_t)shape * tuple->size + (index - tuple->offset)];
}

uint32_t shape_bounds_astray(const ShapeBounds *bounds, uint32_t shape, uint32_t signs)
{
    return bounds->parities.distances[(size_t)shape * bounds->parities.size + signs];
}

uint32_t shape_bounds_least(const ShapeBounds *bounds, uint32_t shape, uint32_t signs,
                            const Point *places, uint32_t enough)
{
    uint32_t least = shape_bounds_astray(bounds, shape, signs);
    uint32_t sum = 0;
    for (size_t i = 0; i < bounds->count && least <= enough; i++) {
        sum = look_up(&bounds->tuples[i], shape, places) + (bounds->space->additive ? sum : 0);
        least = sum > least ? sum : least;
    }
    return least;
}

uint32_t shape_bounds_sum(const ShapeBounds *bounds, uint32_t shape, uint32_t signs,
                          const Point *places)
{
    /* A wrong parity is seen by one table only, so that table speaks for several. */
    uint32_t sum = bounds->space->additive ? 0
                                           : shape_bounds_astray(bounds, shape, signs) *
                                                 shape_bounds_sum_per_move(bounds);
    for (size_t i = 0; i < bounds->count; i++) {
        sum += look_up(&bounds->tuples[i], shape, places);
    }
    return sum;
}

uint32_t shape_bounds_sum_per_move(const ShapeBounds *bounds)
{
    return bounds->space->additive ? 1 : 1 + (uint32_t)bounds->count / 2;
}
