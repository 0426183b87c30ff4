#include "group/alphabet.h"

#include "base/memory.h"

#include <stdlib.h>

/* Powers are shared out so that an alphabet has about this many letters at most, though each
 * generator always keeps one step each way. */
enum { MOST_LETTERS = 4096, MOST_POWERS = 256 };

static void add_letter(Alphabet *alphabet, const Generators *generators, Step step, size_t inverse)
{
    Letter *letter = &alphabet->letters[alphabet->count++];
    *letter = (Letter){
        .step = step,
        .perm = perm_new(generators->degree),
        .cost = alphabet->metric == METRIC_FACE ? 1 : generators->weights[step.move],
        .inverse = (uint32_t)inverse,
    };
    perm_power(letter->perm, generators->perms[step.move], step.power);
}

Alphabet *alphabet_new(const Generators *generators, Metric metric)
{
    size_t reach = MOST_LETTERS / 2 / (generators->count + 1);
    reach = reach > MOST_POWERS / 2 ? MOST_POWERS / 2 : reach;
    reach = metric == METRIC_QUARTER || reach == 0 ? 1 : reach;

    Alphabet *alphabet = mem_alloc(1, sizeof *alphabet);
    alphabet->letters = mem_alloc(2 * reach * generators->count, sizeof(Letter));
    alphabet->metric = metric;
    alphabet->complete = true;
    for (uint32_t move = 0; move < generators->count; move++) {
        const uint32_t order = generators->orders[move];
        const bool all = order != 0 && order / 2 <= reach;
        const int32_t highest = (int32_t)(all ? order / 2 : reach);
        alphabet->complete &= all || metric == METRIC_QUARTER;
        for (int32_t power = 1; power <= highest; power++) {
            const size_t first = alphabet->count;
            const bool half = 2 * (uint32_t)power == order;
            add_letter(alphabet, generators, (Step){move, power}, half ? first : first + 1);
            if (!half) {
                add_letter(alphabet, generators, (Step){move, -power}, first);
            }
        }
    }
    return alphabet;
}

void alphabet_free(Alphabet *alphabet)
{
    if (!alphabet) {
        return;
    }
    for (size_t i = 0; i < alphabet->count; i++) {
        perm_free(alphabet->letters[i].perm);
    }
    free(alphabet->letters);
    free(alphabet);
}
