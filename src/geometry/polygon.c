#include "geometry/polygon.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Plane plane_flip(Plane plane)
{
    return (Plane){vector_scale(plane.normal, -1), -plane.height};
}

static double height_above(Plane plane, Vector point)
{
    const double height = vector_dot(point, plane.normal) - plane.height;
    return fabs(height) <= GEOMETRY_TOLERANCE ? 0 : height;
}

bool polygon_reaches_below(const Polygon *polygon, Plane plane)
{
    for (size_t i = 0; i < polygon->corner_count; i++) {
        if (height_above(plane, polygon->corners[i]) < 0) {
            return true;
        }
    }
    return false;
}

Polygon polygon_clip(const Polygon *polygon, Plane plane)
{
    const size_t count = polygon->corner_count;
    Polygon part = {.corners = mem_alloc(2 * count, sizeof(Vector)), .normal = polygon->normal};
    for (size_t i = 0; i < count; i++) {
        const Vector from = polygon->corners[i];
        const Vector to = polygon->corners[(i + 1) % count];
        const double start = height_above(plane, from);
        const double end = height_above(plane, to);
        if (start <= 0) {
            part.corners[part.corner_count++] = from;
        }
        if (start * end < 0) {
            part.corners[part.corner_count++] =
                vector_add(from, vector_scale(vector_subtract(to, from), start / (start - end)));
        }
    }
    return part;
}

static Vector mean_corner(const Polygon *polygon)
{
    Vector sum = {0};
    for (size_t i = 0; i < polygon->corner_count; i++) {
        sum = vector_add(sum, polygon->corners[i]);
    }
    return vector_scale(sum, 1 / (double)polygon->corner_count);
}

static void drop_repeats(Polygon *polygon)
{
    size_t kept = 0;
    for (size_t i = 0; i < polygon->corner_count; i++) {
        size_t k = 0;
        while (k < kept &&
               vector_distance(polygon->corners[k], polygon->corners[i]) > GEOMETRY_TOLERANCE) {
            k++;
        }
        if (k == kept) {
            polygon->corners[kept++] = polygon->corners[i];
        }
    }
    polygon->corner_count = kept;
}

void polygon_sort(Polygon *polygon)
{
    drop_repeats(polygon);
    if (polygon->corner_count < 3) {
        return;
    }
    const Vector centre = mean_corner(polygon);
    const Vector across = vector_subtract(polygon->corners[0], centre);
    const Vector up = vector_cross(polygon->normal, across);
    double *angles = mem_alloc(polygon->corner_count, sizeof *angles);
    for (size_t i = 0; i < polygon->corner_count; i++) {
        const Vector corner = polygon->corners[i];
        const Vector spoke = vector_subtract(corner, centre);
        const double angle = atan2(vector_dot(spoke, up), vector_dot(spoke, across));
        size_t k = i;
        for (; k > 0 && angles[k - 1] > angle; k--) {
            angles[k] = angles[k - 1];
            polygon->corners[k] = polygon->corners[k - 1];
        }
        angles[k] = angle;
        polygon->corners[k] = corner;
    }
    free(angles);
}

Polygon polygon_keep(const Polygon *polygon, Arena *arena)
{
    Polygon copy = *polygon;
    copy.corners = arena_alloc(arena, polygon->corner_count, sizeof *copy.corners);
    memcpy(copy.corners, polygon->corners, polygon->corner_count * sizeof *copy.corners);
    copy.centre = mean_corner(polygon);
    return copy;
}
