#include "geometry/grips.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool near(double a, double b)
{
    return fabs(a - b) < GEOMETRY_TOLERANCE;
}

/* Cubers name top and bottom first, then front and back: UFR. */
static bool named_before(Vector a, Vector b)
{
    if (!near(fabs(a.y), fabs(b.y))) {
        return fabs(a.y) > fabs(b.y);
    }
    return !near(fabs(a.z), fabs(b.z)) && fabs(a.z) > fabs(b.z);
}

/* The faces that meet at `point`, in the order in which they name it. */
static size_t faces_at(const Solid *solid, Vector point, size_t *faces)
{
    size_t count = 0;
    for (size_t face = 0; face < solid->face_count; face++) {
        const Polygon *outline = &solid->faces[face].outline;
        if (!near(vector_dot(vector_subtract(point, outline->centre), outline->normal), 0)) {
            continue;
        }
        size_t k = count++;
        for (; k > 0 && named_before(outline->normal, solid->faces[faces[k - 1]].outline.normal);
             k--) {
            faces[k] = faces[k - 1];
        }
        faces[k] = face;
    }
    return count;
}

static const char *join_names(Solid *solid, const size_t *faces, size_t count)
{
    const char *joint = "";
    for (size_t face = 0; face < solid->face_count; face++) {
        joint = strlen(solid->faces[face].name) > 1 ? "_" : joint;
    }
    Text name = {0};
    for (size_t i = 0; i < count; i++) {
        text_printf(&name, "%s%s", i ? joint : "", solid->faces[faces[i]].name);
    }
    const char *joined = arena_string(&solid->arena, text_get(&name));
    text_free(&name);
    return joined;
}

/* Shuffles `faces`. */
static void name_grip(Solid *solid, Grip *grip, size_t *faces, size_t count)
{
    Text side = {0};
    for (size_t i = 0; i < count; i++) {
        text_printf(&side, "%s%s", i ? "-" : "", platonic(solid->kind)->faces[faces[i]].side);
    }
    grip->side = arena_string(&solid->arena, text_get(&side));
    text_free(&side);
    grip->name = join_names(solid, faces, count);

    /* Swapping the first two and the last two in turn runs through every order of three. */
    const size_t orders = count == 3 ? GRIP_SPELLINGS : count == 2;
    for (size_t i = 0; i < orders; i++) {
        const size_t face = faces[i % 2];
        faces[i % 2] = faces[i % 2 + 1];
        faces[i % 2 + 1] = face;
        grip->spellings[i] = join_names(solid, faces, count);
    }
}

static void join_axis(Solid *solid, size_t index, unsigned order)
{
    Grip *grip = &solid->grips[index];
    for (grip->axis = 0; grip->axis < solid->axis_count; grip->axis++) {
        Axis *axis = &solid->axes[grip->axis];
        if (near(vector_dot(axis->direction, grip->direction), -1)) {
            axis->tail = index;
            grip->reversed = true;
            return;
        }
    }
    solid->axes[solid->axis_count++] =
        (Axis){.direction = grip->direction, .order = order, .tip = index};
}

static unsigned face_order(const Polygon *outline)
{
    const Vector *corners = outline->corners;
    const bool regular =
        near(vector_distance(corners[0], corners[1]), vector_distance(corners[1], corners[2]));
    return regular ? (unsigned)outline->corner_count : 2;
}

static void add_grip(Solid *solid, GripKind kind, Vector point)
{
    const Vector direction = vector_unit(point);
    for (size_t i = 0; i < solid->grip_count; i++) {
        if (near(vector_dot(solid->grips[i].direction, direction), 1)) {
            return;
        }
    }
    const size_t index = solid->grip_count++;
    Grip *grip = &solid->grips[index];
    *grip = (Grip){.kind = kind, .direction = direction, .reach = vector_length(point)};
    size_t faces[SOLID_MAX_FACES];
    const size_t count = faces_at(solid, point, faces);
    name_grip(solid, grip, faces, count);
    join_axis(solid, index,
              kind == GRIP_FACE ? face_order(&solid->faces[index].outline) : (unsigned)count);
}

/* From the top down, and at one height round from the front by way of the right. */
static int compare_points(const void *first, const void *second)
{
    const Vector *a = first;
    const Vector *b = second;
    if (!near(a->y, b->y)) {
        return a->y > b->y ? -1 : 1;
    }
    const double nudge = 0.01; /* keeps the front itself clear of the seam */
    const double bearing_a = fmod(atan2(a->x, a->z) + 2 * M_PI + nudge, 2 * M_PI);
    const double bearing_b = fmod(atan2(b->x, b->z) + 2 * M_PI + nudge, 2 * M_PI);
    return (bearing_a > bearing_b) - (bearing_a < bearing_b);
}

static void add_rim_grips(Solid *solid, GripKind kind)
{
    enum { MOST_CORNERS = 60 }; /* over all faces, on the dodecahedron and the icosahedron */
    Vector points[MOST_CORNERS];
    size_t count = 0;
    for (size_t face = 0; face < solid->face_count; face++) {
        const Polygon *outline = &solid->faces[face].outline;
        for (size_t i = 0; i < outline->corner_count; i++) {
            const size_t next = kind == GRIP_EDGE ? (i + 1) % outline->corner_count : i;
            points[count++] =
                vector_scale(vector_add(outline->corners[i], outline->corners[next]), 0.5);
        }
    }
    qsort(points, count, sizeof *points, compare_points);
    for (size_t i = 0; i < count; i++) {
        add_grip(solid, kind, points[i]);
    }
}

void grips_find(Solid *solid)
{
    for (size_t face = 0; face < solid->face_count; face++) {
        add_grip(solid, GRIP_FACE, solid->faces[face].outline.centre);
    }
    if (!solid->oblong) {
        add_rim_grips(solid, GRIP_VERTEX);
        add_rim_grips(solid, GRIP_EDGE);
    }
}
