/* Finding the aim that serves a start and a goal, and keeping the last few. */
#ifndef CUBESIFT_SHAPES_AIMS_H
#define CUBESIFT_SHAPES_AIMS_H

#include "solve/shapes/aim.h"

/* May be used from several threads. */
typedef struct Aims Aims;

Aims *aims_new(const ShapeMoves *moves, const SolverOptions *options);
void aims_free(Aims *aims);

/* An aim for `goal` (NULL for solved, however it is held) whose reference can be reached from
 * `start`, which is at rest. ERROR_UNSOLVABLE if there is none. Without a start, a complete goal is
 * taken as it is, and any other as it can be reached from solved. `error` must be given.
 *
 * The aim lasts until it is released, or else as long as `aims`. */
Aim *aims_acquire(Aims *aims, const Position *start, const Position *goal, Job *job, Error *error);
void aims_release(Aims *aims, const Aim *aim);

#endif
