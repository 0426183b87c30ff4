/* Small groups for the tests, and brute force to compare with. */
#ifndef CUBESIFT_TESTS_GROUP_SAMPLES_H
#define CUBESIFT_TESTS_GROUP_SAMPLES_H

#include "base/random.h"
#include "group/generators.h"

/* The six given generators of the cube, in the given order. */
Generators *sample_cube(void);

/* From cycles of points that count from 1, each cycle ended by 0, and the list by -1. */
Perm *sample_cycles(size_t degree, const int *points);

Perm *sample_shuffle(Random *random, size_t degree);

/* Up to three generators on at most `most` points, often with blocks or several orbits. */
Generators *sample_generators(Random *random, size_t most);

/* Every member, by breadth-first search. At most 16 points. */
typedef struct Members {
    Perm **perms;
    size_t count;
    uint64_t *keys; /* a hash set */
} Members;

Members members_of(const Generators *generators);
bool members_have(const Members *members, const Perm *perm);
void members_free(Members *members);

#endif
