/* The lit triangles of one piece. Nothing tests depth: what is added later covers what was there.
 */
#ifndef CUBESIFT_VIEW_SURFACES_H
#define CUBESIFT_VIEW_SURFACES_H

#include "gui/view/camera.h"
#include "gui/view/mesh.h"
#include "gui/widgets/draw.h"

typedef struct Brush {
    DrawList *list;
    Lens lens;
} Brush;

/* A facet moved in by `inset` and out of its plane by `lift`, with a sticker on it. One that is
 * lifted is seen from behind, and lit as if it faced the eye. */
typedef struct Top {
    const Facet *facet;
    double inset, lift;
    Rgba sticker; /* transparent for bare plastic */
    Rgba plastic;
} Top;

void surfaces_add_top(const Brush *brush, Top top);

/* The bevels around the sides that `exposed` marks. */
void surfaces_add_bevels(const Brush *brush, const MeshPiece *piece, const bool *exposed);

/* Makes one item of all that was added. */
void surfaces_finish(const Brush *brush);

/* Smooths the piece's outline. It must go beneath the surfaces, as an item of its own. Returns how
 * many points of the piece it wrote to `outline`. */
enum { MOST_FRINGE = 192 };
size_t surfaces_draw_fringe(const Brush *brush, const MeshPiece *piece,
                            Vector outline[MOST_FRINGE]);

#endif
