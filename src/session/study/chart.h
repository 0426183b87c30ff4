/* The shape of a table, laid out as a triangle: which boxes there are, and which are filled. */
#ifndef CUBESIFT_STUDY_CHART_H
#define CUBESIFT_STUDY_CHART_H

#include "group/table.h"

typedef struct ChartColumn {
    Point pivot;
    size_t top;    /* the pivot's own row. No row above it has a box */
    size_t family; /* columns whose pivots share an orbit share this; from 0, as they come */
} ChartColumn;

/* It needs neither the table nor the puzzle once it is made. */
typedef struct Chart {
    ChartColumn *columns;
    Point *rows;
    size_t column_count, row_count;
    size_t needed_columns;      /* the later ones move only what the goal ignores; at first, all */
    size_t *column_of, *row_of; /* by point; SIZE_MAX if it has none */

    /* [column * row_count + row]: how many feeds it took to fill the box, or CHART_EMPTY. */
    uint16_t *filled_by;
} Chart;

enum { CHART_EMPTY = UINT16_MAX, CHART_ALL_FEEDS = CHART_EMPTY - 1 };

/* The columns of more than one box, and the rows that they reach. `also`, if given, is an empty box
 * to make room for. */
Chart *chart_new(const Table *table, const Generators *generators, const Box *also);

/* A column and a row for every point, in order, with only the diagonal filled. */
Chart *chart_new_natural(const Generators *generators);
void chart_free(Chart *chart);

/* Notes the boxes that `table` has gained, and returns how many. */
size_t chart_record(Chart *chart, const Table *table, size_t feeds);

bool chart_has(const Chart *chart, Box box); /* filled or not */

/* These three tell how things stood after `feeds` feeds. */
bool chart_filled(const Chart *chart, size_t column, size_t row, size_t feeds);
size_t chart_column_size(const Chart *chart, size_t column, size_t feeds);
char *chart_order(const Chart *chart, size_t feeds); /* in digits, to free() */

#endif
