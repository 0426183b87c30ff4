#include "group/samples.h"

#include "base/file.h"
#include "base/memory.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

enum { SET_BITS = 17, SET_SIZE = 1 << SET_BITS };

static Generators *adopt(Perm **perms, size_t count)
{
    Generators *generators = generators_new(perms[0]->degree, (const Perm *const *)perms, count);
    for (size_t i = 0; i < count; i++) {
        perm_free(perms[i]);
    }
    return generators;
}

Generators *sample_cube(void)
{
    char *text = read_test_data("six-generators.txt");
    Perm *perms[6];
    char *at = text;
    for (size_t g = 0; g < 6; g++) {
        perms[g] = perm_new(54);
        at = strchr(at, '[');
        for (size_t i = 0; i < 54; i++) {
            perms[g]->to[i] = (Point)(strtol(at + 1, &at, 10) - 1);
        }
    }
    free(text);
    return adopt(perms, 6);
}

Perm *sample_cycles(size_t degree, const int *points)
{
    Perm *perm = perm_new(degree);
    for (const int *first = points; *points >= 0; points++) {
        if (*points == 0) {
            first = points + 1;
        } else {
            perm->to[*points - 1] = (Point)((points[1] > 0 ? points[1] : *first) - 1);
        }
    }
    return perm;
}

Perm *sample_shuffle(Random *random, size_t degree)
{
    Perm *perm = perm_new(degree);
    for (size_t i = 1; i < degree; i++) {
        const size_t j = random_below(random, (uint32_t)i + 1);
        perm->to[i] = perm->to[j];
        perm->to[j] = (Point)i;
    }
    return perm;
}

Generators *sample_generators(Random *random, size_t most)
{
    const size_t twists = 1 + random_below(random, 3);
    const size_t pieces = 1 + random_below(random, (uint32_t)(most / twists));
    const size_t count = 1 + random_below(random, 3);
    Perm *perms[3];
    for (size_t g = 0; g < count; g++) {
        Perm *shuffle = sample_shuffle(random, pieces);
        Perm *moved = perm_new(pieces);
        perm_power(moved, shuffle, 1 + random_below(random, 3));
        perms[g] = perm_new(pieces * twists);
        for (size_t piece = 0; piece < pieces; piece++) {
            const size_t twist = random_below(random, 2) ? random_below(random, twists) : 0;
            for (size_t k = 0; k < twists; k++) {
                perms[g]->to[piece * twists + k] = moved->to[piece] * twists + (k + twist) % twists;
            }
        }
        perm_free(shuffle);
        perm_free(moved);
    }
    return adopt(perms, count);
}

static uint64_t *slot_for(const Members *members, const Perm *perm, uint64_t *key)
{
    *key = 1;
    for (size_t i = 1; i < perm->degree; i++) {
        *key = *key << 4 | perm->to[i];
    }
    size_t slot = *key * 0x9E3779B97F4A7C15U >> (64 - SET_BITS);
    while (members->keys[slot] && members->keys[slot] != *key) {
        slot = (slot + 1) % SET_SIZE;
    }
    return &members->keys[slot];
}

bool members_have(const Members *members, const Perm *perm)
{
    uint64_t key = 0;
    return *slot_for(members, perm, &key) != 0;
}

static void include(Members *members, const Perm *perm)
{
    uint64_t key = 0;
    uint64_t *slot = slot_for(members, perm, &key);
    if (!*slot) {
        assert_true(members->count < SET_SIZE / 2);
        *slot = key;
        members->perms[members->count++] = perm_clone(perm);
    }
}

Members members_of(const Generators *generators)
{
    Members members = {mem_alloc(SET_SIZE, sizeof(Perm *)), 0, mem_alloc(SET_SIZE, 8)};
    Perm *next = perm_new(generators->degree);
    include(&members, next);
    for (size_t i = 0; i < members.count; i++) {
        for (size_t g = 0; g < generators->count; g++) {
            perm_multiply(next, members.perms[i], generators->perms[g]);
            include(&members, next);
        }
    }
    perm_free(next);
    return members;
}

void members_free(Members *members)
{
    for (size_t i = 0; i < members->count; i++) {
        perm_free(members->perms[i]);
    }
    free(members->perms);
    free(members->keys);
}
