#include "solve/table/remedy.h"

#include "base/limits.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

/* 0 if it is above `most`. */
static uint64_t order_of(Breeder *breeder, const Cells *cells, uint64_t most)
{
    const Lineup *lineup = breeder->depot->lineup;
    uint8_t *seen = memset(breeder_scratch(breeder, SCRATCH_OTHER), 0, lineup->place_count);
    uint64_t order = 1;
    for (size_t place = 0; place < lineup->place_count && order <= most; place++) {
        const size_t block = lineup_block(lineup, place);
        uint64_t length = 0;
        for (size_t at = place; !seen[at]; at = block + lineup_get(lineup, cells, at)) {
            seen[at] = true;
            length++;
        }
        order *= length > 1 ? length / common_divisor(order, length) : 1;
    }
    breeder->litter.work += lineup->place_count / 2;
    return order <= most ? order : 0;
}

/* Multiplies the element that lives in breeder->rest by another. */
static void extend_rest(Breeder *breeder, Element *rest, const Element *factor)
{
    const Speller *speller = &breeder->depot->speller;
    breeder_multiply(breeder, breeder_scratch(breeder, SCRATCH_OTHER), rest->cells, factor->cells);
    rest->cells =
        memcpy(breeder_scratch(breeder, SCRATCH_REST), breeder_scratch(breeder, SCRATCH_OTHER),
               breeder->depot->lineup->frame.bytes);
    breeder->litter.work +=
        speller_join(speller, &breeder->rest, factor->spelling.steps, factor->spelling.length) / 8;
    rest->spelling = speller_describe(speller, breeder->rest.steps, breeder->rest.length);
    rest->address.parity ^= factor->address.parity;
}

static Element start_rest(Breeder *breeder)
{
    breeder->rest.length = 0;
    return (Element){.cells = breeder->depot->lineup->identity};
}

void remedy_powers(Breeder *breeder, const Word *word, const Cells *cells)
{
    static const uint64_t PRIMES[] = {7, 5, 3, 2};
    if (word->length == 0) {
        return;
    }
    const Element element = breeder_describe(breeder, word->steps, word->length, cells);
    const uint64_t bound = breeder->depot->most_cost;
    const uint64_t most = (bound < LONGEST_POWER ? bound : LONGEST_POWER) / element.spelling.cost;
    const uint64_t order = order_of(breeder, cells, most * PRIMES[0]);
    Element power = start_rest(breeder);
    uint64_t exponent = 0;
    for (size_t i = 0; order > 0 && i < sizeof PRIMES / sizeof *PRIMES; i++) {
        if (order % PRIMES[i] != 0 || order / PRIMES[i] > most) {
            continue;
        }
        for (; exponent < order / PRIMES[i]; exponent++) {
            extend_rest(breeder, &power, &element);
        }
        breeder_consider(breeder, power.cells, (const Element *[]){&power}, 1);
    }
}

/* Notes the empty boxes that `first` and then a word of the column would fill. */
static void try_spreading(const Depot *depot, size_t column, const Element *first,
                          const Element *(*best)[2])
{
    const Lineup *lineup = depot->lineup;
    const DepotColumn *at = &depot->columns[column];
    const size_t block = lineup_block(lineup, lineup->pivot_place[column]);
    for (size_t box = 0; box < at->filled; box++) {
        const size_t source = lineup_get(lineup, first->cells, block + at->sources[box]);
        const Element *second = at->shelves[at->sources[box]]->best;
        const Element **pair = best[source];
        if (!at->shelves[source] &&
            (!pair[0] || first->spelling.cost + second->spelling.cost <
                             pair[0]->spelling.cost + pair[1]->spelling.cost)) {
            pair[0] = first;
            pair[1] = second;
        }
    }
}

void remedy_spread(Breeder *breeder, size_t column)
{
    enum { MOST_TRIED = 2048 };
    const Depot *depot = breeder->depot;
    const size_t later = depot->lineup->column_count - column;
    const Element *(*best)[2] = mem_alloc(depot->lineup->frame.span, sizeof *best);
    for (const DepotColumn *at = depot->columns + column; at < depot->columns + column + later;
         at++) {
        const size_t stride = at->filled * later / MOST_TRIED + 1;
        for (size_t box = random_below(&breeder->random, (uint32_t)stride); box < at->filled;
             box += stride) {
            try_spreading(depot, column, at->shelves[at->sources[box]]->best, best);
            breeder->litter.work += depot->columns[column].filled / 4;
        }
    }
    for (size_t source = 0; source < depot->lineup->frame.span; source++) {
        if (best[source][0]) {
            breeder_offer(breeder, best[source], 2);
        }
    }
    free(best);
}

void remedy_sift(Breeder *breeder, size_t factor_count)
{
    const Depot *depot = breeder->depot;
    const uint32_t column_count = (uint32_t)depot->lineup->column_count;
    const uint32_t first = random_below(&breeder->random, column_count);
    Element rest = start_rest(breeder);
    for (size_t i = 0; i < factor_count && rest.spelling.cost <= depot->most_cost; i++) {
        const uint32_t later = i == 0 ? 0 : random_below(&breeder->random, column_count - first);
        const Shelf *shelf = breeder_random_shelf(breeder, first + later);
        const bool letter = !shelf || random_below(&breeder->random, 4) == 0;
        extend_rest(breeder, &rest, letter ? breeder_random_letter(breeder) : shelf->best);
    }
    while (rest.spelling.cost <= depot->most_cost && rest.spelling.length <= LIMIT_MOVES) {
        depot_bid(depot, rest.cells, rest.address.parity, &rest.address);
        if (rest.address.moved == 0) {
            return;
        }
        breeder_consider(breeder, rest.cells, (const Element *[]){&rest}, 1);
        const Shelf *shelf = depot->columns[rest.address.column].shelves[rest.address.source];
        if (!shelf) {
            return;
        }
        const Element inverse = breeder_invert(breeder, &rest);
        rest = start_rest(breeder);
        extend_rest(breeder, &rest, &inverse);
        extend_rest(breeder, &rest, shelf->best);
    }
}
