/* The three methods, put together from the searches of this folder. */
#ifndef CUBESIFT_SHAPES_METHODS_H
#define CUBESIFT_SHAPES_METHODS_H

#include "solve/shapes/aim.h"
#include "solve/shapes/effort.h"

/* `error` must be given to each. */
bool shape_methods_prepare(Aim *aim, Method method, Job *job, Error *error);

/* Leaves the answer in `effort`, by the method of its request. */
bool shape_methods_solve(Aim *aim, const Origins *origins, ShapeEffort *effort, Error *error);

bool shape_methods_all_shortest(Aim *aim, const Origins *origins, ShapeEffort *effort,
                                WordVisitor *visit, void *context, Error *error);

#endif
