#include "solve/optimal/ranking.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

Ranking *ranking_new(const Table *table, size_t degree)
{
    Ranking *ranking = mem_alloc(1, sizeof *ranking);
    ranking->degree = degree;
    ranking->width = table_column_count(table);
    Perm *perm = perm_new(degree);
    for (size_t i = 0; i < ranking->width; i++) {
        size_t size = table_column_size(table, i);
        RankColumn *column = &ranking->columns[i];
        *column = (RankColumn){table_pivot(table, i),
                               size,
                               table_images(table, i),
                               mem_alloc(degree, sizeof(Point)),
                               mem_alloc(size * degree, sizeof(Point)),
                               mem_alloc(size * degree, sizeof(Point))};
        for (size_t digit = 0; digit < size; digit++) {
            Box box = {column->pivot, column->images[digit]};
            column->digit_of[box.image] = (Point)digit;
            table_box(table, box, perm);
            memcpy(column->boxes + digit * degree, perm->to, degree * sizeof(Point));
            table_box_inverse(table, box, perm);
            memcpy(column->backs + digit * degree, perm->to, degree * sizeof(Point));
        }
    }
    perm_free(perm);
    return ranking;
}

void ranking_free(Ranking *ranking)
{
    for (size_t i = 0; i < ranking->width; i++) {
        free(ranking->columns[i].digit_of);
        free(ranking->columns[i].boxes);
        free(ranking->columns[i].backs);
    }
    free(ranking);
}

void ranking_images(const Ranking *ranking, uint64_t number, Point *images)
{
    for (size_t i = ranking->width; i-- > 0;) {
        const RankColumn *column = &ranking->columns[i];
        const Point *box = column->boxes + number % column->size * ranking->degree;
        number /= column->size;
        images[i] = column->pivot;
        for (size_t later = i; later < ranking->width; later++) {
            images[later] = box[images[later]];
        }
    }
}

uint64_t ranking_number_after(const Ranking *ranking, const Point *images, const Point *to)
{
    const Point *backs[RANKING_MAX_COLUMNS];
    uint64_t number = 0;
    for (size_t i = 0; i < ranking->width; i++) {
        const RankColumn *column = &ranking->columns[i];
        Point image = to[images[i]];
        for (size_t earlier = 0; earlier < i; earlier++) {
            image = backs[earlier][image];
        }
        size_t digit = column->digit_of[image];
        backs[i] = column->backs + digit * ranking->degree;
        number = number * column->size + digit;
    }
    return number;
}
