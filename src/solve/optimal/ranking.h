/* The elimination table as a perfect index: a member's number has one digit for each column, the
 * box that it meets there. A member is known by the images of the pivots. */
#ifndef CUBESIFT_OPTIMAL_RANKING_H
#define CUBESIFT_OPTIMAL_RANKING_H

#include "group/table.h"

enum { RANKING_MAX_COLUMNS = 64 };

typedef struct RankColumn {
    Point pivot;
    size_t size;
    const Point *images;
    Point *digit_of;      /* by image */
    Point *boxes, *backs; /* [digit * degree + point], and the inverses */
} RankColumn;

typedef struct Ranking {
    size_t degree, width;
    RankColumn columns[RANKING_MAX_COLUMNS];
} Ranking;

/* The group's order must fit in 63 bits, and the table must outlive the ranking. */
Ranking *ranking_new(const Table *table, size_t degree);
void ranking_free(Ranking *ranking);

void ranking_images(const Ranking *ranking, uint64_t number, Point *images);

/* The number of the member with these images, followed by the permutation `to`. */
uint64_t ranking_number_after(const Ranking *ranking, const Point *images, const Point *to);

#endif
