#include "solve/table/recipe.h"

#include "base/memory.h"

#include <math.h>

static const Recipe SMALL = {
    .capacity = 4, .seed_count = 20000, .sample_count = 2048, .work = 400000000};

/* Full pools and their model grow with the number of columns, as does the wait that people accept.
 * Puzzles with few boxes are so quick to fill that their buckets can be large too. */
static const Recipe FULL = {.seed_count = 40000, .work = 4000000000};
static const double CAPACITY_GROWTH = 0.034;
static const double CAPACITY_TIMES_BOXES = 64000;
static const double LEAST_CAPACITY = 112;
static const double MOST_CAPACITY = 320;
static const double SAMPLES_A_COLUMN = 320;
static const double FEWEST_SAMPLES = 16384;
static const double MOST_SAMPLES = 65536;

/* Larger pools would be slow to map from the cache, and take much of the disk. */
static const double MOST_BYTES = 500 << 20;

/* On twisty puzzles a box ends up with about BOX_WORDS * capacity ^ BOX_GROWTH words. */
static const double BOX_WORDS = 11;
static const double BOX_GROWTH = 0.66;

/* Seconds of one core for each byte of pools, with vector kernels and without. */
static const double VECTOR_PACE = 40e-9;
static const double PORTABLE_PACE = 100e-9;

/* Full pools are built once and then cached, so they are worth some wait, though little to one who
 * takes the first answer. */
static const double LONGEST_WAIT = 15;
static const double SHORTEST_WAIT = 0.6;

static double clamp(double value, double least, double most)
{
    return fmax(least, fmin(value, most));
}

/* Of one word for each box. */
static double layer_bytes(const Blueprint *blueprint)
{
    const size_t usual_steps = 16;
    const Lineup *lineup = blueprint->lineup;
    const size_t sheet_rows = lineup->column_count / 2;
    const size_t word_bytes =
        lineup->frame.bytes + sizeof(PoolWord) + sheet_rows + usual_steps * sizeof(Step);
    return (double)(blueprint->box_count + 1) * (double)word_bytes;
}

static Recipe full_recipe(const Blueprint *blueprint)
{
    const Lineup *lineup = blueprint->lineup;
    const double columns = (double)lineup->needed_count;
    const double capacity = fmax(CAPACITY_GROWTH * columns * columns,
                                 CAPACITY_TIMES_BOXES / (double)(blueprint->box_count + 1));
    const double samples = clamp(SAMPLES_A_COLUMN * columns, FEWEST_SAMPLES, MOST_SAMPLES);
    Recipe recipe = FULL;
    recipe.loose = lineup->loose;
    recipe.capacity = (uint32_t)clamp(capacity, LEAST_CAPACITY, MOST_CAPACITY);
    recipe.sample_count = (uint32_t)samples / 64 * 64;
    return recipe;
}

bool recipe_choose(const Blueprint *blueprint, Grade grade, Recipe *recipe, Error *error)
{
    const Lineup *lineup = blueprint->lineup;
    const size_t memory = lineup->problem->memory;
    const double layers = fmin(MOST_BYTES, (double)memory / 4) / layer_bytes(blueprint);
    const size_t samples =
        (memory / 8 / (lineup->frame.bytes + lineup->column_count) / 64 + 1) * 64;
    *recipe = grade == GRADE_FULL ? full_recipe(blueprint) : SMALL;
    recipe->memory = memory / 4 * 3;
    recipe->capacity =
        (uint32_t)clamp(pow(layers / BOX_WORDS, 1 / BOX_GROWTH), 1, recipe->capacity);
    recipe->sample_count =
        samples < recipe->sample_count ? (uint32_t)samples : recipe->sample_count;
    return mem_within(3 * layer_bytes(blueprint), memory, "the words of the table", error);
}

bool recipe_is_quick(const Blueprint *blueprint, double seconds)
{
    const Lineup *lineup = blueprint->lineup;
    Recipe recipe;
    recipe_choose(blueprint, GRADE_FULL, &recipe, NULL);
    const double bytes = BOX_WORDS * pow(recipe.capacity, BOX_GROWTH) * layer_bytes(blueprint);
    const bool vectors = lineup->frame.span <= VECTOR_BYTES && cpu_kernel() != KERNEL_PORTABLE;
    return bytes * (vectors ? VECTOR_PACE : PORTABLE_PACE) / lineup->problem->threads <=
           (seconds > 0 ? LONGEST_WAIT + seconds : SHORTEST_WAIT);
}
