/* A set of equally long rows of labels, numbered in the order in which they were added. */
#ifndef CUBESIFT_SHAPES_ROWS_H
#define CUBESIFT_SHAPES_ROWS_H

#include "group/perm.h"

#define NO_ROW UINT32_MAX

/* Zeroed but for `width`, it is empty. */
typedef struct Rows {
    size_t width, count, capacity;
    Label *labels;
    uint32_t *slots; /* a row's number plus one */
    size_t slot_count;
} Rows;

uint32_t rows_find(const Rows *rows, const Label *row); /* or NO_ROW */

/* The row's number, which is the old `count` if it is new. Moves the other rows. */
uint32_t rows_add(Rows *rows, const Label *row);
const Label *rows_at(const Rows *rows, size_t index);

/* The most that each row takes, with room to grow. */
size_t rows_bytes_each(size_t width);
void rows_free(Rows *rows);

#endif
