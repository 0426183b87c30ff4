#include "cli/triangle.h"

#include "base/memory.h"

#include <stdlib.h>

static const char heading[] = "pivot boxes  ";

/* The points that have a box in some column, in the order of the pivots. */
static size_t list_points(const Table *table, size_t degree, Point *points)
{
    bool *shown = mem_alloc(degree, sizeof *shown);
    for (size_t column = 0; column < table_column_count(table); column++) {
        for (size_t i = 0; i < table_column_size(table, column); i++) {
            const Point image = table_images(table, column)[i];
            shown[table_rank(table, image)] = true;
            points[table_rank(table, image)] = image;
        }
    }
    size_t count = 0;
    for (size_t rank = 0; rank < degree; rank++) {
        if (shown[rank]) {
            points[count++] = points[rank];
        }
    }
    free(shown);
    return count;
}

/* Each point's number is written downwards, above its marks. */
static void add_numbers(const Point *points, size_t count, size_t degree, Text *text)
{
    size_t unit = 1;
    while (unit * 10 <= degree) {
        unit *= 10;
    }
    for (; unit > 0; unit /= 10) {
        text_printf(text, "%*s", (int)sizeof heading - 1, unit == 1 ? heading : "");
        for (size_t i = 0; i < count; i++) {
            const size_t digits = ((size_t)points[i] + 1) / unit;
            text_add_char(text, (char)(digits ? '0' + digits % 10 : ' '));
        }
        text_add_char(text, '\n');
    }
}

void triangle_write(const Table *table, size_t degree, Text *text)
{
    Point *points = mem_alloc(degree, sizeof *points);
    const size_t count = list_points(table, degree, points);
    const size_t columns = table_column_count(table);
    add_numbers(points, count, degree, text);
    for (size_t column = 0; column < columns; column++) {
        const Point pivot = table_pivot(table, column);
        text_printf(text, "%5d %5zu  ", pivot + 1, table_column_size(table, column));
        for (size_t i = 0; i < count; i++) {
            const bool before = table_rank(table, points[i]) < table_rank(table, pivot);
            const bool filled = table_has(table, (Box){pivot, points[i]});
            text_add(text, before ? " " : points[i] == pivot ? "I" : filled ? "#" : ".");
        }
        text_add_char(text, '\n');
    }
    text_add(text,
             "\nEach line is a column: I is the identity, # a filled box and . an empty one.\n");
    for (size_t column = 0; column < columns; column++) {
        text_printf(text, "%zu %s ", table_column_size(table, column),
                    column + 1 < columns ? "x" : "=");
    }
    mpz_t order;
    mpz_init(order);
    table_order(table, order);
    text_add_number(text, order);
    text_add_char(text, '\n');
    mpz_clear(order);
    free(points);
}
