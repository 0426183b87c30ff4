#include "solve/table/breeder.h"

#include "base/limits.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

Breeder breeder_new(const Depot *depot, const Letters *letters)
{
    return (Breeder){
        .depot = depot, .letters = letters, .scratch = lineup_cells(depot->lineup, SCRATCH_COUNT)};
}

void breeder_free(Breeder *breeder)
{
    free(breeder->scratch);
    word_free(&breeder->word);
    word_free(&breeder->inverse);
    word_free(&breeder->rest);
}

Cells *breeder_scratch(const Breeder *breeder, Scratch which)
{
    return breeder->scratch + which * breeder->depot->lineup->frame.bytes;
}

void breeder_multiply(Breeder *breeder, Cells *result, const Cells *first, const Cells *second)
{
    const Lineup *lineup = breeder->depot->lineup;
    lineup->shuffles.gather(&lineup->frame, result, first, second);
    breeder->litter.work +=
        1 + lineup->frame.bytes / (lineup->frame.span <= VECTOR_BYTES ? 512 : 32);
}

const Element *breeder_random_letter(Breeder *breeder)
{
    const Letters *letters = breeder->letters;
    return &letters->elements[random_below(&breeder->random, (uint32_t)letters->count)];
}

/* No more than the cost of the factors once merged. A single step takes at most its own cost off
 * each side of a seam, whereas two words may cancel entirely. */
static uint32_t least_cost(const Element *const *factors, size_t count)
{
    int64_t cost = factors[0]->spelling.cost;
    for (size_t i = 1; i < count; i++) {
        const Spelling *before = &factors[i - 1]->spelling;
        const Spelling *after = &factors[i]->spelling;
        const int64_t shorter = before->cost < after->cost ? before->cost : after->cost;
        cost += after->cost - (before->tails & after->heads ? 2 * shorter : 0);
    }
    return cost > 0 ? (uint32_t)cost : 0;
}

/* Most offers fail, so the cheap tests come first. */
void breeder_consider(Breeder *breeder, const Cells *cells, const Element *const *factors,
                      size_t count)
{
    const Depot *depot = breeder->depot;
    Litter *litter = &breeder->litter;
    unsigned parity = 0;
    for (size_t i = 0; i < count; i++) {
        parity ^= factors[i]->address.parity;
    }
    Address address;
    const uint32_t limit = depot_bid(depot, cells, (uint8_t)parity, &address);
    /* The litters of one round may take a quarter as much memory as the depot. */
    if (limit == 0 || litter->bytes > depot->memory / 128 || least_cost(factors, count) > limit) {
        return;
    }
    Word *word = &breeder->word;
    word->length = 0;
    for (size_t i = 0; i < count; i++) {
        const Spelling *part = &factors[i]->spelling;
        litter->work += 1 + speller_join(&depot->speller, word, part->steps, part->length) / 8;
    }
    if (word->length > limit || word->length > LIMIT_MOVES) {
        return;
    }
    Element child = {.spelling = speller_describe(&depot->speller, word->steps, word->length),
                     .cells = cells,
                     .address = address};
    if (child.spelling.cost > limit ||
        depot_held(depot, &child, breeder_scratch(breeder, SCRATCH_TAG)) <= child.spelling.cost) {
        return;
    }
    litter_add(litter, &child, depot->lineup->frame.bytes);
    litter->work += 20 + word->length / 8;
}

void breeder_offer(Breeder *breeder, const Element *const *factors, size_t count)
{
    const Cells *cells = factors[0]->cells;
    for (size_t i = 1; i < count; i++) {
        Cells *product = breeder_scratch(breeder, i % 2 ? SCRATCH_PRODUCT : SCRATCH_OTHER);
        breeder_multiply(breeder, product, cells, factors[i]->cells);
        cells = product;
    }
    breeder_consider(breeder, cells, factors, count);
}

Element breeder_describe(const Breeder *breeder, const Step *steps, size_t length,
                         const Cells *cells)
{
    const Letters *letters = breeder->letters;
    Element element = {.spelling = speller_describe(&breeder->depot->speller, steps, length),
                       .cells = cells};
    for (size_t i = 0; i < length; i++) {
        const Element *generator = &letters->elements[letters->first[steps[i].move]];
        element.address.parity ^= steps[i].power % 2 ? generator->address.parity : 0;
    }
    return element;
}

Element breeder_invert(Breeder *breeder, const Element *element)
{
    const Depot *depot = breeder->depot;
    const Spelling *spelling = &element->spelling;
    Word *word = &breeder->inverse;
    word->steps = mem_reserve(word->steps, &word->capacity, spelling->length + 1, sizeof(Step));
    word->length = spelling->length;
    for (size_t i = 0; i < spelling->length; i++) {
        Step step = spelling->steps[spelling->length - 1 - i];
        const bool half = 2 * (int64_t)step.power == depot->speller.generators->orders[step.move];
        step.power = half ? step.power : -step.power;
        word->steps[i] = step;
    }
    lineup_invert(depot->lineup, element->cells, breeder_scratch(breeder, SCRATCH_INVERSE));
    breeder->litter.work += depot->lineup->place_count / 16 + spelling->length / 8;
    return (Element){
        .spelling = {word->steps, spelling->length, spelling->cost, spelling->tails,
                     spelling->heads},
        .cells = breeder_scratch(breeder, SCRATCH_INVERSE),
        .address.parity = element->address.parity,
    };
}

const Shelf *breeder_random_shelf(Breeder *breeder, size_t column)
{
    const DepotColumn *at = &breeder->depot->columns[column];
    return at->filled
               ? at->shelves[at->sources[random_below(&breeder->random, (uint32_t)at->filled)]]
               : NULL;
}
