/* The five Platonic solids, as cubers hold, name and colour them. */
#ifndef CUBESIFT_GEOMETRY_PLATONIC_H
#define CUBESIFT_GEOMETRY_PLATONIC_H

#include <stddef.h>

typedef enum SolidKind {
    SOLID_TETRAHEDRON,
    SOLID_CUBE,
    SOLID_OCTAHEDRON,
    SOLID_DODECAHEDRON,
    SOLID_ICOSAHEDRON,
    SOLID_KIND_COUNT
} SolidKind;

typedef struct FacePlan {
    const char *name, *side, *colour; /* "BL", "back left", "yellow" */
    double rise, bearing; /* its normal: the y, and the degrees from the front towards the right */
    const char *hinge;    /* the face that it hangs from in the net; NULL for the first */
} FacePlan;

typedef struct Platonic {
    const char *name;
    const FacePlan *faces; /* in the order in which a state lists them */
    size_t face_count;
} Platonic;

const Platonic *platonic(SolidKind kind);

#endif
