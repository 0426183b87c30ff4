/* Finding and naming the faces, vertices and edges by which a solid can be turned. */
#ifndef CUBESIFT_GEOMETRY_GRIPS_H
#define CUBESIFT_GEOMETRY_GRIPS_H

#include "geometry/solid.h"

/* Fills in the grips and axes of a solid that has its faces. */
void grips_find(Solid *solid);

#endif
