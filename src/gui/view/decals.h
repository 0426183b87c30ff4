/* What is printed over a solid's stickers: numbers, symbols, marks and straps. */
#ifndef CUBESIFT_VIEW_DECALS_H
#define CUBESIFT_VIEW_DECALS_H

#include "gui/view/sticker.h"
#include "gui/view/surfaces.h"

typedef struct SlabPiece {
    const MeshPiece *piece;
    double depth;
    bool outlined; /* it may be part of the slab's outline */
} SlabPiece;

/* The pieces on one side of the cuts. */
typedef struct Slab {
    Brush brush;
    const Lens *still; /* the lens before the turn */
    const Mesh *mesh;
    const Finish *finish;
    Vector axis;
    double low, high; /* where it is cut, along the axis; infinite where it is not */
    SlabPiece *shown;
    size_t count;
    double lift; /* of hint stickers */
} Slab;

/* Those of the slab's stickers that face the eye. */
void decals_draw(const Slab *slab);
void decals_draw_print(const Slab *slab, Point place);

/* A home is a place and not a sticker, so its mark stays still while a layer turns. */
void decals_draw_homes(const Slab *slab);

#endif
