/* The inside of a draw list, for the code that makes triangles and the renderer that shows them.
 * Lengths here are in pixels. */
#ifndef CUBESIFT_WIDGETS_BATCH_H
#define CUBESIFT_WIDGETS_BATCH_H

#include "gui/widgets/fonts.h"
#include "gui/widgets/frame.h"
#include "gui/widgets/image.h"

typedef struct Vertex {
    Spot at;
    Spot texel; /* in the glyph atlas, whose first texels are opaque, or in the item's image */
    Rgba colour;
} Vertex;

/* A corner of a lit surface, in the camera's space: see shaders/solid.frag. */
typedef struct SolidVertex {
    Spot at;
    float distance; /* from the eye, for perspective */
    float normal[3];
    float rim[3]; /* past either end of the sticker's edge, and across it, in corner radii */
    Rgba sticker; /* its alpha is the sticker's opacity */
    Rgba plastic; /* what shows around the sticker */
} SolidVertex;

typedef struct Bounds {
    int left, top, right, bottom;
} Bounds;

typedef enum ItemKind {
    ITEM_SHAPE, /* triangles of Vertex */
    ITEM_TEXT,
    ITEM_IMAGE,
    ITEM_SOLID, /* triangles of SolidVertex */
    ITEM_FILL   /* all of its bounds in one opaque colour, which needs no triangles */
} ItemKind;

typedef struct Item {
    ItemKind kind;
    unsigned layer;
    Bounds bounds; /* of all that it touches */
    Bounds clip;   /* the whole list, unless a clip really cuts it */
    size_t first_index, index_count;
    const Image *image;
    Rgba fill;
    uint64_t hash;
} Item;

enum { CLIP_DEPTH = 32 };

struct DrawList {
    Extent extent;
    Rgba background;
    Cursor cursor;
    Fonts *fonts;

    Item *items; /* back to front, once the list has ended */
    Vertex *vertices;
    SolidVertex *solid_vertices;
    uint32_t *indices;
    size_t item_count, vertex_count, solid_count, index_count;
    size_t item_capacity, vertex_capacity, solid_capacity, index_capacity;
    size_t closed_vertices, closed_solids, closed_indices; /* those that belong to items */

    unsigned layer;         /* higher layers are drawn later */
    Rect clips[CLIP_DEPTH]; /* in units */
    size_t clip_depth;
};

/* An item is made by adding vertices and triangles, and then closing it. */
uint32_t batch_vertex(DrawList *list, Vertex vertex);
uint32_t batch_solid_vertex(DrawList *list, const SolidVertex *vertex);
void batch_triangle(DrawList *list, uint32_t a, uint32_t b, uint32_t c);
void batch_quad(DrawList *list, uint32_t a, uint32_t b, uint32_t c, uint32_t d);
void batch_close(DrawList *list, Item item); /* needs only its kind, image and fill */

/* A vertex of plain colour. */
uint32_t batch_point(DrawList *list, Spot at, Rgba colour);

/* Two triangles, from the corners clockwise from the top left. */
void batch_textured(DrawList *list, const Spot corners[4], Rect texels, Rgba colour);

Rect batch_clip(const DrawList *list);
void batch_push_unclipped(DrawList *list); /* undone by draw_pop_clip() */

Bounds bounds_intersect(Bounds a, Bounds b);
Bounds bounds_union(Bounds a, Bounds b);
long bounds_area(Bounds bounds); /* 0 if it is empty */
bool bounds_hold(Bounds outer, Bounds inner);

#endif
