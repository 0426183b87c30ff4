#include "solve/table/offspring.h"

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
static const Element *inverse_letter(const Breeder *breeder, const Element *letter)
{
    const Alphabet *alphabet = breeder->depot->lineup->problem->alphabet;
    const Element *all = breeder->letters->elements;
    return &all[alphabet->letters[letter - all].inverse];
}

static void offer_pair(Breeder *breeder, const Element *first, const Element *second)
{
    breeder_offer(breeder, (const Element *[]){first, second}, 2);
}

/* Moving the first step to the end is conjugating by it. */
static void offer_shifts(Breeder *breeder, const Element *element)
{
    const Spelling *spelling = &element->spelling;
    const Cells *cells = element->cells;
    for (uint32_t cut = 1; cut < spelling->length && cut <= MOST_SHIFTS; cut++) {
        const Element *letter = letters_find(breeder->letters, spelling->steps[cut - 1]);
        if (!letter) {
            return;
        }
        breeder_multiply(breeder, breeder_scratch(breeder, SCRATCH_OTHER),
                         inverse_letter(breeder, letter)->cells, cells);
        breeder_multiply(breeder, breeder_scratch(breeder, SCRATCH_REST),
                         breeder_scratch(breeder, SCRATCH_OTHER), letter->cells);
        cells = breeder_scratch(breeder, SCRATCH_REST);
        /* The back part bears the whole cost and parity. A shift that merges is found from the
         * conjugate by one letter. */
        const Element back = {
            .spelling = {spelling->steps + cut, spelling->length - cut, spelling->cost},
            .address.parity = element->address.parity};
        const Element front = {.spelling = {spelling->steps, cut}};
        breeder_consider(breeder, cells, (const Element *[]){&back, &front}, 2);
    }
}

/* Every letter if there are no more than `count`, else the i-th of that many random ones. */
static const Element *some_letter(Breeder *breeder, size_t i, size_t count)
{
    return breeder->letters->count <= count ? &breeder->letters->elements[i]
                                            : breeder_random_letter(breeder);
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
        Cells *left = breeder_scratch(breeder, SCRATCH_OTHER);
        Cells *both = breeder_scratch(breeder, SCRATCH_PRODUCT);
        breeder_multiply(breeder, left, factors[0]->cells, element->cells);
        breeder_multiply(breeder, both, left, letter->cells);
        breeder_consider(breeder, both, factors, 3);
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
        breeder_offer(breeder, (const Element *[]){element, a, inverse, inverse_letter(breeder, a)},
                      4);
    }
    if (cost > COMMUTATOR_LENGTH || element->address.moved > COMMUTATOR_PIECES) {
        return;
    }
    for (size_t i = 0; i < RANDOM_COMMUTATORS; i++) {
        const Element *a = breeder_random_letter(breeder);
        const Element *b = breeder_random_letter(breeder);
        const Element *undo_a = inverse_letter(breeder, a);
        if (i % 2) {
            breeder_offer(breeder, (const Element *[]){element, a, inverse, undo_a}, 4);
        } else {
            breeder_offer(
                breeder,
                (const Element *[]){element, a, b, inverse, inverse_letter(breeder, b), undo_a},
                MOST_FACTORS);
        }
    }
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
        const Shelf *shelf = breeder_random_shelf(
            breeder, address.column + random_below(&breeder->random, (uint32_t)reach));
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

void offspring_offer(Breeder *breeder, const Element *element)
{
    if (depot_is_marginal(breeder->depot, element) &&
        random_below(&breeder->random, MARGINAL_ODDS) != 0) {
        return;
    }
    const Element *partners[WORD_PARTNERS + SIZE_CLASSES];
    choose_partners(breeder, element->address, partners);
    const Element inverse = breeder_invert(breeder, element);
    breeder_offer(breeder, (const Element *[]){&inverse}, 1);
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
