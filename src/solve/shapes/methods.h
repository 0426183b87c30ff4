/* The three methods, put together from the searches of this folder. */
#ifndef CUBESIFT_SHAPES_METHODS_H
#define CUBESIFT_SHAPES_METHODS_H

#include "solve/shapes/aim.h"
#include "solve/shapes/effort.h"

/* `error` must be given to each. */
bool methods_prepare(Aim *aim, Method method, Job *job, Error *error);

/* Leaves the answer in `effort`, by the method of its request. */
bool methods_solve(Aim *aim, const Origins *origins, Effort *effort, Error *error);

bool methods_all_shortest(Aim *aim, const Origins *origins, Effort *effort, WordVisitor *visit,
                          void *context, Error *error);

#endif
