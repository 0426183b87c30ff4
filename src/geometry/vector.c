#include "geometry/vector.h"

#include <math.h>

Vector vector_add(Vector a, Vector b)
{
    return (Vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

Vector vector_subtract(Vector a, Vector b)
{
    return (Vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

Vector vector_scale(Vector a, double factor)
{
    return (Vector){a.x * factor, a.y * factor, a.z * factor};
}

Vector vector_cross(Vector a, Vector b)
{
    return (Vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

Vector vector_unit(Vector a)
{
    const double length = vector_length(a);
    return length > 0 ? vector_scale(a, 1 / length) : a;
}

double vector_dot(Vector a, Vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

double vector_length(Vector a)
{
    return sqrt(vector_dot(a, a));
}

double vector_distance(Vector a, Vector b)
{
    return vector_length(vector_subtract(a, b));
}

Vector vector_rotate(Vector a, Vector axis, double angle)
{
    const Vector along = vector_scale(axis, vector_dot(axis, a));
    const Vector across = vector_scale(vector_subtract(a, along), cos(angle));
    return vector_add(vector_add(along, across), vector_scale(vector_cross(axis, a), sin(angle)));
}
