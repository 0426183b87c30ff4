#include "solve/table/fill.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "solve/table/ball.h"
#include "solve/table/offspring.h"
#include "solve/table/remedy.h"

#include <stdlib.h>

/* A round breeds against an unchanging depot, on all threads, and then admits in a fixed order. */
enum { ROUND_TASKS = 32, TASK_ITEMS = 16, ROUND_ITEMS = ROUND_TASKS * TASK_ITEMS };

/* The words of a puzzle with geometry are shorter than this, and longer ones only waste time. Where
 * that leaves boxes empty, the bound rises by half at a time. */
static const uint32_t FIRST_COST_BOUND = 48;

static const size_t POWER_SEEDS = 4096;
static const size_t MOST_SIFT_FACTORS = 32;

/* A minute or so: the work after which empty boxes are given up. */
static const uint64_t MOST_WORK = 6000000000;

typedef enum Chore { CHORE_SEED, CHORE_POWERS, CHORE_BREED, CHORE_SIFT, CHORE_SPREAD } Chore;

typedef struct Filler {
    Depot *depot;
    const FillOptions *options;
    Job *job;
    unsigned threads;
    Letters letters;
    Breeder *breeders;
    Ball *seeds;
    uint64_t work, round;
    size_t bred;
    double progress;
    bool short_of_room;

    Chore chore;
    size_t first, count, task_items;
    Element *parents[ROUND_ITEMS];
    Litter litters[ROUND_TASKS];
} Filler;

static bool is_complete(const Filler *filler)
{
    return !filler->options->exact || filler->depot->filled >= filler->options->exact->box_count;
}

static void do_item(const Filler *filler, Breeder *breeder, size_t item, Word *word)
{
    if (filler->chore == CHORE_BREED) {
        depot_fetch(filler->depot, filler->parents[item + 1 < filler->count ? item + 1 : item]);
        offspring_offer(breeder, filler->parents[item]);
    } else if (filler->chore == CHORE_SIFT) {
        remedy_sift(breeder, item % 2 ? 2 : 2 + item / 2 % MOST_SIFT_FACTORS);
    } else if (filler->chore == CHORE_SPREAD) {
        if (filler->depot->columns[item].filled + 1 < filler->options->exact->sizes[item]) {
            remedy_spread(breeder, item);
        }
    } else if (filler->chore == CHORE_POWERS) {
        ball_word(filler->seeds, item, word);
        remedy_powers(breeder, word, ball_cells(filler->seeds, item));
    } else {
        ball_word(filler->seeds, item, word);
        const Element seed =
            breeder_describe(breeder, word->steps, word->length, ball_cells(filler->seeds, item));
        breeder_offer(breeder, (const Element *[]){&seed}, 1);
    }
}

static void do_task(void *context, size_t task, unsigned thread)
{
    Filler *filler = context;
    Breeder *breeder = &filler->breeders[thread];
    breeder->random = random_seeded(filler->round * ROUND_TASKS + task);
    breeder->litter = filler->litters[task];
    Word word = {0};
    for (size_t i = task * filler->task_items;
         i < (task + 1) * filler->task_items && i < filler->count && !job_cancelled(filler->job);
         i++) {
        do_item(filler, breeder, filler->first + i, &word);
    }
    word_free(&word);
    filler->litters[task] = breeder->litter;
}

static void run_round(Filler *filler, Chore chore, size_t first, size_t count)
{
    Depot *depot = filler->depot;
    filler->chore = chore;
    filler->first = first;
    filler->count = count;
    filler->task_items = (count + ROUND_TASKS - 1) / ROUND_TASKS;
    filler->round++;
    parallel_for(ROUND_TASKS, count < ROUND_ITEMS / 4 ? 1 : filler->threads, do_task, filler);
    for (Litter *litter = filler->litters; litter < filler->litters + ROUND_TASKS; litter++) {
        filler->work += litter->work + 1;
        litter_admit(litter, depot);
    }
    depot->lean |= filler->work > filler->options->work;
    if (depot->slabs.bytes > depot->memory / 4 * 3 && !filler->short_of_room) {
        filler->short_of_room = depot->lean = true;
        if (!is_complete(filler)) {
            depot_thin(depot);
        }
    }
}

static bool may_go_on(const Filler *filler)
{
    return !job_cancelled(filler->job) && filler->work < filler->options->work + MOST_WORK &&
           filler->depot->slabs.bytes < filler->depot->memory;
}

static void run_seeds(Filler *filler, Chore chore, size_t count)
{
    const Lineup *lineup = filler->depot->lineup;
    filler->seeds = ball_new(lineup, lineup->identity, 1, count, filler->depot->memory / 2);
    count = filler->seeds->count;
    const size_t size = chore == CHORE_SEED ? 8 * ROUND_ITEMS : ROUND_ITEMS;
    for (size_t first = 0; first < count && may_go_on(filler); first += size) {
        run_round(filler, chore, first, count - first < size ? count - first : size);
    }
    ball_free(filler->seeds);
}

static void report(Filler *filler)
{
    /* The queue grows at first, so the share of it that is done would overstate. */
    const double share =
        (double)filler->bred / (double)(filler->bred + filler->depot->queue_length + 1);
    filler->progress = share * share > filler->progress ? share * share : filler->progress;
    job_report(filler->job,
               (Progress){.activity = filler->options->activity, .fraction = filler->progress});
}

/* Breeds from each waiting word once, shortest first. */
static void breed(Filler *filler)
{
    Depot *depot = filler->depot;
    while (may_go_on(filler) &&
           !(is_complete(filler) && filler->work > 2 * filler->options->work)) {
        /* While the depot is young, each word changes what is worth trying next. */
        const size_t ripe = filler->bred / 8 + 8;
        const size_t size = ripe < ROUND_ITEMS ? ripe : ROUND_ITEMS;
        size_t count = 0;
        while (count < size && (filler->parents[count] = depot_next(depot))) {
            count++;
        }
        if (count == 0) {
            return;
        }
        run_round(filler, CHORE_BREED, 0, count);
        for (size_t i = 0; i < count; i++) {
            depot_release(depot, filler->parents[i]);
        }
        filler->bred += count;
        report(filler);
    }
}

/* Sifts random products through the best words, as Minkwitz does, until every box has a word. */
static void complete(Filler *filler)
{
    Depot *depot = filler->depot;
    for (size_t stalls = 0; !is_complete(filler) && may_go_on(filler) && stalls < 64;) {
        const size_t filled = depot->filled;
        run_round(filler, CHORE_SPREAD, 0, depot->lineup->column_count);
        run_round(filler, CHORE_SIFT, 0, ROUND_ITEMS);
        breed(filler);
        /* A box or two now and then is not worth waiting for. */
        if (depot->filled - filled > (filler->options->exact->box_count - filled) / 16) {
            stalls = 0;
        } else if (depot->most_cost < LIMIT_MOVES) {
            const bool new_powers = depot->most_cost < LONGEST_POWER;
            depot->most_cost += depot->most_cost / 2;
            run_seeds(filler, CHORE_POWERS, new_powers ? POWER_SEEDS : 0);
        } else {
            stalls = depot->filled > filled ? 0 : stalls + 1;
        }
    }
}

bool fill_depot(Depot *depot, const FillOptions *options, Job *job, Error *error)
{
    const Lineup *lineup = depot->lineup;
    Filler filler = {
        .depot = depot,
        .options = options,
        .job = job,
        .threads = lineup->problem->threads < ROUND_TASKS ? lineup->problem->threads : ROUND_TASKS,
        .letters = letters_new(depot),
    };
    Breeder breeders[ROUND_TASKS];
    filler.breeders = breeders;
    for (size_t i = 0; i < filler.threads; i++) {
        breeders[i] = breeder_new(depot, &filler.letters);
    }
    report(&filler);
    depot->most_cost = FIRST_COST_BOUND;
    run_seeds(&filler, CHORE_SEED, options->seed_count);
    breed(&filler);
    complete(&filler);

    for (size_t i = 0; i < ROUND_TASKS; i++) {
        litter_free(&filler.litters[i]);
    }
    for (size_t i = 0; i < filler.threads; i++) {
        breeder_free(&breeders[i]);
    }
    letters_free(&filler.letters);
    return job_check(job, error);
}
