#include "solve/shapes/rows.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_SLOTS = 64 };

const Label *rows_at(const Rows *rows, size_t index)
{
    return &rows->labels[index * rows->width];
}

/* The slot that holds the row, or the empty one where it belongs. */
static uint32_t *slot_of(const Rows *rows, const Label *row)
{
    const size_t bytes = rows->width * sizeof *row;
    for (size_t at = hash_bytes(row, bytes, 0);; at++) {
        uint32_t *slot = &rows->slots[at & (rows->slot_count - 1)];
        if (*slot == 0 || memcmp(rows_at(rows, *slot - 1), row, bytes) == 0) {
            return slot;
        }
    }
}

uint32_t rows_find(const Rows *rows, const Label *row)
{
    return rows->count == 0 ? NO_ROW : *slot_of(rows, row) - 1;
}

static void grow_slots(Rows *rows)
{
    free(rows->slots);
    rows->slot_count = rows->slot_count ? 2 * rows->slot_count : FIRST_SLOTS;
    rows->slots = mem_alloc(rows->slot_count, sizeof *rows->slots);
    for (uint32_t i = 0; i < rows->count; i++) {
        *slot_of(rows, rows_at(rows, i)) = i + 1;
    }
}

uint32_t rows_add(Rows *rows, const Label *row)
{
    if (2 * rows->count >= rows->slot_count) {
        grow_slots(rows);
    }
    uint32_t *slot = slot_of(rows, row);
    if (*slot == 0) {
        const size_t bytes = rows->width * sizeof *row;
        rows->labels = mem_reserve(rows->labels, &rows->capacity, rows->count + 1, bytes);
        memcpy(&rows->labels[rows->count * rows->width], row, bytes);
        *slot = (uint32_t)++rows->count;
    }
    return *slot - 1;
}

size_t rows_bytes_each(size_t width)
{
    return 2 * width * sizeof(Label) + 4 * sizeof(uint32_t);
}

void rows_free(Rows *rows)
{
    free(rows->labels);
    free(rows->slots);
    *rows = (Rows){.width = rows->width};
}
