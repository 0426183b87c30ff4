/* Builds a table in two passes. A guess fills each level from a few random members of the level
 * before. Its boxes hold true members, so its order is never too large. The guess is then proved:
 * at once if that order is the most that the pieces allow, and otherwise by sifting Schreier's
 * generators, which also mends it. Luck decides only the time. */
#include "base/memory.h"
#include "group/ceiling.h"
#include "group/closure.h"

#include <stdlib.h>
#include <string.h>

enum {
    GUESSED_GENERATORS = 3, /* fewer often miss a part of the group; each more is more to prove */
    MIXER_SIZE = 6,
    MIXES_A_MEMBER = 4,
    SPOT_CHECKS = 16 /* random members that must sift in a row before the long proof starts */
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

static bool has_order(const Table *table, const mpz_t wanted)
{
    mpz_t order;
    mpz_init(order);
    table_order(table, order);
    const bool equal = mpz_cmp(order, wanted) == 0;
    mpz_clear(order);
    return equal;
}

/* Mends the usual gap in the guess, a lost parity, with members from the top. */
static bool spot_check(Table *table, const mpz_t ceiling, Random *random, uint8_t *member, Job *job,
                       Error *error)
{
    const size_t degree = table->packing.degree;
    Mixer mixer = mixer_new(table, &table->levels[0], random);
    bool ok = true;
    size_t passed = 0;
    while (ok && passed < SPOT_CHECKS && (passed > 0 || !has_order(table, ceiling))) {
        mixer_draw(&mixer, member);
        size_t stop = 0;
        while (stop < degree && divide(table, &table->levels[stop], member)) {
            stop++;
        }
        passed = stop < degree ? 0 : passed + 1;
        if (stop < degree) {
            const LevelGenerator generator = closure_keep(table, member);
            for (size_t level = 1; ok && level <= stop; level++) {
                closure_add(table, level, generator);
                ok = closure_reach(table, level, error) && job_check(job, error);
            }
        }
    }
    free(mixer.members);
    return ok;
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

/* `ceiling` is an upper bound on the order, or 0 if none is known. */
static Table *build_under(const mpz_t ceiling, const Generators *generators,
                          const TableOptions *options, Job *job, Error *error)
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
    ok = ok && (mpz_sgn(ceiling) == 0 || spot_check(table, ceiling, &random, member, job, error)) &&
         (has_order(table, ceiling) || closure_finish(table, last, job, error));
    free(member);
    if (!ok) {
        table_free(table);
        return NULL;
    }
    return table;
}

Table *table_build(const Generators *generators, const TableOptions *options, Job *job,
                   Error *error)
{
    mpz_t ceiling;
    mpz_t arrangements;
    mpz_inits(ceiling, arrangements, NULL);
    Generators *totals = ceiling_factors(generators, arrangements);
    const TableOptions plain = {.memory = options ? options->memory : 0};
    Table *of_totals = build_under(ceiling, totals, &plain, job, error);
    Table *table = NULL;
    if (of_totals) {
        table_order(of_totals, ceiling);
        mpz_mul(ceiling, ceiling, arrangements);
        table = build_under(ceiling, generators, options, job, error);
    }
    table_free(of_totals);
    generators_free(totals);
    mpz_clears(ceiling, arrangements, NULL);
    return table;
}
