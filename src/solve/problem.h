/* What the solver hands to its engines: plain permutations and labels, with no puzzle. */
#ifndef CUBESIFT_SOLVE_PROBLEM_H
#define CUBESIFT_SOLVE_PROBLEM_H

#include "group/alphabet.h"
#include "group/group.h"
#include "solve/solution.h"

/* What an engine builds its tables for. It outlives the engine. */
typedef struct Problem {
    const Group *group;
    const Alphabet *alphabet;

    /* The class of each place, named by its first place, as coset_classify() gives it, except that
     * the places that do not matter form one class in each orbit. Where no two stickers look alike,
     * goal[i] is i. */
    const Label *goal;
    const bool *ignored; /* by place: the goal accepts any sticker here */

    /* The ways of holding the puzzle that lie in the group and count as solved, the identity
     * first. A query has a start for each that looks different. Only the optimal search is told
     * of more than the identity; the other engines just see the several starts. */
    const Perm *const *holds;
    size_t hold_count;

    unsigned threads;  /* for building; at least 1 */
    size_t memory;     /* bytes that the engine's tables may take */
    const char *cache; /* a folder, or NULL */
    uint64_t key;      /* a hash of the generators, the metric, the goal and the holds */
} Problem;

typedef struct Start {
    const Label *classes; /* the class of the sticker at each place */
    const Perm *member;   /* a member of the group that carries `classes` onto the goal */
} Start;

/* Asks for a word, in the group's generators, that carries any one of the starts onto the goal.
 *
 * The search first gets ready and finds an answer, however long that takes. It then improves it
 * until `seconds` have passed since it was ready, the answer is within `max_length`, it is proven
 * shortest, or the job is cancelled. It returns its best, merged, and fails only if it has none.
 * With one thread the sequence of answers depends on the seed alone, so more time never gives a
 * longer one. Engines allow several queries at once. */
typedef struct Query {
    const Start *starts;
    size_t start_count;
    double seconds;    /* may be INFINITY */
    size_t max_length; /* 0 to keep improving */
    unsigned threads;  /* at least 1 */
    uint64_t seed;
    bool hurry; /* someone waits for one answer: prefer small tables to building large ones */
    Job *job;
} Query;

#endif
