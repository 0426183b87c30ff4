/* The rules' own data, shared by the files of this folder. */
#ifndef CUBESIFT_RULES_PRIVATE_H
#define CUBESIFT_RULES_PRIVATE_H

#include "puzzle/rules/rules.h"

/* A shape's labels. Between SHAPE_MARK and SHAPE_BLOCK lie the marks, one for each set of colours
 * that are forbidden in the same places. A glued place has SHAPE_BLOCK plus its block's first
 * place. */
enum { SHAPE_FREE, SHAPE_HOLE, SHAPE_MARK, SHAPE_BLOCK = 0x8000 };

enum { NOWHERE = UINT16_MAX };

typedef struct Slide {
    Point *to, *from; /* by place, or NOWHERE; both NULL if the move is no slide */
    Step opposite;
} Slide;

typedef struct Ban {
    Point place;
    Label colour;
    Label mark; /* the colour's label in a shape */
} Ban;

struct Rules {
    size_t degree;
    Point *glued_to; /* a forest whose trees are the blocks */
    bool *holes;
    Slide *slides; /* by move */
    size_t slide_count;
    Ban *bans;
    size_t ban_count, ban_capacity;
    size_t rest_move; /* or SIZE_MAX */

    /* From rules_finish(). */
    bool has_glue, has_hole;
    Label *solved_shape;
    bool *carried;          /* [move * degree + place], if anything is glued */
    Point *orbit_of;        /* under every move and hold */
    uint64_t *solved_looks; /* by place */
};

#endif
