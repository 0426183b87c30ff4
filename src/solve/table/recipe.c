#include "solve/table/recipe.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h> //TUNE

static const Recipe SMALL = {
    .capacity = 8, .seed_count = 20000, .sample_count = 2048, .work = 400000000};
static const Recipe FULL = {
    .capacity = 200, .seed_count = 200000, .sample_count = 16384, .work = 4000000000};

/* Larger pools would be slow to map from the cache, and the beam would gain little. */
static const double MOST_BYTES = 400 << 20;

/* Of a box's buckets, about this many fill up. */
static const double BUCKETS_FILLED = 2;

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
    if(getenv("CAP"))recipe->capacity=atoi(getenv("CAP"));if(getenv("SEEDS"))recipe->seed_count=atoi(getenv("SEEDS"));if(getenv("SAMPLES"))recipe->sample_count=atoi(getenv("SAMPLES"));//TUNE
    recipe->memory = memory / 4 * 3;
    const double fitting = fmin(MOST_BYTES, (double)memory / 4) / (BUCKETS_FILLED * one_each);
    recipe->capacity = (uint32_t)fmax(1, fmin(recipe->capacity, fitting));
    return mem_within(3 * one_each, memory, "the words of the table", error);
}

bool recipe_is_quick(const Blueprint *blueprint, double seconds)
{
    (void)seconds;
    return blueprint->box_count < 10000;
}
