/* The elimination table drawn as text. */
#ifndef CUBESIFT_CLI_TRIANGLE_H
#define CUBESIFT_CLI_TRIANGLE_H

#include "group/table.h"

/* One line for each column, with a mark for each box, and then the product of their sizes. */
void triangle_write(const Table *table, size_t degree, Text *text);

#endif
