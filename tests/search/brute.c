#include "search/brute.h"

#include "base/memory.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_DEGREE = 16, SLOTS = 20011, MAX_DEPTH = 512 };

static uint64_t key_of(const Brute *brute, const Label *classes)
{
    uint64_t key = 0;
    for (size_t i = 0; i < brute->problem->group->generators->degree; i++) {
        key |= (uint64_t)classes[i] << 4 * i;
    }
    return ~key; /* 0 marks an empty slot */
}

static size_t slot_of(const Brute *brute, uint64_t key)
{
    size_t slot = key % SLOTS;
    for (size_t tries = 0; brute->keys[slot] != 0 && brute->keys[slot] != key; tries++) {
        assert_true(tries < SLOTS);
        slot = (slot + 1) % SLOTS;
    }
    return slot;
}

static void reach(Brute *brute, const Perm *perm, const Label *from, size_t distance)
{
    Label classes[MAX_DEGREE];
    perm_carry(perm, from, classes);
    size_t slot = slot_of(brute, key_of(brute, classes));
    if (brute->keys[slot] == 0 || distance < brute->distances[slot]) {
        brute->keys[slot] = key_of(brute, classes);
        brute->distances[slot] = distance;
        brute->depth_count = distance < brute->depth_count ? brute->depth_count : distance + 1;
    }
}

Brute brute_new(const Problem *problem)
{
    Brute brute = {problem, mem_alloc(SLOTS, sizeof(uint64_t)), mem_alloc(SLOTS, sizeof(size_t)),
                   mem_alloc(MAX_DEPTH, sizeof(uint64_t)), 0};
    for (size_t i = 0; i < problem->hold_count; i++) {
        reach(&brute, problem->holds[i], problem->goal, 0);
    }
    for (size_t depth = 0; depth < brute.depth_count; depth++) {
        assert_true(depth < MAX_DEPTH);
        for (size_t slot = 0; slot < SLOTS; slot++) {
            if (brute.keys[slot] == 0 || brute.distances[slot] != depth) {
                continue;
            }
            brute.counts[depth]++;
            Label classes[MAX_DEGREE];
            for (size_t i = 0; i < MAX_DEGREE; i++) {
                classes[i] = ~brute.keys[slot] >> 4 * i & 15;
            }
            for (size_t i = 0; i < problem->alphabet->count; i++) {
                const Letter *letter = &problem->alphabet->letters[i];
                reach(&brute, letter->perm, classes, depth + letter->cost);
            }
        }
    }
    while (brute.counts[brute.depth_count - 1] == 0) {
        brute.depth_count--;
    }
    return brute;
}

void brute_free(Brute *brute)
{
    free(brute->keys);
    free(brute->distances);
    free(brute->counts);
}

size_t brute_distance(const Brute *brute, const Label *classes)
{
    size_t slot = slot_of(brute, key_of(brute, classes));
    assert_int_not_equal(brute->keys[slot], 0);
    return brute->distances[slot];
}

/* Again and again takes the lowest move that can come first. */
static Word normal_form(const Generators *generators, const Word *word)
{
    Word rest = word_clone(word), normal = {0};
    generators_merge(generators, &rest);
    while (rest.length > 0) {
        size_t best = 0;
        for (size_t i = 1; i < rest.length; i++) {
            bool free_to_lead = rest.steps[i].move < rest.steps[best].move;
            for (size_t j = 0; j < i; j++) {
                free_to_lead &=
                    generators
                        ->commute[rest.steps[i].move * generators->count + rest.steps[j].move];
            }
            best = free_to_lead ? i : best;
        }
        word_push(&normal, rest.steps[best]);
        memmove(rest.steps + best, rest.steps + best + 1, (--rest.length - best) * sizeof(Step));
    }
    word_free(&rest);
    return normal;
}

static bool word_set_add(WordSet *set, const Word *word)
{
    Word normal = normal_form(set->generators, word);
    for (size_t i = 0; i < set->count; i++) {
        if (set->words[i].length == normal.length &&
            (normal.length == 0 ||
             memcmp(set->words[i].steps, normal.steps, normal.length * sizeof(Step)) == 0)) {
            word_free(&normal);
            return false;
        }
    }
    set->words = mem_reserve(set->words, &set->capacity, set->count + 1, sizeof normal);
    set->words[set->count++] = normal;
    return true;
}

bool word_set_collect(void *set, const Word *word)
{
    assert_true(word_set_add(set, word));
    return true;
}

void word_set_assert_equal(WordSet *expected, const WordSet *found)
{
    assert_int_equal(found->count, expected->count);
    for (size_t i = 0; i < found->count; i++) {
        assert_false(word_set_add(expected, &found->words[i]));
    }
}

void word_set_free(WordSet *set)
{
    for (size_t i = 0; i < set->count; i++) {
        word_free(&set->words[i]);
    }
    free(set->words);
}

static void add_from(const Brute *brute, const Label *classes, Word *word, size_t *left,
                     WordSet *set)
{
    size_t distance = brute_distance(brute, classes);
    if (distance == 0) {
        word_set_add(set, word);
        --*left;
    }
    for (size_t i = 0; i<brute->problem->alphabet->count && * left> 0; i++) {
        const Letter *letter = &brute->problem->alphabet->letters[i];
        Label next[MAX_DEGREE];
        perm_carry(letter->perm, classes, next);
        if (brute_distance(brute, next) + letter->cost == distance) {
            word_push(word, letter->step);
            add_from(brute, next, word, left, set);
            word->length--;
        }
    }
}

bool brute_all(const Brute *brute, const Label *classes, size_t most, WordSet *set)
{
    Word word = {0};
    add_from(brute, classes, &word, &most, set);
    word_free(&word);
    return most > 0;
}
