/* Vectors in double precision, as cutting needs them. */
#ifndef CUBESIFT_GEOMETRY_VECTOR_H
#define CUBESIFT_GEOMETRY_VECTOR_H

typedef struct Vector {
    double x, y, z;
} Vector;

Vector vector_add(Vector a, Vector b);
Vector vector_subtract(Vector a, Vector b);
Vector vector_scale(Vector a, double factor);
Vector vector_cross(Vector a, Vector b);
Vector vector_unit(Vector a);
double vector_dot(Vector a, Vector b);
double vector_length(Vector a);
double vector_distance(Vector a, Vector b);

/* Anticlockwise as seen from the tip of the unit vector `axis`. */
Vector vector_rotate(Vector a, Vector axis, double angle);

#endif
