#include "solve/table/breeder.h"

#include "base/limits.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A word is conjugated by every letter if there are few, or if it is short or small. Otherwise its
 * cyclic shifts, which cost nothing, and a few random letters find nearly as much. */
static const unsigned FEW_LETTERS = 24;
static const unsigned MOST_LETTERS = 96;
static const unsigned RANDOM_CONJUGATES = 6;
static const unsigned SHORT_WORD = 5;
static const unsigned SMALL_WORD_PIECES = 6;
static const unsigned MOST_SHIFTS = 24;

/* Commutators move few pieces only if their factors are short and small. */
static const unsigned COMMUTATOR_LENGTH = 8;
static const unsigned COMMUTATOR_PIECES = 28;
static const unsigned RANDOM_COMMUTATORS = 8;

static const unsigned LETTER_PARTNERS = 6;

/* Most words are the longest of a full bucket, and their children are mostly longer still. Breeding
 * from one in this many nearly halves the time, and costs the answers under one per cent. */
static const unsigned MARGINAL_ODDS = 16;
static const unsigned PARTNER_COLUMNS = 4;

enum { WORD_PARTNERS = 8, MOST_FACTORS = 6 };
enum { SCRATCH_PRODUCT, SCRATCH_OTHER, SCRATCH_INVERSE, SCRATCH_REST, SCRATCH_TAG, SCRATCH_COUNT };

Letters letters_new(const Depot *depot)
{
    const Lineup *lineup = depot->lineup;
    const Alphabet *alphabet = lineup->problem->alphabet;
    const size_t generator_count = lineup->problem->group->generators->count;
    Letters letters = {
        .elements = mem_alloc(alphabet->count + 1, sizeof(Element)),
        .count = alphabet->count,
        .deepest = mem_alloc(alphabet->count + 1, sizeof(uint32_t)),
        .fixing = mem_alloc(lineup->column_count + 1, sizeof(size_t)),
        .first = mem_alloc(generator_count + 1, sizeof(uint32_t)),
    };
    for (size_t i = 0; i < alphabet->count; i++) {
        const Letter *letter = &alphabet->letters[i];
        Element *element = &letters.elements[i];
        element->spelling = speller_describe(&depot->speller, &letter->step, 1);
        element->cells = lineup_letter(lineup, i);
        depot_bid(depot, element->cells, lineup_parity(lineup, letter->perm), &element->address);
        letters.first[letter->step.move + 1]++;
    }
    for (size_t move = 0; move < generator_count; move++) {
        letters.first[move + 1] += letters.first[move];
    }
    for (size_t listed = 0, column = lineup->column_count; column-- > 0;) {
        for (uint32_t i = 0; i < alphabet->count; i++) {
            if (letters.elements[i].address.column == column) {
                letters.deepest[listed++] = i;
            }
        }
        letters.fixing[column] = listed;
    }
    return letters;
}

void letters_free(Letters *letters)
{
    free(letters->elements);
    free(letters->deepest);
    free(letters->fixing);
    free(letters->first);
}

static void litter_add(Litter *litter, const Element *element, size_t cell_bytes)
{
    const size_t step_bytes = element->spelling.length * sizeof(Step);
    litter->elements =
        mem_reserve(litter->elements, &litter->room, litter->count + 1, sizeof(Element));
    litter->elements[litter->count++] = *element;
    litter->contents = mem_reserve(litter->contents, &litter->byte_room,
                                   litter->bytes + cell_bytes + step_bytes, 1);
    memcpy(litter->contents + litter->bytes, element->cells, cell_bytes);
    memcpy(litter->contents + litter->bytes + cell_bytes, element->spelling.steps, step_bytes);
    litter->bytes += cell_bytes + step_bytes;
}

void litter_admit(Litter *litter, Depot *depot)
{
    enum { AHEAD = 4 };
    const size_t cell_bytes = depot->lineup->frame.bytes;
    for (size_t offset = 0, i = 0; i < litter->count; i++) {
        if (i + AHEAD < litter->count) {
            depot_expect(depot, litter->elements[i + AHEAD].address);
        }
        Element *element = &litter->elements[i];
        element->cells = litter->contents + offset;
        element->spelling.steps = (const void *)(element->cells + cell_bytes);
        offset += cell_bytes + element->spelling.length * sizeof(Step);
        depot_admit(depot, element);
    }
    litter->count = litter->bytes = 0;
    litter->work = 0;
}

void litter_free(Litter *litter)
{
    free(litter->elements);
    free(litter->contents);
}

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

static Cells *scratch(const Breeder *breeder, size_t which)
{
    return breeder->scratch + which * breeder->depot->lineup->frame.bytes;
}

static void multiply(Breeder *breeder, Cells *result, const Cells *first, const Cells *second)
{
    const Lineup *lineup = breeder->depot->lineup;
    lineup->shuffles.gather(&lineup->frame, result, first, second);
    breeder->litter.work +=
        1 + lineup->frame.bytes / (lineup->frame.span <= VECTOR_BYTES ? 512 : 32);
}

static const Element *inverse_letter(const Breeder *breeder, const Element *letter)
{
    const Alphabet *alphabet = breeder->depot->lineup->problem->alphabet;
    const Element *all = breeder->letters->elements;
    return &all[alphabet->letters[letter - all].inverse];
}

static const Element *random_letter(Breeder *breeder)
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

/* Offers `cells`, which the factors spell. Most offers fail, so the cheap tests come first. */
static void consider(Breeder *breeder, const Cells *cells, const Element *const *factors,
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
        depot_held(depot, &child, scratch(breeder, SCRATCH_TAG)) <= child.spelling.cost) {
        return;
    }
    litter_add(litter, &child, depot->lineup->frame.bytes);
    litter->work += 20 + word->length / 8;
}

static void offer_product(Breeder *breeder, const Element *const *factors, size_t count)
{
    const Cells *cells = factors[0]->cells;
    for (size_t i = 1; i < count; i++) {
        Cells *product = scratch(breeder, i % 2 ? SCRATCH_PRODUCT : SCRATCH_OTHER);
        multiply(breeder, product, cells, factors[i]->cells);
        cells = product;
    }
    consider(breeder, cells, factors, count);
}

static void offer_pair(Breeder *breeder, const Element *first, const Element *second)
{
    offer_product(breeder, (const Element *[]){first, second}, 2);
}

static Element describe(const Breeder *breeder, const Step *steps, size_t length,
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

void breeder_offer(Breeder *breeder, const Word *word, const Cells *cells)
{
    const Element element = describe(breeder, word->steps, word->length, cells);
    offer_product(breeder, (const Element *[]){&element}, 1);
}

/* Valid until the next call. */
static Element invert(Breeder *breeder, const Element *element)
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
    lineup_invert(depot->lineup, element->cells, scratch(breeder, SCRATCH_INVERSE));
    breeder->litter.work += depot->lineup->place_count / 16 + spelling->length / 8;
    return (Element){
        .spelling = {word->steps, spelling->length, spelling->cost, spelling->tails,
                     spelling->heads},
        .cells = scratch(breeder, SCRATCH_INVERSE),
        .address.parity = element->address.parity,
    };
}

static const Element *find_letter(const Letters *letters, Step step)
{
    for (size_t i = letters->first[step.move]; i < letters->first[step.move + 1]; i++) {
        if (letters->elements[i].spelling.steps->power == step.power) {
            return &letters->elements[i];
        }
    }
    return NULL;
}

/* Moving the first step to the end is conjugating by it. */
static void offer_shifts(Breeder *breeder, const Element *element)
{
    const Spelling *spelling = &element->spelling;
    const Cells *cells = element->cells;
    for (uint32_t cut = 1; cut < spelling->length && cut <= MOST_SHIFTS; cut++) {
        const Element *letter = find_letter(breeder->letters, spelling->steps[cut - 1]);
        if (!letter) {
            return;
        }
        multiply(breeder, scratch(breeder, SCRATCH_OTHER), inverse_letter(breeder, letter)->cells,
                 cells);
        multiply(breeder, scratch(breeder, SCRATCH_REST), scratch(breeder, SCRATCH_OTHER),
                 letter->cells);
        cells = scratch(breeder, SCRATCH_REST);
        /* The back part bears the whole cost and parity. A shift that merges is found from the
         * conjugate by one letter. */
        const Element back = {
            .spelling = {spelling->steps + cut, spelling->length - cut, spelling->cost},
            .address.parity = element->address.parity};
        const Element front = {.spelling = {spelling->steps, cut}};
        consider(breeder, cells, (const Element *[]){&back, &front}, 2);
    }
}

/* Every letter if there are no more than `count`, else the i-th of that many random ones. */
static const Element *some_letter(Breeder *breeder, size_t i, size_t count)
{
    return breeder->letters->count <= count ? &breeder->letters->elements[i]
                                            : random_letter(breeder);
}

static size_t at_most(size_t count, size_t most)
{
    return count < most ? count : most;
}

static void offer_conjugates(Breeder *breeder, const Element *element)
{
    const size_t letter_count = breeder->letters->count;
    const bool all = letter_count <= FEW_LETTERS || element->spelling.cost <= SHORT_WORD ||
                     element->address.moved <= SMALL_WORD_PIECES;
    const size_t count = at_most(letter_count, all ? MOST_LETTERS : RANDOM_CONJUGATES);
    for (size_t i = 0; i < count; i++) {
        const Element *letter = some_letter(breeder, i, count);
        const Element *const factors[] = {inverse_letter(breeder, letter), element, letter};
        Cells *left = scratch(breeder, SCRATCH_OTHER);
        Cells *both = scratch(breeder, SCRATCH_PRODUCT);
        multiply(breeder, left, factors[0]->cells, element->cells);
        multiply(breeder, both, left, letter->cells);
        consider(breeder, both, factors, 3);
    }
    if (!all) {
        offer_shifts(breeder, element);
    }
}

static void offer_commutators(Breeder *breeder, const Element *element, const Element *inverse)
{
    const uint32_t cost = element->spelling.cost;
    const size_t count = cost <= SHORT_WORD ? at_most(breeder->letters->count, MOST_LETTERS) : 0;
    for (size_t i = 0; i < count; i++) {
        const Element *a = some_letter(breeder, i, count);
        offer_product(breeder, (const Element *[]){element, a, inverse, inverse_letter(breeder, a)},
                      4);
    }
    if (cost > COMMUTATOR_LENGTH || element->address.moved > COMMUTATOR_PIECES) {
        return;
    }
    for (size_t i = 0; i < RANDOM_COMMUTATORS; i++) {
        const Element *a = random_letter(breeder);
        const Element *b = random_letter(breeder);
        const Element *undo_a = inverse_letter(breeder, a);
        if (i % 2) {
            offer_product(breeder, (const Element *[]){element, a, inverse, undo_a}, 4);
        } else {
            offer_product(
                breeder,
                (const Element *[]){element, a, b, inverse, inverse_letter(breeder, b), undo_a},
                MOST_FACTORS);
        }
    }
}

static const Shelf *random_shelf(Breeder *breeder, size_t column)
{
    const DepotColumn *at = &breeder->depot->columns[column];
    return at->filled
               ? at->shelves[at->sources[random_below(&breeder->random, (uint32_t)at->filled)]]
               : NULL;
}

/* Prefers short words. */
static const Element *random_element(Breeder *breeder, const Bucket *bucket)
{
    const uint64_t share = random_next(&breeder->random) >> 48;
    return bucket->count ? bucket->elements[(share * share * bucket->count) >> 32] : NULL;
}

/* Words from this column and the next few, and then from each bucket of the word's own box. They
 * are chosen ahead of their use, to be fetched meanwhile. Some may be NULL. */
static void choose_partners(Breeder *breeder, Address address, const Element **partners)
{
    const Depot *depot = breeder->depot;
    const size_t reach = at_most(depot->lineup->column_count - address.column, PARTNER_COLUMNS);
    for (size_t i = 0; i < WORD_PARTNERS; i++) {
        const Shelf *shelf =
            random_shelf(breeder, address.column + random_below(&breeder->random, (uint32_t)reach));
        const size_t size_class = random_below(&breeder->random, SIZE_CLASSES);
        partners[i] = !shelf ? NULL
                      : shelf->buckets[size_class].count
                          ? random_element(breeder, &shelf->buckets[size_class])
                          : shelf->best;
    }
    const Shelf *own = depot->columns[address.column].shelves[address.source];
    for (size_t i = 0; i < SIZE_CLASSES; i++) {
        partners[WORD_PARTNERS + i] = random_element(breeder, &own->buckets[i]);
    }
    for (size_t i = 0; i < WORD_PARTNERS + SIZE_CLASSES; i++) {
        if (partners[i]) {
            depot_fetch(depot, partners[i]);
        }
    }
}

static void offer_with_letters(Breeder *breeder, const Element *element)
{
    const Letters *letters = breeder->letters;
    const uint32_t fixing = (uint32_t)letters->fixing[element->address.column];
    for (uint32_t i = 0; i < fixing && i < LETTER_PARTNERS; i++) {
        const size_t pick = fixing <= LETTER_PARTNERS ? i : random_below(&breeder->random, fixing);
        offer_pair(breeder, element, &letters->elements[letters->deepest[pick]]);
        offer_pair(breeder, &letters->elements[letters->deepest[pick]], element);
    }
}

void breeder_breed(Breeder *breeder, const Element *element)
{
    if (depot_is_marginal(breeder->depot, element) &&
        random_below(&breeder->random, MARGINAL_ODDS) != 0) {
        return;
    }
    const Element *partners[WORD_PARTNERS + SIZE_CLASSES];
    choose_partners(breeder, element->address, partners);
    const Element inverse = invert(breeder, element);
    offer_product(breeder, (const Element *[]){&inverse}, 1);
    offer_conjugates(breeder, element);
    offer_commutators(breeder, element, &inverse);
    offer_with_letters(breeder, element);
    for (size_t i = 0; i < WORD_PARTNERS + SIZE_CLASSES; i++) {
        /* Two words of one box differ by a word of a later column. */
        const Element *own = i < WORD_PARTNERS ? element : &inverse;
        const bool before = i < WORD_PARTNERS && i % 2 == 0;
        if (partners[i]) {
            offer_pair(breeder, before ? partners[i] : own, before ? own : partners[i]);
        }
    }
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

/* 0 if it is above `most`. */
static uint64_t order_of(Breeder *breeder, const Cells *cells, uint64_t most)
{
    const Lineup *lineup = breeder->depot->lineup;
    uint8_t *seen = memset(scratch(breeder, SCRATCH_OTHER), 0, lineup->place_count);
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
    multiply(breeder, scratch(breeder, SCRATCH_OTHER), rest->cells, factor->cells);
    rest->cells = memcpy(scratch(breeder, SCRATCH_REST), scratch(breeder, SCRATCH_OTHER),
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

void breeder_powers(Breeder *breeder, const Word *word, const Cells *cells)
{
    static const uint64_t PRIMES[] = {7, 5, 3, 2};
    if (word->length == 0) {
        return;
    }
    const Element element = describe(breeder, word->steps, word->length, cells);
    const uint64_t most = at_most(breeder->depot->most_cost, LONGEST_POWER) / element.spelling.cost;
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
        consider(breeder, power.cells, (const Element *[]){&power}, 1);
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

void breeder_spread(Breeder *breeder, size_t column)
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
            offer_product(breeder, best[source], 2);
        }
    }
    free(best);
}

void breeder_sift(Breeder *breeder, size_t factor_count)
{
    const Depot *depot = breeder->depot;
    const uint32_t column_count = (uint32_t)depot->lineup->column_count;
    const uint32_t first = random_below(&breeder->random, column_count);
    Element rest = start_rest(breeder);
    for (size_t i = 0; i < factor_count && rest.spelling.cost <= depot->most_cost; i++) {
        const uint32_t later = i == 0 ? 0 : random_below(&breeder->random, column_count - first);
        const Shelf *shelf = random_shelf(breeder, first + later);
        const bool letter = !shelf || random_below(&breeder->random, 4) == 0;
        extend_rest(breeder, &rest, letter ? random_letter(breeder) : shelf->best);
    }
    while (rest.spelling.cost <= depot->most_cost && rest.spelling.length <= LIMIT_MOVES) {
        depot_bid(depot, rest.cells, rest.address.parity, &rest.address);
        if (rest.address.moved == 0) {
            return;
        }
        consider(breeder, rest.cells, (const Element *[]){&rest}, 1);
        const Shelf *shelf = depot->columns[rest.address.column].shelves[rest.address.source];
        if (!shelf) {
            return;
        }
        const Element inverse = invert(breeder, &rest);
        rest = start_rest(breeder);
        extend_rest(breeder, &rest, &inverse);
        extend_rest(breeder, &rest, shelf->best);
    }
}
