/* Everything that is built for one goal. Its graph has the goal's shape for a home. */
#ifndef CUBESIFT_SHAPES_AIM_H
#define CUBESIFT_SHAPES_AIM_H

#include "base/gate.h"
#include "group/coset.h"
#include "solve/shapes/ball.h"
#include "solve/shapes/bounds.h"
#include "solve/shapes/loop_words.h"

typedef struct Aim {
    Destination destination; /* the reference matches the first pattern */
    Loops *loops;
    Coset *coset; /* for reaching the reference exactly */
    ShapeMeans means;

    /* Built when they are first asked for. */
    Gate gate;
    LoopWords *words;
    ShapeSpace *space;
    ShapeBounds *bounds[BOUNDS_SIZE_COUNT];
    ShapeBall *ball;
    atomic_bool has_large_bounds; /* may be read without the gate */
} Aim;

void destination_add_pattern(Destination *destination, const Position *pattern);
bool destination_same_patterns(const Destination *a, const Destination *b);
void destination_free(Destination *destination);

/* Copies `destination`. `moves` must outlive the aim. */
Aim *aim_new(const ShapeMoves *moves, const Destination *destination, const ShapeMeans *means,
             Job *job, Error *error);
void aim_free(Aim *aim);

/* Decides exactly whether the reference can be reached from a position at rest, and if so sets the
 * origin's shape and fills its member. */
bool aim_reach(const Aim *aim, const Position *position, Origin *origin, Job *job, Error *error);

/* A new position that matches `pattern` and can be reached from `position`, which is at rest in one
 * of the graph's shapes. Shapes near home are tried first. NULL if there is none. */
Position *loops_complete(const Loops *loops, const Position *position, const Position *pattern,
                         Job *job, Error *error);

/* How many positions there are if only the places of `pattern` that are not LABEL_ANY, and the
 * shape, tell them apart. The pattern is for the home shape. */
bool loops_count(const Loops *loops, const Label *pattern, mpz_t count, Job *job, Error *error);

/* Each may be called from several threads, and is NULL on failure. The last two build `space`. */
const LoopWords *aim_words(Aim *aim, Job *job, Error *error);
const ShapeBounds *aim_bounds(Aim *aim, BoundsSize size, Job *job, Error *error);
const ShapeBall *aim_ball(Aim *aim, Job *job, Error *error);

#endif
