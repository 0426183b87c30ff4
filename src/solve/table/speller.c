#include "solve/table/speller.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { SEAM_STEPS = 8 };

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
    open = UINT32_MAX;
    for (size_t i = length; i-- > 0 && open;) {
        spelling.tails |= open & move_bit(steps[i].move);
        open &= speller->commuting[steps[i].move];
    }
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

uint32_t speller_saving(const Speller *speller, const Spelling *first, const Spelling *second)
{
    const size_t before = first->length < SEAM_STEPS ? first->length : SEAM_STEPS;
    const size_t after = second->length < SEAM_STEPS ? second->length : SEAM_STEPS;
    const Step *tail = first->steps + first->length - before;
    Step seam[2 * SEAM_STEPS];
    for (size_t i = 0; i < before; i++) {
        seam[i] = tail[i];
    }
    size_t length = before;
    size_t work = 0;
    const size_t used = join_seam(speller, seam, &length, second->steps, after, &work);
    return (uint32_t)(cost_of(speller, tail, before) + cost_of(speller, second->steps, used) -
                      cost_of(speller, seam, length));
}
