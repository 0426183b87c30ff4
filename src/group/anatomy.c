#include "group/anatomy.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { UNSET = UINT16_MAX };

size_t anatomy_orbits(const Generators *generators, Point *orbit_of)
{
    Point *queue = mem_alloc(generators->degree, sizeof *queue);
    memset(orbit_of, 0xFF, generators->degree * sizeof *orbit_of);
    size_t count = 0;
    for (size_t first = 0; first < generators->degree; first++) {
        if (orbit_of[first] != UNSET) {
            continue;
        }
        size_t size = 0;
        queue[size++] = (Point)first;
        orbit_of[first] = (Point)count;
        for (size_t head = 0; head < size; head++) {
            for (size_t g = 0; g < generators->count; g++) {
                const Point next = generators->perms[g]->to[queue[head]];
                if (orbit_of[next] == UNSET) {
                    orbit_of[next] = (Point)count;
                    queue[size++] = next;
                }
            }
        }
        count++;
    }
    free(queue);
    return count;
}

typedef struct Survey {
    const Generators *generators;
    Anatomy *anatomy;
    Point *queue, *partner; /* partner is UNSET between uses */
    const uint64_t *movers; /* by point: a hash of the generators that move it, equal for mates */
    size_t mates_used, mates_capacity;
} Survey;

/* Moves two points of equally large orbits together. They are mates if wherever `a` goes, `b` is
 * always found at the same place. Then, if `slot` is given, records those places as that mate. */
static bool travel_together(Survey *survey, Point a, Point b, const size_t *slot)
{
    const Generators *generators = survey->generators;
    Point *partner = survey->partner;
    size_t size = 0;
    bool together = true;
    survey->queue[size++] = a;
    partner[a] = b;
    for (size_t head = 0; together && head < size; head++) {
        const Point point = survey->queue[head];
        for (size_t g = 0; together && g < generators->count; g++) {
            const Point *to = generators->perms[g]->to;
            if (partner[to[point]] == UNSET) {
                partner[to[point]] = to[partner[point]];
                survey->queue[size++] = to[point];
            }
            together = partner[to[point]] == to[partner[point]];
        }
    }
    for (size_t i = 0; i < size; i++) {
        const Point point = survey->queue[i];
        if (slot) {
            survey->anatomy->mates[survey->anatomy->mates_start[point] + *slot] = partner[point];
        }
        partner[point] = UNSET;
    }
    return together;
}

static void find_mates(Survey *survey, Point first, Point *mates)
{
    Anatomy *anatomy = survey->anatomy;
    const Point orbit = anatomy->orbit_of[first];
    const size_t size = anatomy->orbit_size[orbit];
    size_t count = 0;
    mates[count++] = first;
    anatomy->leader[orbit] = orbit;
    for (size_t other = 0; size > 1 && other < anatomy->degree; other++) {
        const Point its_orbit = anatomy->orbit_of[other];
        if (other != first && anatomy->orbit_size[its_orbit] == size &&
            survey->movers[other] == survey->movers[first] &&
            travel_together(survey, first, (Point)other, NULL)) {
            mates[count++] = (Point)other;
            if (its_orbit < anatomy->leader[orbit]) {
                anatomy->leader[orbit] = its_orbit;
            }
        }
    }
    anatomy->piece_size[orbit] = count;
    for (size_t point = first; point < anatomy->degree; point++) {
        if (anatomy->orbit_of[point] == orbit) {
            anatomy->mates_start[point] = survey->mates_used;
            survey->mates_used += count;
        }
    }
    anatomy->mates =
        mem_reserve(anatomy->mates, &survey->mates_capacity, survey->mates_used, sizeof(Point));
    for (size_t slot = 0; slot < count; slot++) {
        travel_together(survey, first, mates[slot], &slot);
    }
}

static void number_pieces(Anatomy *anatomy)
{
    memset(anatomy->piece_of, 0xFF, anatomy->degree * sizeof(Point));
    for (size_t point = 0; point < anatomy->degree; point++) {
        if (anatomy->piece_of[point] == UNSET) {
            const Point *mates = anatomy_mates(anatomy, (Point)point);
            for (size_t k = 0; k < anatomy->piece_size[anatomy->orbit_of[point]]; k++) {
                anatomy->piece_of[mates[k]] = (Point)anatomy->piece_count;
            }
            anatomy->piece_count++;
        }
    }
}

Anatomy *anatomy_new(const Generators *generators)
{
    const size_t degree = generators->degree;
    Anatomy *anatomy = mem_alloc(1, sizeof *anatomy);
    anatomy->degree = degree;
    anatomy->orbit_of = mem_alloc(degree, sizeof(Point));
    anatomy->piece_of = mem_alloc(degree, sizeof(Point));
    anatomy->mates_start = mem_alloc(degree, sizeof(size_t));
    anatomy->orbit_count = anatomy_orbits(generators, anatomy->orbit_of);
    anatomy->orbit_size = mem_alloc(anatomy->orbit_count, sizeof(size_t));
    anatomy->piece_size = mem_alloc(anatomy->orbit_count, sizeof(size_t));
    anatomy->leader = mem_alloc(anatomy->orbit_count, sizeof(Point));
    for (size_t point = 0; point < degree; point++) {
        anatomy->orbit_size[anatomy->orbit_of[point]]++;
    }

    Point *scratch = mem_alloc(3 * degree, sizeof(Point));
    memset(scratch, 0xFF, 3 * degree * sizeof(Point));
    uint64_t *movers = mem_alloc(degree, sizeof *movers);
    for (size_t g = 0; g < generators->count; g++) {
        for (size_t point = 0; point < degree; point++) {
            movers[point] = movers[point] * 3 + (generators->perms[g]->to[point] != point);
        }
    }
    Survey survey = {generators, anatomy, scratch, scratch + degree, movers, 0, 0};
    for (size_t point = 0; point < degree; point++) {
        if (anatomy->piece_size[anatomy->orbit_of[point]] == 0) {
            find_mates(&survey, (Point)point, scratch + 2 * degree);
        }
    }
    free(movers);
    free(scratch);
    number_pieces(anatomy);
    return anatomy;
}

void anatomy_free(Anatomy *anatomy)
{
    if (!anatomy) {
        return;
    }
    free(anatomy->orbit_of);
    free(anatomy->piece_of);
    free(anatomy->orbit_size);
    free(anatomy->piece_size);
    free(anatomy->leader);
    free(anatomy->mates_start);
    free(anatomy->mates);
    free(anatomy);
}

const Point *anatomy_mates(const Anatomy *anatomy, Point point)
{
    return anatomy->mates + anatomy->mates_start[point];
}
