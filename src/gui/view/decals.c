#include "gui/view/decals.h"

enum { MOST_CORNERS = 32 };

static const Rgba STEEL = {196, 201, 210, 255};
static const double TOO_SLANTED = 0.1; /* to print on */

static bool legible(const Slab *slab, const Facet *facet)
{
    return lens_facing(&slab->brush.lens, facet->centre, facet->normal) >= TOO_SLANTED;
}

/* The direction along one of the face's edges that runs most nearly to the right. */
static Vector reading_direction(const Slab *slab, const Polygon *face)
{
    Vector best = {0};
    for (size_t i = 0; i < face->corner_count; i++) {
        Vector edge = vector_unit(
            vector_subtract(face->corners[(i + 1) % face->corner_count], face->corners[i]));
        edge = vector_scale(edge, vector_dot(edge, slab->still->right) < 0 ? -1 : 1);
        if (vector_dot(edge, slab->still->right) > vector_dot(best, slab->still->right)) {
            best = edge;
        }
    }
    return best;
}

static Patch patch_of(const Slab *slab, Point place)
{
    const Model *model = slab->mesh->model;
    const Facet *facet = &slab->mesh->stickers[place];
    Vector across = reading_direction(slab, &model->faces[model->stickers[place].face].outline);
    across = vector_scale(across, facet->inradius - facet->gap);
    Vector down = vector_cross(across, facet->normal);
    Vector centre = vector_add(facet->centre, vector_scale(facet->normal, slab->lift));
    const Lens *lens = &slab->brush.lens;
    /* A hint is seen from behind, which must not mirror its print. */
    return (Patch){.centre = lens_project(lens, centre),
                   .across = lens_shift(lens, centre, across),
                   .down = lens_shift(lens, centre, vector_scale(down, slab->lift > 0 ? -1 : 1))};
}

void decals_draw_print(const Slab *slab, Point place)
{
    Label colour = slab->finish->scene->position->colours[place];
    if (sticker_has_print(slab->finish, place, colour)) {
        Patch patch = patch_of(slab, place);
        sticker_draw_print(slab->brush.list, slab->finish, place, colour, &patch);
    }
}

static void outline_sticker(const Slab *slab, Point place)
{
    const Facet *facet = &slab->mesh->stickers[place];
    if (facet->count > MOST_CORNERS) {
        return;
    }
    Spot corners[MOST_CORNERS];
    for (size_t i = 0; i < facet->count; i++) {
        corners[i] =
            lens_project(&slab->brush.lens, mesh_corner_inset(&facet->corners[i], facet->gap));
    }
    Outline outline;
    float radius =
        (float)(1.2 * facet->radius / slab->mesh->model->radius) * slab->brush.lens.radius;
    outline_round(corners, facet->count, 0, radius, &outline);
    Patch patch = patch_of(slab, place);
    patch.outline = &outline;
    sticker_draw_mark(slab->brush.list, slab->finish, place, &patch);
}

static void draw_mark(const Slab *slab, Point place)
{
    Mark mark = sticker_mark(slab->finish, place);
    if (mark != MARK_NONE && mark != MARK_HOME) {
        outline_sticker(slab, place);
    }
}

void decals_draw_homes(const Slab *slab)
{
    for (Point place = 0; place < slab->mesh->model->sticker_count; place++) {
        if (sticker_mark(slab->finish, place) == MARK_HOME &&
            legible(slab, &slab->mesh->stickers[place])) {
            outline_sticker(slab, place);
        }
    }
}

static void draw_straps(const Slab *slab, Point place)
{
    const Mesh *mesh = slab->mesh;
    const Lens *lens = &slab->brush.lens;
    for (const Strap *strap = mesh->straps; strap < mesh->straps + mesh->strap_count; strap++) {
        if (strap->a == place) {
            Spot from = lens_project(lens, mesh->stickers[strap->a].centre);
            Spot to = lens_project(lens, mesh->stickers[strap->b].centre);
            Spot ends[] = {spot_between(from, to, 0.3F), spot_between(from, to, 0.7F)};
            float width =
                0.4F * lens->radius * (float)(mesh->stickers[place].inradius / mesh->model->radius);
            draw_line(slab->brush.list, ends[0], ends[1], width, PLASTIC);
            draw_line(slab->brush.list, ends[0], ends[1], 0.6F * width, STEEL);
        }
    }
}

static void for_visible_stickers(const Slab *slab, void (*draw)(const Slab *slab, Point place))
{
    for (const SlabPiece *shown = slab->shown; shown < slab->shown + slab->count; shown++) {
        for (size_t s = 0; s < shown->piece->side_count; s++) {
            const MeshSide *side = &shown->piece->sides[s];
            if (side->place_count == 0 || !legible(slab, &side->facet)) {
                continue;
            }
            for (size_t i = 0; i < side->place_count; i++) {
                draw(slab, side->places[i]);
            }
        }
    }
}

void decals_draw(const Slab *slab)
{
    for_visible_stickers(slab, draw_straps);
    for_visible_stickers(slab, decals_draw_print);
    for_visible_stickers(slab, draw_mark);
}
