#include "solve/table/speller.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static MoveSet move_bit(size_t move)
{
    return (MoveSet)1 << move % 32;
}

Speller speller_new(const Generators *generators, Metric metric)
{
    const size_t count = generators->count;
    MoveSet *commuting = mem_alloc(count + 1, sizeof *commuting);
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b < count; b++) {
            commuting[a] |= a != b && generators->commute[a * count + b] ? move_bit(b) : 0;
        }
    }
    return (Speller){generators, metric, commuting};
}

void speller_free(Speller *speller)
{
    free(speller->commuting);
}

static uint64_t cost_of(const Speller *speller, const Step *steps, size_t length)
{
    if (speller->metric == METRIC_FACE) {
        return length;
    }
    uint64_t cost = 0;
    for (size_t i = 0; i < length; i++) {
        cost += (uint64_t)llabs(steps[i].power) * speller->generators->weights[steps[i].move];
    }
    return cost;
}

static MoveSet find_tails(const Speller *speller, const Step *steps, size_t length)
{
    MoveSet tails = 0;
    MoveSet open = UINT32_MAX;
    for (size_t i = length; i-- > 0 && open;) {
        tails |= open & move_bit(steps[i].move);
        open &= speller->commuting[steps[i].move];
    }
    return tails;
}

Spelling speller_describe(const Speller *speller, const Step *steps, size_t length)
{
    const uint64_t cost = cost_of(speller, steps, length);
    Spelling spelling = {.steps = steps,
                         .length = (uint32_t)length,
                         .cost = cost < SPELLING_MOST ? (uint32_t)cost : SPELLING_MOST};
    MoveSet open = UINT32_MAX;
    for (size_t i = 0; i < length && open; i++) {
        spelling.heads |= open & move_bit(steps[i].move);
        open &= speller->commuting[steps[i].move];
    }
    spelling.tails = find_tails(speller, steps, length);
    return spelling;
}

/* The sum of two reduced powers, reduced without a division. */
static int64_t add_powers(int32_t a, int32_t b, uint32_t order)
{
    const int64_t sum = (int64_t)a + b;
    return 2 * sum > order ? sum - order : 2 * sum <= -(int64_t)order ? sum + order : sum;
}

/* Merges `step` into one of the first `*length` steps if it can, and closes any gap. */
static inline bool absorb(const Generators *generators, Step *steps, size_t *length, Step step,
                          size_t *work)
{
    const bool *commutes = generators->commute + step.move * generators->count;
    for (size_t i = *length; i-- > 0 && commutes[steps[i].move]; ++*work) {
        if (steps[i].move != step.move) {
            continue;
        }
        const int64_t power = add_powers(steps[i].power, step.power, generators->orders[step.move]);
        if (llabs(power) > INT32_MAX) {
            return false;
        }
        steps[i].power = (int32_t)power;
        if (power == 0) {
            for (--*length; i < *length; i++) {
                steps[i] = steps[i + 1];
            }
        }
        return true;
    }
    return false;
}

/* Appends steps to `word`, which has room, for as long as any might merge. Returns how many. */
static inline size_t join_seam(const Speller *speller, Step *word, size_t *length,
                               const Step *steps, size_t count, size_t *work)
{
    MoveSet open = *length > 0 ? UINT32_MAX : 0;
    size_t used = 0;
    for (; used < count && open; used++) {
        const Step step = steps[used];
        if (!(open & move_bit(step.move)) ||
            !absorb(speller->generators, word, length, step, work)) {
            word[(*length)++] = step;
            open &= speller->commuting[step.move];
        }
    }
    return used;
}

size_t speller_join(const Speller *speller, Word *word, const Step *steps, size_t length)
{
    if (length == 0) {
        return 0;
    }
    if (word->length + length > word->capacity) {
        word->steps =
            mem_reserve(word->steps, &word->capacity, word->length + length, sizeof(Step));
    }
    size_t work = length / 8;
    const size_t used = join_seam(speller, word->steps, &word->length, steps, length, &work);
    memcpy(word->steps + word->length, steps + used, (length - used) * sizeof(Step));
    word->length += length - used;
    return work + used;
}

typedef struct Seam {
    Step steps[2 * ENDING_STEPS];
    size_t length;
    size_t used; /* of the word's steps */
} Seam;

static inline void sew(const Speller *speller, const Ending *ending, const Spelling *word,
                       Seam *seam)
{
    memcpy(seam->steps, ending->steps, sizeof ending->steps);
    size_t length = ending->length;
    size_t work = 0;
    const size_t reach = word->length < ENDING_STEPS ? word->length : ENDING_STEPS;
    seam->used = ending->tails & word->heads
                     ? join_seam(speller, seam->steps, &length, word->steps, reach, &work)
                     : 0;
    seam->length = length;
}

uint32_t speller_saving(const Speller *speller, const Ending *ending, const Spelling *word)
{
    Seam seam;
    sew(speller, ending, word, &seam);
    return (uint32_t)(cost_of(speller, ending->steps, ending->length) +
                      cost_of(speller, word->steps, seam.used) -
                      cost_of(speller, seam.steps, seam.length));
}

void speller_follow(const Speller *speller, const Ending *ending, const Spelling *word,
                    Ending *result)
{
    if (word->length == 0) {
        *result = *ending;
        return;
    }
    Seam seam;
    sew(speller, ending, word, &seam);
    const size_t length = seam.length + word->length - seam.used;
    result->length = length < ENDING_STEPS ? (uint32_t)length : ENDING_STEPS;
    for (size_t i = 0, at = length - result->length; at < length; i++, at++) {
        result->steps[i] =
            at < seam.length ? seam.steps[at] : word->steps[at - seam.length + seam.used];
    }
    result->tails = find_tails(speller, result->steps, result->length);
}
