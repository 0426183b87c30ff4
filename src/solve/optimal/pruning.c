#include "solve/optimal/pruning.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "solve/optimal/levels.h"
#include "solve/optimal/trail.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

enum {
    STATES_PER_WORD = 4,      /* 16 bits each: one stranger in 200 passes */
    MAX_STATES_PER_WORD = 10, /* when memory is short: one in 15 passes */
    LEVEL_WORK_PER_MOVE = 2,  /* keeping a state, against hashing all the neighbours of one */
    LEVELS_SHARE = 4,         /* kept states get a quarter of the memory */
    CHUNK = 256,              /* kept states that a thread takes at once */
    SHARED_WORK = 4096,       /* less is done before a thread has started */
    WAITING = 64,
    POLL_INTERVAL = 4096
};

typedef struct FilterWord {
    _Atomic uint64_t bits;
} FilterWord;

typedef struct Filter {
    FilterWord *words;
    uint64_t count;
} Filter;

struct Pruning {
    const Space *space;
    Filter filters[PRUNING_MAX_RADIUS + 1];
    atomic_size_t radius;
    _Atomic uint64_t charged;
    _Atomic double next_work; /* of the next filter; INFINITY if there will be none */

    pthread_mutex_t lock; /* held while growing, and over the rest */
    Levels levels;        /* filters are filled by walking on from the last of these */
    bool levels_full;
    size_t filter_bytes;
};

static _Atomic uint64_t *word_of(const Filter *filter, uint64_t hash)
{
    return &filter->words[(hash >> 32) * filter->count >> 32].bits;
}

static uint64_t bits_of(uint64_t hash)
{
    const uint64_t one = 1;
    return one << (hash & 63) | one << (hash >> 6 & 63) | one << (hash >> 12 & 63) |
           one << (hash >> 18 & 63);
}

static void filter_add(const Filter *filter, uint64_t hash)
{
    atomic_fetch_or_explicit(word_of(filter, hash), bits_of(hash), memory_order_relaxed);
}

size_t pruning_sift(const Pruning *pruning, const Point *state, size_t togo, uint32_t *moves,
                    size_t count, uint64_t *hashes)
{
    const Space *space = pruning->space;
    size_t radius = pruning_radius(pruning), kept = 0;
    if (togo > radius + space->max_cost) {
        return count;
    }
    space_hash(space, state, hashes);
    for (size_t i = 0; i < count; i++) {
        size_t left = togo - space->moves[moves[i]].cost;
        if (left <= radius) {
            __builtin_prefetch(word_of(&pruning->filters[left], hashes[moves[i]]));
        }
    }
    for (size_t i = 0; i < count; i++) {
        size_t left = togo - space->moves[moves[i]].cost;
        uint64_t hash = hashes[moves[i]];
        if (left > radius ||
            (bits_of(hash) & ~atomic_load_explicit(word_of(&pruning->filters[left], hash),
                                                   memory_order_relaxed)) == 0) {
            moves[kept++] = moves[i];
        }
    }
    return kept;
}

/* The words of one cost, and the work of walking them. */
typedef struct Fan {
    double words, work;
} Fan;

static void count_fan(Trail *trail, size_t depth, size_t togo, Fan *fan)
{
    size_t count = trail_options(trail, depth, togo);
    fan->work++;
    for (size_t i = 0; i < count; i++) {
        uint32_t move = trail->steps[depth].options[i];
        size_t left = togo - trail->space->moves[move].cost;
        if (left == 0) {
            fan->words++;
        } else {
            trail_step(trail, depth, move);
            count_fan(trail, depth + 1, left, fan);
        }
    }
}

/* From one kept state to the next filter. */
static Fan next_fan(const Pruning *pruning)
{
    size_t lag = pruning_radius(pruning) + 1 - pruning->levels.depth;
    Fan fan = {0};
    Trail trail = trail_new(pruning->space, lag);
    count_fan(&trail, 0, lag, &fan);
    trail_free(&trail);
    return fan;
}

static size_t rim_size(const Levels *levels)
{
    return levels->count - levels->starts[levels_rim(levels)];
}

static void plan_next(Pruning *pruning)
{
    size_t rim = rim_size(&pruning->levels);
    bool last = rim == 0 || pruning_radius(pruning) == PRUNING_MAX_RADIUS;
    pruning->next_work = last ? INFINITY : (double)rim * next_fan(pruning).work;
}

Pruning *pruning_new(const Space *space, Error *error)
{
    Pruning *pruning = mem_alloc(1, sizeof *pruning);
    pruning->space = space;
    pruning->levels = levels_new(space);
    pruning->filters[0] = (Filter){mem_alloc(1, sizeof(uint64_t)), 1};
    pthread_mutex_init(&pruning->lock, NULL);
    if (!levels_seed(&pruning->levels, space->goal, error)) {
        pruning_free(pruning);
        return NULL;
    }
    uint64_t *hashes = mem_alloc(space->stride, sizeof *hashes);
    space_hash(space, space->goal, hashes);
    filter_add(&pruning->filters[0], hashes[space->move_count]);
    free(hashes);
    plan_next(pruning);
    return pruning;
}

void pruning_free(Pruning *pruning)
{
    if (!pruning) {
        return;
    }
    for (size_t i = 0; i <= pruning_radius(pruning); i++) {
        free(pruning->filters[i].words);
    }
    levels_free(&pruning->levels);
    pthread_mutex_destroy(&pruning->lock);
    free(pruning);
}

size_t pruning_radius(const Pruning *pruning)
{
    return atomic_load_explicit(&pruning->radius, memory_order_acquire);
}

void pruning_charge(Pruning *pruning, uint64_t work)
{
    pruning->charged += work;
}

typedef struct Filling {
    const Levels *levels;
    const Effort *effort;
    Filter filter;
    size_t level, distance; /* from the states of `level` to those at `distance` */
    atomic_bool stopped;
} Filling;

/* One thread's share. Hashes wait in a ring while their words are fetched from memory. */
typedef struct Filler {
    Filling *filling;
    Trail trail;
    uint64_t work, count;
    uint64_t waiting[WAITING];
} Filler;

static void add_later(Filler *filler, uint64_t hash)
{
    const Filter *filter = &filler->filling->filter;
    uint64_t *slot = &filler->waiting[filler->count % WAITING];
    __builtin_prefetch(word_of(filter, hash), 1);
    if (filler->count++ >= WAITING) {
        filter_add(filter, *slot);
    }
    *slot = hash;
}

/* The first move must cost `least` or more. */
static void fill_from(Filler *filler, size_t depth, size_t togo, size_t least)
{
    Filling *filling = filler->filling;
    Trail *trail = &filler->trail;
    const Space *space = trail->space;
    const Footstep *here = &trail->steps[depth];
    if (++filler->work % POLL_INTERVAL == 0 && effort_is_over(filling->effort)) {
        filling->stopped = true;
    }
    size_t count = trail_options(trail, depth, togo);
    if (togo <= space->max_cost) {
        space_hash(space, here->state, trail->hashes);
        for (size_t i = 0; i < count; i++) {
            if (space->moves[here->options[i]].cost == togo) {
                add_later(filler, trail->hashes[here->options[i]]);
            }
        }
    }
    for (size_t i = 0; togo > 1 && i < count && !filling->stopped; i++) {
        size_t cost = space->moves[here->options[i]].cost;
        if (cost >= least && cost < togo) {
            trail_step(trail, depth, here->options[i]);
            fill_from(filler, depth + 1, togo - cost, 1);
        }
    }
}

static void fill_chunk(void *context, size_t index, unsigned thread)
{
    (void)thread;
    Filling *filling = context;
    const Levels *levels = filling->levels;
    if (index > 0 && effort_is_over(filling->effort)) {
        filling->stopped = true;
        return;
    }
    size_t togo = filling->distance - filling->level;
    size_t first = levels->starts[filling->level] + index * CHUNK;
    Filler filler = {.filling = filling, .trail = trail_new(levels->space, togo)};
    for (size_t i = first; i < first + CHUNK && i < levels->starts[filling->level + 1]; i++) {
        trail_start(&filler.trail, levels->states + i * levels->space->width);
        fill_from(&filler, 0, togo, levels->depth + 1 - filling->level);
    }
    for (size_t i = 0; i < WAITING && i < filler.count; i++) {
        filter_add(&filling->filter, filler.waiting[i]);
    }
    trail_free(&filler.trail);
}

static double spare_bytes(const Pruning *pruning)
{
    const Space *space = pruning->space;
    return (double)mem_limit(space->problem->memory) - (double)space->bytes -
           (double)pruning->filter_bytes - levels_bytes(space, (double)pruning->levels.capacity);
}

/* Walking meets a state once for each word, so keep one more level whenever that is cheaper. */
static void keep_levels(Pruning *pruning, const Effort *effort)
{
    const Space *space = pruning->space;
    while (!pruning->levels_full &&
           next_fan(pruning).work > (double)(LEVEL_WORK_PER_MOVE * space->move_count + 1)) {
        double memory =
            fmin((double)mem_limit(space->problem->memory) / LEVELS_SHARE, spare_bytes(pruning));
        Error error = {0};
        if (!levels_extend(&pruning->levels, (size_t)fmax(memory, 1), effort, &error)) {
            pruning->levels_full = error.kind != ERROR_NONE;
            return;
        }
    }
}

/* How many states the next filter gets, if the kept levels go on growing as they have. */
static double expected_states(const Pruning *pruning, Fan fan)
{
    const Levels *levels = &pruning->levels;
    double states = (double)rim_size(levels) * fmax(fan.words, (double)levels->space->move_count);
    if (levels->depth >= 2 * (size_t)levels->space->max_cost) {
        double growth = (double)levels->count / (double)levels->starts[levels->depth - 1];
        double lag = (double)(pruning_radius(pruning) + 1 - levels->depth);
        states = fmin(states, (double)levels->count * pow(growth, lag / 2));
    }
    return states;
}

static bool add_filter(Pruning *pruning, const Effort *effort)
{
    keep_levels(pruning, effort);
    const Levels *levels = &pruning->levels;
    Fan fan = next_fan(pruning);
    double states = expected_states(pruning, fan);
    double words = fmin(fmin(states / STATES_PER_WORD + 1, UINT32_MAX),
                        spare_bytes(pruning) / sizeof(uint64_t));
    Filling filling = {levels, effort, .distance = pruning_radius(pruning) + 1};
    if (words >= states / MAX_STATES_PER_WORD + 1) {
        filling.filter =
            (Filter){mem_table((size_t)words, sizeof(uint64_t), NULL), (uint64_t)words};
    }
    if (!filling.filter.words) {
        pruning->next_work = INFINITY;
        return false;
    }
    unsigned threads = (double)rim_size(levels) * fan.work >= SHARED_WORK ? effort->threads : 1;
    for (filling.level = levels_rim(levels); filling.level <= levels->depth; filling.level++) {
        size_t size = levels->starts[filling.level + 1] - levels->starts[filling.level];
        parallel_for((size + CHUNK - 1) / CHUNK, threads, fill_chunk, &filling);
    }
    if (filling.stopped) {
        free(filling.filter.words);
        return false;
    }
    pruning->filters[filling.distance] = filling.filter;
    pruning->filter_bytes += filling.filter.count * sizeof(uint64_t);
    pruning->charged = 0;
    pruning->radius = filling.distance;
    plan_next(pruning);
    return true;
}

static bool pays(const Pruning *pruning, double expected)
{
    return pruning->next_work < (double)pruning->charged + expected;
}

bool pruning_grow(Pruning *pruning, double expected, const Effort *effort)
{
    /* A query that needs little must not wait for another's large table. */
    if (!pays(pruning, expected) || pthread_mutex_trylock(&pruning->lock) != 0) {
        return false;
    }
    bool grown = pays(pruning, expected) && add_filter(pruning, effort);
    pthread_mutex_unlock(&pruning->lock);
    return grown;
}
