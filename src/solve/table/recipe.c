#include "solve/table/recipe.h"

#include "base/memory.h"

#include <math.h>

static const Recipe SMALL = {
    .capacity = 4, .seed_count = 20000, .sample_count = 2048, .work = 400000000};
static const Recipe FULL = {
    .capacity = 144, .seed_count = 40000, .sample_count = 16384, .work = 4000000000};

/* Larger pools would be slow to map from the cache, and the beam would gain little. */
static const double MOST_BYTES = 450 << 20;

/* Of a box's buckets, about this many fill up. */
static const double BUCKETS_FILLED = 3;

/* Seconds of one core for each byte of pools, with vector kernels and without. */
static const double VECTOR_PACE = 45e-9;
static const double PORTABLE_PACE = 120e-9;

/* Full pools are built once and then cached, so they are worth some wait, though little to one who
 * takes the first answer. */
static const double LONGEST_WAIT = 15;
static const double SHORTEST_WAIT = 0.6;

static double word_bytes(const Blueprint *blueprint)
{
    const double usual_steps = 16;
    return (double)(blueprint->lineup->frame.bytes + sizeof(PoolWord) +
                    blueprint->lineup->column_count / 2) +
           usual_steps * sizeof(Step);
}

bool recipe_choose(const Blueprint *blueprint, Grade grade, Recipe *recipe, Error *error)
{
    const Lineup *lineup = blueprint->lineup;
    const size_t memory = lineup->problem->memory;
    const double one_each = (double)(blueprint->box_count + 1) * word_bytes(blueprint);
    *recipe = grade == GRADE_FULL ? FULL : SMALL;
    recipe->loose = grade == GRADE_FULL && lineup->loose;
    recipe->memory = memory / 4 * 3;
    const double fitting = fmin(MOST_BYTES, (double)memory / 4) / (BUCKETS_FILLED * one_each);
    recipe->capacity = (uint32_t)fmax(1, fmin(recipe->capacity, fitting));
    return mem_within(3 * one_each, memory, "the words of the table", error);
}

bool recipe_is_quick(const Blueprint *blueprint, double seconds)
{
    const Lineup *lineup = blueprint->lineup;
    Recipe recipe;
    recipe_choose(blueprint, GRADE_FULL, &recipe, NULL);
    const double bytes =
        (double)blueprint->box_count * BUCKETS_FILLED * recipe.capacity * word_bytes(blueprint);
    const bool vectors = lineup->frame.span <= VECTOR_BYTES && cpu_kernel() != KERNEL_PORTABLE;
    return bytes * (vectors ? VECTOR_PACE : PORTABLE_PACE) / lineup->problem->threads <=
           (seconds > 0 ? LONGEST_WAIT + seconds : SHORTEST_WAIT);
}
