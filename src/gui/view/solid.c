#include "gui/view/solid.h"

#include "base/memory.h"
#include "gui/view/arrow.h"
#include "gui/view/decals.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SIDES = 128 };

static const Rgba CREVICE = {11, 11, 14, 255};
static const double NEAR = 1e-6;
static const double HINT_LIFT = 0.95; /* in radii */
static const float HINT_OPACITY = 0.8F;
static const double NEARLY_FACING = -0.12; /* bevels show a little way round the outline */

static bool is_exposed(const Slab *slab, const MeshSide *side)
{
    if (side->place_count > 0) {
        return true;
    }
    double height = vector_dot(side->facet.centre, slab->axis);
    return height > slab->high - NEAR || height < slab->low + NEAR;
}

static double facing(const Slab *slab, const Facet *facet)
{
    return lens_facing(&slab->brush.lens, facet->centre, facet->normal);
}

static int farther_first(const void *a, const void *b)
{
    double first = ((const SlabPiece *)a)->depth;
    double second = ((const SlabPiece *)b)->depth;
    return (first < second) - (first > second);
}

static void consider(Slab *slab, const MeshPiece *piece)
{
    bool front = false;
    bool back = false;
    for (const MeshSide *side = piece->sides; side < piece->sides + piece->side_count; side++) {
        if (is_exposed(slab, side)) {
            double cosine = facing(slab, &side->facet);
            front = front || cosine > NEARLY_FACING;
            back = back || cosine < -NEARLY_FACING;
        }
    }
    if (front && piece->side_count <= MOST_SIDES) {
        double depth = vector_length(vector_subtract(lens_eye(&slab->brush.lens), piece->centre));
        slab->shown[slab->count++] = (SlabPiece){piece, depth, back};
    }
}

static Rgba colour_at(const Slab *slab, Point place)
{
    return sticker_shade(slab->finish, place, slab->finish->scene->position->colours[place]);
}

static bool look_alike(const Slab *slab, Point a, Point b)
{
    Rgba first = colour_at(slab, a);
    Rgba second = colour_at(slab, b);
    return first.red == second.red && first.green == second.green && first.blue == second.blue;
}

/* A place whose colour covers the whole side: on a glued block the one that all share, and on a
 * marked centre the commonest, so that the odd wedge reads as an arrow. NULL if there is none. */
static const Point *ground_of(const Slab *slab, const MeshSide *side)
{
    const Point *ground = NULL;
    size_t most = 0;
    for (size_t i = 0; i < side->place_count; i++) {
        size_t count = 0;
        for (size_t k = 0; k < side->place_count; k++) {
            count += i == k || look_alike(slab, side->places[i], side->places[k]);
        }
        if (count > most) {
            most = count;
            ground = &side->places[i];
        }
    }
    bool marked = ground && slab->mesh->model->stickers[*ground].sector;
    return marked || most == side->place_count ? ground : NULL;
}

static void add_side(const Slab *slab, const MeshPiece *piece, const MeshSide *side)
{
    const Point *ground = ground_of(slab, side);
    surfaces_add_top(&slab->brush, (Top){.facet = &side->facet,
                                         .inset = piece->bevel,
                                         .sticker = ground ? colour_at(slab, *ground) : (Rgba){0},
                                         .plastic = PLASTIC});
    for (size_t i = 0; side->place_count > 1 && i < side->place_count; i++) {
        Point place = side->places[i];
        if (!ground || !look_alike(slab, place, *ground)) {
            surfaces_add_top(&slab->brush, (Top){.facet = &slab->mesh->stickers[place],
                                                 .sticker = colour_at(slab, place)});
        }
    }
}

/* A point of the slab's surface, sunk below the grooves between its pieces. */
static Vector sink(const Slab *slab, Vector point)
{
    double depth = 1.5 * slab->mesh->bevel;
    point = vector_scale(point, 1 - 1.7 * depth / slab->mesh->model->radius);
    double height = vector_dot(point, slab->axis);
    double wanted = fmin(fmax(height, slab->low + depth), slab->high - depth);
    return vector_add(point, vector_scale(slab->axis, wanted - height));
}

/* What lies under the pieces: their smooth outlines, and the dark that shows between them. */
static void draw_backing(const Slab *slab)
{
    size_t count = 0;
    size_t capacity = MOST_FRINGE;
    Spot *spots = mem_alloc(capacity, sizeof *spots);
    for (const SlabPiece *shown = slab->shown; shown < slab->shown + slab->count; shown++) {
        Vector outline[MOST_FRINGE];
        size_t points =
            shown->outlined ? surfaces_draw_fringe(&slab->brush, shown->piece, outline) : 0;
        for (size_t i = 0; i < points; i++) {
            spots = mem_reserve(spots, &capacity, count + 1, sizeof *spots);
            spots[count++] = lens_project(&slab->brush.lens, sink(slab, outline[i]));
        }
    }
    size_t *corners = mem_alloc(count + 1, sizeof *corners);
    Spot *hull = mem_alloc(count + 1, sizeof *hull);
    count = hull_of(spots, count, 0.5F, corners);
    for (size_t i = 0; i < count; i++) {
        hull[i] = spots[corners[i]];
    }
    draw_polygon(slab->brush.list, hull, count, CREVICE);
    free(hull);
    free(corners);
    free(spots);
}

static void draw_slab(const Slab *slab)
{
    const SlabPiece *end = slab->shown + slab->count;
    draw_backing(slab);
    /* Tops lie on the slab's hull, where no bevel can hide them, so they all go last. */
    for (const SlabPiece *shown = slab->shown; shown < end; shown++) {
        bool exposed[MOST_SIDES];
        for (size_t s = 0; s < shown->piece->side_count; s++) {
            exposed[s] = is_exposed(slab, &shown->piece->sides[s]);
        }
        surfaces_add_bevels(&slab->brush, shown->piece, exposed);
    }
    for (const SlabPiece *shown = slab->shown; shown < end; shown++) {
        for (size_t s = 0; s < shown->piece->side_count; s++) {
            const MeshSide *side = &shown->piece->sides[s];
            if (is_exposed(slab, side) && facing(slab, &side->facet) > 0) {
                add_side(slab, shown->piece, side);
            }
        }
    }
    surfaces_finish(&slab->brush);
    decals_draw(slab);
}

/* -1 below the layer that turns, 0 in it and 1 above. With no turn, all is below. */
static int level_of(const Turn *turn, Vector centre)
{
    if (turn->angle == 0) {
        return -1;
    }
    return turn_carries(turn, centre) ? 0 : (vector_dot(centre, turn->axis) <= turn->low ? -1 : 1);
}

static void draw_slabs(Slab slab, const Pose *pose)
{
    const Mesh *mesh = slab.mesh;
    const Turn *turn = &pose->turn;
    Span layer = layer_span(mesh->model, turn);
    double cuts[] = {-INFINITY, turn->angle == 0 ? INFINITY : layer.low, layer.high, INFINITY};
    double eye = vector_dot(lens_eye(&pose->lens), turn->axis);
    int nearest = (eye > layer.high) - (eye < layer.low);
    int order[] = {nearest < 0 ? 1 : -1, nearest == 0 ? 1 : 0, nearest};
    slab.axis = turn->axis;
    slab.shown = mem_alloc(mesh->piece_count, sizeof(SlabPiece));
    for (size_t k = 0; k < 3; k++) {
        int level = order[k];
        slab.brush.lens =
            level == 0 ? lens_turned(pose->lens, turn->axis, turn->angle) : pose->lens;
        slab.low = cuts[level + 1];
        slab.high = cuts[level + 2];
        slab.count = 0;
        for (size_t i = 0; i < mesh->piece_count; i++) {
            if (level_of(turn, mesh->pieces[i].centre) == level) {
                consider(&slab, &mesh->pieces[i]);
            }
        }
        qsort(slab.shown, slab.count, sizeof(SlabPiece), farther_first);
        draw_slab(&slab);
    }
    free(slab.shown);
}

static void draw_hints(Slab slab, const Pose *pose)
{
    const Model *model = slab.mesh->model;
    Lens turned = lens_turned(pose->lens, pose->turn.axis, pose->turn.angle);
    /* A tetrahedron's faces are large and near its centre, and would not fit lifted as far. */
    double inradius = vector_length(model->faces[0].outline.centre);
    slab.lift = fmin(HINT_LIFT * model->radius, 2 * inradius) * pose->hints;
    for (int printing = 0; printing < 2; printing++) {
        for (Point place = 0; place < model->sticker_count; place++) {
            const Facet *facet = &slab.mesh->stickers[place];
            Vector piece = model->pieces[model->stickers[place].piece].centre;
            slab.brush.lens = level_of(&pose->turn, piece) == 0 ? turned : pose->lens;
            float opacity = pose->hints * clamp(-6 * (float)facing(&slab, facet), 0, 1);
            if (printing && opacity > 0.5F) {
                decals_draw_print(&slab, place);
            } else if (!printing && opacity > 0.01F) {
                Rgba colour = rgba_fade(colour_at(&slab, place), HINT_OPACITY * opacity);
                surfaces_add_top(&slab.brush,
                                 (Top){.facet = facet, .lift = slab.lift, .sticker = colour});
            }
        }
        surfaces_finish(&slab.brush);
    }
}

/* The solid hovers over a floor, which fades as the view comes level with it. */
static void draw_floor_shadow(DrawList *list, const Model *model, const Lens *lens, Rgba colour)
{
    enum { MOST_SPOTS = 64 };
    double floor = 0;
    for (size_t f = 0; f < model->face_count; f++) {
        for (size_t i = 0; i < model->faces[f].outline.corner_count; i++) {
            floor = fmin(floor, model->faces[f].outline.corners[i].y);
        }
    }
    Spot spots[MOST_SPOTS];
    size_t count = 0;
    for (size_t f = 0; f < model->face_count; f++) {
        const Polygon *face = &model->faces[f].outline;
        for (size_t i = 0; i < face->corner_count && count < MOST_SPOTS; i++) {
            Vector corner = face->corners[i];
            double spread = 0.8 - 0.32 * (corner.y - floor) / model->radius;
            spots[count++] = lens_project(
                lens, (Vector){spread * corner.x, floor - 0.06 * model->radius, spread * corner.z});
        }
    }
    float slope = (float)lens->back.y;
    float opacity = clamp(4 * (slope + 0.1F), 0, 1) * clamp(4 * (float)lens->up.y, 0, 1);
    if (count > 0 && opacity > 0) {
        Spot blur = {0.5F * lens->radius, 0.5F * lens->radius * clamp(slope + 0.1F, 0.2F, 1)};
        draw_blur(list, spots, count, blur, rgba_fade(colour, opacity));
    }
}

void solid_draw(DrawList *list, const Mesh *mesh, const Finish *finish, const Pose *pose)
{
    Slab slab = {.brush = {list, pose->lens}, .still = &pose->lens, .mesh = mesh, .finish = finish};
    Rgba shadow = finish->theme->shadow;
    shadow.alpha = finish->theme->light ? 88 : 92;
    draw_floor_shadow(list, mesh->model, &pose->lens, rgba_fade(shadow, 1 - 0.6F * pose->hints));
    if (pose->hints > 0) {
        draw_hints(slab, pose);
    }
    const Scene *scene = finish->scene;
    LayerArrow arrow = {0};
    if (pose->turn.angle == 0) {
        arrow = layer_arrow(scene->puzzle, scene->arrow, &pose->lens);
    }
    if (arrow.behind) {
        layer_arrow_draw(list, &arrow);
    }
    draw_slabs(slab, pose);
    decals_draw_homes(&slab);
    if (!arrow.behind) {
        layer_arrow_draw(list, &arrow);
    }
}
