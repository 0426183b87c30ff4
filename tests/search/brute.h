/* The slow and obvious answers for problems of up to 16 points, to compare the searches with. */
#ifndef CUBESIFT_SEARCH_BRUTE_H
#define CUBESIFT_SEARCH_BRUTE_H

#include "solve/problem.h"

/* The distance of every arrangement of the classes from the goal, however that is held. */
typedef struct Brute {
    const Problem *problem;
    uint64_t *keys; /* a hash table */
    size_t *distances;
    uint64_t *counts; /* by distance, with each hold counted apart */
    size_t depth_count;
} Brute;

Brute brute_new(const Problem *problem);
void brute_free(Brute *brute);
size_t brute_distance(const Brute *brute, const Label *classes);

/* Words, each rewritten with its commuting moves in rising order. */
typedef struct WordSet {
    const Generators *generators;
    Word *words;
    size_t count, capacity;
} WordSet;

/* A WordVisitor that adds to a set, and fails the test if the word was there. */
bool word_set_collect(void *set, const Word *word);
void word_set_assert_equal(WordSet *expected, const WordSet *found);
void word_set_free(WordSet *set);

/* Adds every shortest word, unless there are more than `most` in all their orders. */
bool brute_all(const Brute *brute, const Label *classes, size_t most, WordSet *set);

#endif
