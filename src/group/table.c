#include "group/table.h"

#include "base/memory.h"
#include "group/levels.h"

#include <stdlib.h>

static void add_level(Table *table, size_t *count, Point pivot)
{
    if (table->rank[pivot] == SIZE_MAX) {
        table->rank[pivot] = *count;
        table->levels[(*count)++] = (Level){.pivot = pivot, .size = 1};
    }
}

static void order_levels(Table *table, const TableOptions *options)
{
    const Packing *packing = &table->packing;
    size_t count = 0;
    for (size_t point = 0; point < packing->degree; point++) {
        table->rank[point] = SIZE_MAX;
    }
    for (size_t point = 0; options->natural && point < packing->degree; point++) {
        add_level(table, &count, (Point)point);
    }
    for (size_t i = 0; i < options->pivot_count; i++) {
        add_level(table, &count, options->pivots[i]);
    }
    for (size_t orbit = 0; orbit < packing->orbit_count; orbit++) {
        for (size_t i = 0; i < packing->orbit_size[orbit]; i++) {
            add_level(table, &count, packing->point_at[packing->orbit_start[orbit] + i]);
        }
    }
    size_t lowest = packing->slots;
    for (size_t i = packing->degree; i-- > 0;) {
        const size_t slot = packing->slot_of[table->levels[i].pivot];
        lowest = slot < lowest ? slot : lowest;
        table->levels[i].first_byte =
            packing->wide ? lowest * sizeof(uint16_t) : lowest - lowest % packing->span;
    }
}

Table *table_new(const Generators *generators, const TableOptions *options)
{
    const TableOptions defaults = {0};
    options = options ? options : &defaults;
    Table *table = mem_alloc(1, sizeof *table);
    packing_init(&table->packing, generators);
    table->kernels = kernels_for(&table->packing, cpu_kernel());
    table->levels = mem_alloc(generators->degree, sizeof(Level));
    table->rank = mem_alloc(generators->degree, sizeof(size_t));
    table->columns = mem_alloc(generators->degree, sizeof(SiftColumn));
    table->column_level = mem_alloc(generators->degree, sizeof(size_t));
    table->memory = options->memory;
    order_levels(table, options);
    return table;
}

void table_free(Table *table)
{
    if (!table) {
        return;
    }
    for (size_t i = 0; i < table->packing.degree; i++) {
        free(table->levels[i].generators);
    }
    free(table->levels);
    free(table->rank);
    free(table->columns);
    free(table->column_level);
    arena_free(&table->arena);
    packing_destroy(&table->packing);
    free(table);
}

uint8_t **level_box(const Table *table, const Level *level, Point image)
{
    const Packing *packing = &table->packing;
    return &level->inverses[packing->slot_of[image] -
                            packing->orbit_start[packing->orbit_of[image]]];
}

bool levels_sift(const Table *table, size_t from, uint8_t *packed)
{
    const size_t skipped = from ? table->levels[from].columns_before : 0;
    return table->kernels.sift(&table->packing, table->columns + skipped,
                               table->column_count - skipped, packed) &&
           packing_is_identity(&table->packing, packed);
}

size_t table_column_count(const Table *table)
{
    return table->column_count;
}

Point table_pivot(const Table *table, size_t column)
{
    return table->levels[table->column_level[column]].pivot;
}

size_t table_column_size(const Table *table, size_t column)
{
    return table->levels[table->column_level[column]].size;
}

const Point *table_images(const Table *table, size_t column)
{
    return table->levels[table->column_level[column]].images;
}

size_t table_rank(const Table *table, Point point)
{
    return table->rank[point];
}

/* NULL if the box is empty. */
static const uint8_t *packed_inverse(const Table *table, Box box)
{
    const Level *level = &table->levels[table->rank[box.pivot]];
    const Point *orbit_of = table->packing.orbit_of;
    if (box.pivot == box.image) {
        return table->packing.identity;
    }
    if (level->size == 1 || orbit_of[box.pivot] != orbit_of[box.image]) {
        return NULL;
    }
    return *level_box(table, level, box.image);
}

bool table_has(const Table *table, Box box)
{
    return packed_inverse(table, box) != NULL;
}

void table_box_inverse(const Table *table, Box box, Perm *result)
{
    packing_unpack(&table->packing, packed_inverse(table, box), result);
}

void table_box(const Table *table, Box box, Perm *result)
{
    const uint8_t *inverse = packed_inverse(table, box);
    for (size_t point = 0; point < result->degree; point++) {
        result->to[packing_image(&table->packing, inverse, (Point)point)] = (Point)point;
    }
}

void table_divide(const Table *table, Box box, Perm *perm)
{
    const uint8_t *inverse = packed_inverse(table, box);
    for (size_t point = 0; box.pivot != box.image && point < perm->degree; point++) {
        perm->to[point] = packing_image(&table->packing, inverse, perm->to[point]);
    }
}

void table_order(const Table *table, mpz_t order)
{
    mpz_set_ui(order, 1);
    for (size_t column = 0; column < table->column_count; column++) {
        mpz_mul_ui(order, order, table_column_size(table, column));
    }
}

SiftResult table_sift_step(const Table *table, Perm *remainder, Box *box)
{
    for (size_t i = 0; i < remainder->degree; i++) {
        const Point pivot = table->levels[i].pivot;
        if (remainder->to[pivot] != pivot) {
            *box = (Box){pivot, remainder->to[pivot]};
            if (!table_has(table, *box)) {
                return SIFT_EMPTY_BOX;
            }
            table_divide(table, *box, remainder);
            return SIFT_DIVIDED;
        }
    }
    return SIFT_DONE;
}

bool table_contains(const Table *table, const Perm *perm, Box *stuck)
{
    uint8_t *packed = mem_alloc(table->packing.bytes, 1);
    const bool member =
        packing_pack(&table->packing, perm, packed) && levels_sift(table, 0, packed);
    free(packed);
    if (!member && stuck) {
        Perm *remainder = perm_clone(perm);
        while (table_sift_step(table, remainder, stuck) == SIFT_DIVIDED) {
        }
        perm_free(remainder);
    }
    return member;
}

/* The inverse of a uniformly random member is one too, so the stored inverses serve as they are. */
void table_random(const Table *table, Random *random, Perm *result)
{
    const Packing *packing = &table->packing;
    uint8_t *packed = mem_copy(packing->identity, packing->bytes, 1);
    for (size_t column = 0; column < table->column_count; column++) {
        const Level *level = &table->levels[table->column_level[column]];
        const Point image = level->images[random_below(random, (uint32_t)level->size)];
        table->kernels.multiply(packing, packed, packed, *level_box(table, level, image));
    }
    packing_unpack(packing, packed, result);
    free(packed);
}
