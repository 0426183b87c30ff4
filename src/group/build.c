/* Builds a table in two passes. A guess fills each level from a few random members of the level
 * before, which nearly always fills every box and leaves few Schreier generators. The closure then
 * proves the guess, or mends it, so luck decides only the time. */
#include "base/memory.h"
#include "group/closure.h"

#include <stdlib.h>
#include <string.h>

enum {
    GUESSED_GENERATORS = 3, /* fewer often miss a part of the group; each more is more to prove */
    MIXER_SIZE = 6,
    MIXES_A_MEMBER = 4,
    SPOT_CHECKS = 6 /* random members that must sift in a row before the proof starts */
};

/* Random members by product replacement: one of a few members is multiplied by another, again and
 * again, and their running product is taken. */
typedef struct Mixer {
    const Table *table;
    Random *random;
    uint8_t *members, *product;
    size_t count;
} Mixer;

static void mix(Mixer *mixer, size_t times)
{
    const Packing *packing = &mixer->table->packing;
    const Kernels *kernels = &mixer->table->kernels;
    for (size_t i = 0; i < times; i++) {
        const size_t a = random_below(mixer->random, (uint32_t)mixer->count);
        const size_t other = random_below(mixer->random, (uint32_t)mixer->count - 1);
        uint8_t *member = mixer->members + a * packing->bytes;
        kernels->multiply(packing, member, member,
                          mixer->members + (other + (other >= a)) * packing->bytes);
        kernels->multiply(packing, mixer->product, mixer->product, member);
    }
}

static Mixer mixer_new(const Table *table, const Level *level, Random *random)
{
    const size_t bytes = table->packing.bytes;
    const size_t count = level->generator_count > MIXER_SIZE ? level->generator_count : MIXER_SIZE;
    Mixer mixer = {table, random, mem_alloc(count + 1, bytes), NULL, count};
    for (size_t i = 0; i < count; i++) {
        memcpy(mixer.members + i * bytes, level->generators[i % level->generator_count].forward,
               bytes);
    }
    mixer.product = memcpy(mixer.members + count * bytes, table->packing.identity, bytes);
    mix(&mixer, MIXES_A_MEMBER * count);
    return mixer;
}

static void mixer_draw(Mixer *mixer, uint8_t *result)
{
    mix(mixer, mixer->count);
    memcpy(result, mixer->product, mixer->table->packing.bytes);
}

/* Divides by the level's box. Returns false if that box is empty. */
static bool divide(const Table *table, const Level *level, uint8_t *packed)
{
    const Point image = packing_image(&table->packing, packed, level->pivot);
    if (image == level->pivot) {
        return true;
    }
    const uint8_t *inverse = level->inverses ? *level_box(table, level, image) : NULL;
    if (inverse) {
        table->kernels.multiply(&table->packing, packed, packed, inverse);
    }
    return inverse != NULL;
}

static void guess_next_level(Table *table, size_t index, Random *random, uint8_t *member)
{
    Level *level = &table->levels[index];
    if (level->size == 1) {
        for (size_t g = 0; g < level->generator_count; g++) {
            closure_add(table, index + 1, level->generators[g]);
            level->generators[g].checked = 1;
        }
        return;
    }
    Mixer mixer = mixer_new(table, level, random);
    for (size_t i = 0; i < GUESSED_GENERATORS; i++) {
        mixer_draw(&mixer, member);
        divide(table, level, member);
        if (!packing_is_identity(&table->packing, member)) {
            closure_add(table, index + 1, closure_keep(table, member));
        }
    }
    free(mixer.members);
}

/* Mends the usual gap in the guess, a lost parity, with members from the top. */
static bool spot_check(Table *table, Random *random, uint8_t *member, Job *job, Error *error)
{
    const size_t degree = table->packing.degree;
    Mixer mixer = mixer_new(table, &table->levels[0], random);
    bool ok = true;
    for (size_t passed = 0; ok && passed < SPOT_CHECKS; passed++) {
        mixer_draw(&mixer, member);
        size_t stop = 0;
        while (stop < degree && divide(table, &table->levels[stop], member)) {
            stop++;
        }
        if (stop < degree) {
            const LevelGenerator generator = closure_keep(table, member);
            for (size_t level = 1; ok && level <= stop; level++) {
                closure_add(table, level, generator);
                ok = closure_reach(table, level, error) && job_check(job, error);
            }
            passed = 0;
        }
    }
    free(mixer.members);
    return ok;
}

/* Sets row[orbit] to the generator's parity there, 1 for odd. */
static void parities(const Packing *packing, const Perm *perm, bool *row)
{
    bool *seen = mem_alloc(perm->degree, sizeof *seen);
    for (size_t start = 0; start < perm->degree; start++) {
        for (size_t i = perm->to[start]; !seen[start] && i != start; i = perm->to[i]) {
            seen[i] = true;
            row[packing->orbit_of[start]] ^= true;
        }
    }
    free(seen);
}

/* How many of the orbits' parities can be chosen freely: a rank modulo 2. */
static size_t free_parities(const Packing *packing, const Generators *generators)
{
    const size_t width = packing->orbit_count;
    bool *rows = mem_alloc(generators->count * width, sizeof *rows);
    size_t *leads = mem_alloc(generators->count, sizeof *leads);
    size_t rank = 0;
    for (size_t g = 0; g < generators->count; g++) {
        bool *row = rows + rank * width;
        parities(packing, generators->perms[g], row);
        for (size_t earlier = 0; earlier < rank; earlier++) {
            const bool clear = row[leads[earlier]];
            for (size_t i = 0; clear && i < width; i++) {
                row[i] ^= rows[earlier * width + i];
            }
        }
        const bool *lead = memchr(row, true, width);
        if (lead) {
            leads[rank++] = (size_t)(lead - row);
        }
    }
    free(leads);
    free(rows);
    return rank;
}

/* No group does more than every arrangement of each orbit, with the parities that its generators
 * allow. A table that has reached that order needs no proof, which spares the symmetric groups,
 * where the proof is slowest. */
static bool is_as_large_as_can_be(const Table *table, const Generators *generators)
{
    const Packing *packing = &table->packing;
    mpz_t bound;
    mpz_t order;
    mpz_init_set_ui(bound, 1);
    mpz_init(order);
    table_order(table, order);
    for (size_t orbit = 0; orbit < packing->orbit_count; orbit++) {
        for (unsigned long factor = 3; factor <= packing->orbit_size[orbit]; factor++) {
            mpz_mul_ui(bound, bound, factor);
        }
    }
    if (mpz_cmp(order, bound) >= 0) {
        mpz_mul_2exp(bound, bound, free_parities(packing, generators));
    }
    const bool reached = mpz_cmp(order, bound) == 0;
    mpz_clears(bound, order, NULL);
    return reached;
}

/* A group that is 6-transitive on a set is at least alternating there. So after six columns that
 * each lose one box, all the rest of that run will be full, and its size is known early. */
static bool fits(const Table *table, size_t index, size_t *full_run, Error *error)
{
    enum { TRANSITIVITY = 6 };
    const Packing *packing = &table->packing;
    const Level *level = &table->levels[index];
    const bool follows = index > 0 && level[-1].size == level->size + 1 &&
                         packing->orbit_of[level[-1].pivot] == packing->orbit_of[level->pivot];
    *full_run = follows ? *full_run + 1 : 1;
    if (*full_run < TRANSITIVITY) {
        return true;
    }
    const double boxes = (double)level->size * ((double)level->size - 1) / 2;
    return mem_within(boxes * (double)packing->bytes, table->memory, "the table", error);
}

Table *table_build(const Generators *generators, const TableOptions *options, Job *job,
                   Error *error)
{
    Table *table = table_new(generators, options);
    if (generators->degree == 0 || generators->count == 0) {
        return table;
    }
    uint8_t *member = mem_alloc(table->packing.bytes, 1);
    for (size_t g = 0; g < generators->count; g++) {
        packing_pack(&table->packing, generators->perms[g], member);
        closure_add(table, 0, closure_keep(table, member));
    }
    Random random = random_seeded(0);
    const size_t last = generators->degree - 1;
    size_t full_run = 0;
    bool ok = true;
    for (size_t level = 0; ok && level < last; level++) {
        ok = closure_reach(table, level, error) && fits(table, level, &full_run, error) &&
             job_check(job, error);
        if (ok) {
            guess_next_level(table, level, &random, member);
        }
    }
    ok = ok && spot_check(table, &random, member, job, error) &&
         (is_as_large_as_can_be(table, generators) || closure_finish(table, last, job, error));
    free(member);
    if (!ok) {
        table_free(table);
        return NULL;
    }
    return table;
}
