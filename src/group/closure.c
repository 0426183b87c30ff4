#include "group/closure.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { LEVELS_BETWEEN_REPORTS = 16 };

static uint8_t *new_packed(Table *table)
{
    return arena_alloc(&table->arena, table->packing.bytes, 1);
}

LevelGenerator closure_keep(Table *table, const uint8_t *packed)
{
    uint8_t *forward = memcpy(new_packed(table), packed, table->packing.bytes);
    uint8_t *inverse = new_packed(table);
    packing_invert(&table->packing, forward, inverse);
    return (LevelGenerator){.forward = forward, .inverse = inverse};
}

void closure_add(Table *table, size_t level, LevelGenerator generator)
{
    Level *to = &table->levels[level];
    to->generators = mem_reserve(to->generators, &to->generator_capacity, to->generator_count + 1,
                                 sizeof generator);
    generator.reached = generator.checked = 0;
    to->generators[to->generator_count++] = generator;
}

static void open_column(Table *table, size_t index)
{
    const Packing *packing = &table->packing;
    Level *level = &table->levels[index];
    const Point orbit = packing->orbit_of[level->pivot];
    level->images = arena_alloc(&table->arena, packing->orbit_size[orbit], sizeof(Point));
    level->inverses = arena_alloc(&table->arena, packing->orbit_size[orbit], sizeof(uint8_t *));
    level->images[0] = level->pivot;
    *level_box(table, level, level->pivot) = packing->identity;

    const size_t at = level->columns_before;
    const size_t later = table->column_count++ - at;
    memmove(table->columns + at + 1, table->columns + at, later * sizeof(SiftColumn));
    memmove(table->column_level + at + 1, table->column_level + at, later * sizeof(size_t));
    table->column_level[at] = index;
    table->columns[at] = (SiftColumn){
        .inverses = level->inverses,
        .slot = (uint32_t)packing->slot_of[level->pivot],
        .origin = (uint32_t)(packing->orbit_start[orbit] % packing->span),
        .first_byte = (uint32_t)level->first_byte,
    };
    for (size_t i = index + 1; i < packing->degree; i++) {
        table->levels[i].columns_before++;
    }
}

/* Enters the generator's image of each box that it has not yet met, new ones included. */
static void reach_with(Table *table, size_t index, LevelGenerator *generator)
{
    Level *level = &table->levels[index];
    for (; generator->reached < level->size; generator->reached++) {
        const Point from = generator->reached ? level->images[generator->reached] : level->pivot;
        const Point image = packing_image(&table->packing, generator->forward, from);
        if (image == from) {
            continue;
        }
        if (!level->inverses) {
            open_column(table, index);
        }
        uint8_t **inverse = level_box(table, level, image);
        if (!*inverse) {
            *inverse = new_packed(table);
            table->kernels.multiply(&table->packing, *inverse, generator->inverse,
                                    *level_box(table, level, from));
            level->images[level->size++] = image;
        }
    }
}

bool closure_reach(Table *table, size_t level, Error *error)
{
    Level *column = &table->levels[level];
    for (size_t size = 0; size < column->size;) {
        size = column->size;
        for (size_t g = 0; g < column->generator_count; g++) {
            reach_with(table, level, &column->generators[g]);
        }
    }
    return mem_within((double)table->arena.bytes, table->memory, "the table", error);
}

/* Looks for a Schreier generator, box x generator / box, that the later levels do not hold, and
 * leaves it in `found`. `scratch` has room for two packed permutations. */
static bool find_missing(Table *table, size_t index, uint8_t *found, uint8_t *scratch)
{
    const Packing *packing = &table->packing;
    Level *level = &table->levels[index];
    uint8_t *forward = scratch + packing->bytes;
    size_t first = level->size;
    for (size_t g = 0; g < level->generator_count; g++) {
        first = level->generators[g].checked < first ? level->generators[g].checked : first;
    }
    for (size_t box = first; box < level->size; box++) {
        if (box == 0) {
            memcpy(forward, packing->identity, packing->bytes);
        } else {
            packing_invert(packing, *level_box(table, level, level->images[box]), forward);
        }
        for (size_t g = 0; g < level->generator_count; g++) {
            LevelGenerator *generator = &level->generators[g];
            if (generator->checked > box) {
                continue;
            }
            generator->checked++;
            table->kernels.multiply(packing, scratch, forward, generator->forward);
            if (levels_sift(table, index, scratch)) {
                continue;
            }
            table->kernels.multiply(packing, found, forward, generator->forward);
            const Point image = packing_image(packing, found, level->pivot);
            if (image != level->pivot) {
                table->kernels.multiply(packing, found, found, *level_box(table, level, image));
            }
            return true;
        }
    }
    return false;
}

bool closure_finish(Table *table, size_t level, Job *job, Error *error)
{
    const size_t degree = table->packing.degree;
    uint8_t *found = mem_alloc(3, table->packing.bytes);
    size_t lowest = level;
    bool ok = true;
    while (ok) {
        if (find_missing(table, level, found, found + table->packing.bytes)) {
            closure_add(table, ++level, closure_keep(table, found));
            ok = closure_reach(table, level, error);
        } else if (level-- == 0) {
            break;
        } else if (level + LEVELS_BETWEEN_REPORTS <= lowest) {
            /* The work grows about as the cube of the number of levels done. */
            const double done = 1 - (double)level / (double)degree;
            job_report(
                job, (Progress){.activity = "building the table", .fraction = done * done * done});
            lowest = level;
        }
        ok = ok && job_check(job, error);
    }
    free(found);
    return ok;
}

bool table_feed(Table *table, const Perm *perm, Job *job, Error *error)
{
    Perm *remainder = perm_clone(perm);
    Box box;
    SiftResult result = SIFT_DIVIDED;
    while (result == SIFT_DIVIDED) {
        result = table_sift_step(table, remainder, &box);
    }
    uint8_t *packed = mem_alloc(table->packing.bytes, 1);
    bool ok = packing_pack(&table->packing, remainder, packed) ||
              error_set(error, ERROR_INPUT, "the permutation is outside the table's group");
    if (ok && result == SIFT_EMPTY_BOX) {
        const LevelGenerator generator = closure_keep(table, packed);
        const size_t last = table->rank[box.pivot];
        for (size_t level = 0; ok && level <= last; level++) {
            closure_add(table, level, generator);
            ok = closure_reach(table, level, error);
        }
        ok = ok && closure_finish(table, last, job, error);
    }
    free(packed);
    perm_free(remainder);
    return ok;
}
