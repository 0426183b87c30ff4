#include "solve/optimal/sweep.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "solve/optimal/ranking.h"

#include <stdlib.h>

enum {
    CHUNK_WORDS = 1024,
    /* Looking back from an unseen member stops at the first hit, so it pays before they are few. */
    BACKWARD_RATIO = 2
};

typedef struct Bits {
    _Atomic uint64_t word;
} Bits;

typedef struct Sweep {
    const Space *space;
    Ranking *ranking;
    Job *job;
    uint64_t order;
    size_t words, ring_size;
    Bits *seen;
    Bits *ring;   /* the last few levels, as far back as one move reaches */
    size_t depth; /* of the level being filled */
} Sweep;

static Bits *level_before(const Sweep *sweep, size_t cost)
{
    return sweep->ring + (sweep->depth + sweep->ring_size - cost) % sweep->ring_size * sweep->words;
}

static uint64_t load(const Bits *bits)
{
    return atomic_load_explicit(&bits->word, memory_order_relaxed);
}

static void store(Bits *bits, uint64_t value)
{
    atomic_store_explicit(&bits->word, value, memory_order_relaxed);
}

static bool has(const Bits *bits, uint64_t number)
{
    return load(&bits[number / 64]) >> number % 64 & 1;
}

static void add(Bits *bits, uint64_t number)
{
    atomic_fetch_or_explicit(&bits[number / 64].word, UINT64_C(1) << number % 64,
                             memory_order_relaxed);
}

static void push_from(const Sweep *sweep, uint64_t number, size_t cost, Bits *next)
{
    Point images[RANKING_MAX_COLUMNS];
    ranking_images(sweep->ranking, number, images);
    for (size_t i = 0; i < sweep->space->move_count; i++) {
        const SpaceMove *move = &sweep->space->moves[i];
        if (move->cost == cost) {
            uint64_t neighbour = ranking_number_after(sweep->ranking, images, move->to);
            if (!has(sweep->seen, neighbour)) {
                add(next, neighbour);
            }
        }
    }
}

static bool is_next(const Sweep *sweep, uint64_t number)
{
    Point images[RANKING_MAX_COLUMNS];
    ranking_images(sweep->ranking, number, images);
    for (size_t i = 0; i < sweep->space->move_count; i++) {
        const SpaceMove *move = &sweep->space->moves[i];
        if (has(level_before(sweep, move->cost),
                ranking_number_after(sweep->ranking, images, move->to))) {
            return true;
        }
    }
    return false;
}

static size_t chunk_end(const Sweep *sweep, size_t index)
{
    size_t end = job_cancelled(sweep->job) ? 0 : (index + 1) * CHUNK_WORDS;
    return end < sweep->words ? end : sweep->words;
}

static void push_chunk(void *context, size_t index, unsigned thread)
{
    (void)thread;
    const Sweep *sweep = context;
    Bits *next = level_before(sweep, 0);
    for (size_t cost = 1; cost < sweep->ring_size; cost++) {
        const Bits *level = level_before(sweep, cost);
        for (size_t word = index * CHUNK_WORDS, end = chunk_end(sweep, index); word < end; word++) {
            for (uint64_t rest = load(&level[word]); rest; rest &= rest - 1) {
                push_from(sweep, 64 * word + (uint64_t)__builtin_ctzll(rest), cost, next);
            }
        }
    }
}

static void pull_chunk(void *context, size_t index, unsigned thread)
{
    (void)thread;
    const Sweep *sweep = context;
    Bits *next = level_before(sweep, 0);
    for (size_t word = index * CHUNK_WORDS, end = chunk_end(sweep, index); word < end; word++) {
        uint64_t found = 0;
        for (uint64_t rest = ~load(&sweep->seen[word]); rest; rest &= rest - 1) {
            int bit = __builtin_ctzll(rest);
            uint64_t number = 64 * word + (uint64_t)bit;
            found |= (uint64_t)(number < sweep->order && is_next(sweep, number)) << bit;
        }
        store(&next[word], found);
    }
}

/* Marks the new level as seen, clears the oldest for the next, and returns its size. */
static uint64_t close_level(Sweep *sweep)
{
    const Bits *level = level_before(sweep, 0);
    sweep->depth++;
    Bits *next = level_before(sweep, 0);
    uint64_t count = 0;
    for (size_t word = 0; word < sweep->words; word++) {
        uint64_t bits = load(&level[word]);
        if (bits != 0) {
            count += (uint64_t)__builtin_popcountll(bits);
            store(&sweep->seen[word], load(&sweep->seen[word]) | bits);
        }
        store(&next[word], 0);
    }
    return count;
}

static void seed_holds(Sweep *sweep, const Table *table)
{
    const Problem *problem = sweep->space->problem;
    Point pivots[RANKING_MAX_COLUMNS];
    ranking_images(sweep->ranking, 0, pivots);
    add(sweep->ring, 0);
    for (size_t i = 1; i < problem->hold_count; i++) {
        if (table_contains(table, problem->holds[i], NULL)) {
            add(sweep->ring, ranking_number_after(sweep->ranking, pivots, problem->holds[i]->to));
        }
    }
}

static bool run(Sweep *sweep, Distances *distances, Error *error)
{
    size_t capacity = 0, chunks = (sweep->words + CHUNK_WORDS - 1) / CHUNK_WORDS;
    for (uint64_t unseen = sweep->order; job_check(sweep->job, error);) {
        uint64_t count = close_level(sweep);
        distances->counts = mem_reserve(distances->counts, &capacity, sweep->depth, sizeof count);
        distances->counts[distances->depth_count++] = count;
        unseen -= count;
        if (unseen == 0) {
            return true;
        }
        job_report(sweep->job, (Progress){.activity = "counting positions",
                                          .fraction = 1 - (double)unseen / (double)sweep->order});
        parallel_for(chunks, sweep->space->problem->threads,
                     unseen < BACKWARD_RATIO * count ? pull_chunk : push_chunk, sweep);
    }
    return false;
}

bool sweep_distances(const Space *space, const Table *table, Distances *distances, Job *job,
                     Error *error)
{
    const Problem *problem = space->problem;
    Sweep sweep = {.space = space, .job = job, .order = 1, .ring_size = space->max_cost + 1};
    double bytes = (double)(sweep.ring_size + 1) / 8;
    for (size_t column = 0; column < table_column_count(table); column++) {
        bytes *= (double)table_column_size(table, column);
        sweep.order *= table_column_size(table, column);
    }
    if (!mem_within(bytes, problem->memory, "counting every position", error)) {
        return false;
    }
    sweep.words = (size_t)(sweep.order / 64 + 1);
    sweep.seen = mem_table((sweep.ring_size + 1) * sweep.words, sizeof(Bits), error);
    if (!sweep.seen) {
        return false;
    }
    sweep.ring = sweep.seen + sweep.words;
    sweep.ranking = ranking_new(table, problem->group->generators->degree);
    seed_holds(&sweep, table);
    bool ok = run(&sweep, distances, error);
    ranking_free(sweep.ranking);
    free(sweep.seen);
    return ok;
}
