/* Positions as the searches see them: a shape, and where each piece would be if the puzzle took its
 * path home. A move then changes the shape and applies its edge's loop. */
#ifndef CUBESIFT_SHAPES_SPACE_H
#define CUBESIFT_SHAPES_SPACE_H

#include "solve/shapes/loops.h"

/* One sticker of each piece is tracked. Tracked stickers and their places share one numbering, in
 * which each orbit is a run. */
typedef struct Tracked {
    Point place; /* in the home shape */
    Point orbit_start, orbit_size;
    uint32_t sign; /* the bit that holds its orbit's parity, or 0 */
    bool matters;  /* some goal wants it in some places only */
    uint64_t look,
        key; /* random numbers for hashing; stickers that no goal tells apart look alike */
} Tracked;

enum { UNTRACKED = UINT16_MAX };

typedef struct SpaceEdge {
    uint32_t next, letter, cost;
    uint16_t signs; /* the parities that it changes */
    Point moved;    /* in a space that is additive, the place whose piece moves, or UNTRACKED */
} SpaceEdge;

typedef struct SpaceGoal {
    uint32_t shape;
    uint32_t signs;
    bool *fits; /* [sticker * count + place] */
} SpaceGoal;

typedef struct ShapeSpace {
    const ShapeGraph *graph;
    Tracked *tracked;
    size_t count;
    Point *number; /* by place in the home shape: its index in `tracked`, or UNTRACKED */
    unsigned sign_count;
    bool additive; /* no move shifts more than one piece */

    size_t *first_edge; /* by shape, and one more */
    SpaceEdge *edges;
    Point *loops; /* [edge * count + place] */

    SpaceGoal *goals; /* in the order of their shapes */
    size_t goal_count;
    size_t *first_goal; /* by shape, and one more */
} ShapeSpace;

/* What a search must reach: any of the patterns, in any shape. `reference` is one position in the
 * home shape that does, and names the stickers. */
typedef struct Destination {
    Position *reference;
    Position **patterns;
    size_t pattern_count;
} Destination;

/* Where a search may begin, after the moves of `prefix`. */
typedef struct Origin {
    Word prefix;
    uint32_t shape;
    Perm *member; /* the loop that leads to the reference after the path home */
} Origin;

typedef struct Origins {
    Origin *items; /* the first has the shortest prefix */
    size_t count;
} Origins;

ShapeSpace *shape_space_new(const Loops *loops, const Destination *destination, Job *job,
                            Error *error);
void shape_space_free(ShapeSpace *space);

/* A state is a shape and `places`, which has the place of each tracked sticker. */
void shape_space_enter(const ShapeSpace *space, const Origin *origin, Point *places);
void shape_space_step(const ShapeSpace *space, size_t edge, const Point *places, Point *result);
uint32_t shape_space_signs(const ShapeSpace *space, const Point *places);
uint64_t shape_space_hash(const ShapeSpace *space, uint32_t shape, const Point *places);
bool shape_space_is_goal(const ShapeSpace *space, uint32_t shape, const Point *places);

#endif
