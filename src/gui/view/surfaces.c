#include "gui/view/surfaces.h"

#include "gui/view/sticker.h"
#include "gui/widgets/batch.h"

#include <math.h>

enum { MOST_FAN = 24 };

static const float NO_STICKER = 2; /* a distance from the core that is past any sticker's edge */

/* Leaning each normal away from the middle lights flat faces as a near lamp would, unevenly. */
static const double BULGE = 0.55;

static SolidVertex vertex_at(const Brush *brush, Vector point, Vector normal, Rgba plastic)
{
    const Lens *lens = &brush->lens;
    Vector local = lens_local(lens, point);
    Vector facing = lens_local(lens, normal);
    Spot at = lens_project_local(lens, local);
    float scale = brush->list->extent.scale;
    double lean = BULGE / lens->distance;
    return (SolidVertex){.at = {at.x * scale, at.y * scale},
                         .distance = (float)(lens->distance - local.z),
                         .normal = {(float)(facing.x + lean * local.x),
                                    (float)(facing.y + lean * local.y), (float)facing.z},
                         .rim = {0, 0, NO_STICKER},
                         .plastic = plastic};
}

/* Adds a convex polygon, unless it faces away. */
static void add_fan(DrawList *list, const SolidVertex *vertices, size_t count)
{
    Spot spots[MOST_FAN];
    for (size_t i = 0; i < count; i++) {
        spots[i] = vertices[i].at;
    }
    if (polygon_area(spots, count) >= 0) {
        return;
    }
    uint32_t first = (uint32_t)list->solid_count;
    for (size_t i = 0; i < count; i++) {
        uint32_t index = batch_solid_vertex(list, &vertices[i]);
        if (i >= 2) {
            batch_triangle(list, first, index - 1, index);
        }
    }
}

static SolidVertex top_vertex(const Brush *brush, const Top *top, const MeshCorner *corner,
                              double inset)
{
    Vector normal = top->facet->normal;
    Vector point = vector_add(mesh_corner_inset(corner, inset), vector_scale(normal, top->lift));
    SolidVertex vertex =
        vertex_at(brush, point, top->lift > 0 ? brush->lens.back : normal, top->plastic);
    vertex.sticker = top->sticker;
    return vertex;
}

static void add_rim_vertex(DrawList *list, SolidVertex vertex, double along, double length,
                           double across)
{
    vertex.rim[0] = (float)-along;
    vertex.rim[1] = (float)(along - length);
    vertex.rim[2] = (float)across;
    batch_solid_vertex(list, &vertex);
}

/* The band between the sticker's core and the edge of the top, as one trapezium for each edge. */
static void add_rim(const Brush *brush, const Top *top, uint32_t first_core)
{
    DrawList *list = brush->list;
    const Facet *facet = top->facet;
    double core = facet->gap + facet->radius;
    double width = (core - top->inset) / facet->radius;
    SolidVertex start = top_vertex(brush, top, &facet->corners[0], top->inset);
    for (size_t i = 0; i < facet->count; i++) {
        const MeshCorner *corner = &facet->corners[i];
        SolidVertex end = top_vertex(brush, top, corner->next, top->inset);
        double length =
            (corner->length - core * (corner->slide + corner->next->slide)) / facet->radius;
        uint32_t first = (uint32_t)list->solid_count;
        add_rim_vertex(list, start, -width * corner->slide, length, width);
        add_rim_vertex(list, end, length + width * corner->next->slide, length, width);
        add_rim_vertex(list, list->solid_vertices[first_core + (i + 1) % facet->count], length,
                       length, 0);
        add_rim_vertex(list, list->solid_vertices[first_core + i], 0, length, 0);
        batch_quad(list, first, first + 1, first + 2, first + 3);
        start = end;
    }
}

void surfaces_add_top(const Brush *brush, Top top)
{
    const Facet *facet = top.facet;
    bool bare = top.sticker.alpha == 0;
    uint32_t first = (uint32_t)brush->list->solid_count;
    for (size_t i = 0; i < facet->count; i++) {
        SolidVertex vertex = top_vertex(brush, &top, &facet->corners[i],
                                        bare ? top.inset : facet->gap + facet->radius);
        vertex.rim[2] = bare ? NO_STICKER : 0;
        uint32_t index = batch_solid_vertex(brush->list, &vertex);
        if (i >= 2) {
            batch_triangle(brush->list, first, index - 1, index);
        }
    }
    if (!bare) {
        add_rim(brush, &top, first);
    }
}

static SolidVertex bevel_vertex(const Brush *brush, const MeshPiece *piece,
                                const MeshCorner *corner)
{
    return vertex_at(brush, mesh_corner_inset(corner, piece->bevel), corner->side->facet.normal,
                     PLASTIC);
}

static bool is_exposed(const MeshPiece *piece, const bool *exposed, const MeshCorner *corner)
{
    return exposed[corner->side - piece->sides];
}

/* The polygon that closes the bevels about a corner. The first exposed side there adds it. */
static void add_cap(const Brush *brush, const MeshPiece *piece, const bool *exposed,
                    const MeshCorner *start)
{
    const MeshCorner *around[MOST_FAN];
    size_t count = 0;
    const MeshCorner *corner = start;
    do {
        if (!corner->twin || count == MOST_FAN ||
            (corner->side < start->side && is_exposed(piece, exposed, corner))) {
            return;
        }
        around[count++] = corner;
        corner = corner->twin->next;
    } while (corner != start);

    SolidVertex cap[MOST_FAN];
    for (size_t i = 0; i < count; i++) {
        cap[count - 1 - i] = bevel_vertex(brush, piece, around[i]);
    }
    add_fan(brush->list, cap, count);
}

void surfaces_add_bevels(const Brush *brush, const MeshPiece *piece, const bool *exposed)
{
    for (size_t s = 0; s < piece->side_count; s++) {
        const Facet *facet = &piece->sides[s].facet;
        for (size_t i = 0; exposed[s] && i < facet->count; i++) {
            const MeshCorner *corner = &facet->corners[i];
            const MeshCorner *twin = corner->twin;
            add_cap(brush, piece, exposed, corner);
            if (twin && (twin->side > corner->side || !is_exposed(piece, exposed, twin))) {
                SolidVertex strip[] = {
                    bevel_vertex(brush, piece, corner->next), bevel_vertex(brush, piece, corner),
                    bevel_vertex(brush, piece, twin->next), bevel_vertex(brush, piece, twin)};
                add_fan(brush->list, strip, 4);
            }
        }
    }
}

void surfaces_finish(const Brush *brush)
{
    batch_close(brush->list, (Item){.kind = ITEM_SOLID});
}

size_t surfaces_draw_fringe(const Brush *brush, const MeshPiece *piece, Vector outline[MOST_FRINGE])
{
    Vector points[MOST_FRINGE];
    Spot spots[MOST_FRINGE];
    size_t count = 0;
    for (const MeshSide *side = piece->sides; side < piece->sides + piece->side_count; side++) {
        for (size_t i = 0; i < side->facet.count && count < MOST_FRINGE; i++, count++) {
            points[count] = mesh_corner_inset(&side->facet.corners[i], piece->bevel);
            spots[count] = lens_project(&brush->lens, points[count]);
        }
    }
    size_t corners[MOST_FRINGE];
    Spot hull[MOST_FRINGE];
    count = hull_of(spots, count, 0.05F, corners);
    for (size_t i = 0; i < count; i++) {
        hull[i] = spots[corners[i]];
        outline[i] = points[corners[i]];
    }
    draw_fringe(brush->list, hull, count, PLASTIC);
    return count;
}
