/* Drawing a viewport, and its own motions: the camera's glide, the snap and the shake. */
#include "gui/view/viewport.h"

#include "base/hash.h"
#include "base/memory.h"
#include "gui/view/blocks.h"
#include "gui/view/solid.h"
#include "gui/view/state.h"

#include <math.h>
#include <stdlib.h>

/* The seconds in which what is left of a motion falls to 1/e. */
static const double GLIDE_SECONDS = 0.07, SNAP_SECONDS = 0.035;
static const double SHAKE_SECONDS = 0.36, SHAKE_SWINGS = 3;
static const double AT_REST = 0.003;
static const double FIRST_FRAME = 1.0 / 60;
static const float HINTS_SHRINK = 0.31F; /* the solid makes room for its hint stickers */
static const float FLAT_FILL = 0.88F;
enum { SHAKE_REACH = 9 };

Camera viewport_home(const Viewport *viewport)
{
    return viewport->solid ? camera_home(viewport->puzzle->model) : (Camera){.zoom = 1};
}

static Viewport *make(const Puzzle *puzzle, bool solid)
{
    Viewport *viewport = mem_alloc(1, sizeof *viewport);
    viewport->puzzle = puzzle;
    viewport->solid = solid;
    viewport->layers = solid ? layers_new(puzzle) : NULL;
    viewport->camera = viewport->target = viewport_home(viewport);
    viewport->shaken_at = -INFINITY;
    viewport->hints = -1;
    return viewport;
}

Viewport *viewport_new(const Puzzle *puzzle)
{
    return make(puzzle, puzzle->model != NULL);
}

Viewport *viewport_new_net(const Puzzle *puzzle)
{
    return make(puzzle, false);
}

Viewport *viewport_clone(const Viewport *viewport)
{
    Viewport *clone = make(viewport->puzzle, viewport->solid);
    clone->target.yaw = viewport->target.yaw;
    clone->target.pitch = viewport->target.pitch;
    clone->camera = clone->target;
    return clone;
}

void viewport_free(Viewport *viewport)
{
    if (viewport) {
        mesh_free(viewport->mesh);
        layers_free(viewport->layers);
        drawing_free(&viewport->drawing);
        free(viewport);
    }
}

Lens viewport_lens(const Viewport *viewport, Rect rect)
{
    Camera camera = viewport->camera;
    camera.zoom *= 1 - HINTS_SHRINK * fmaxf(0, viewport->hints);
    return lens_new(camera, viewport->puzzle->model, rect);
}

Placing viewport_placing(const Viewport *viewport, Rect rect)
{
    const Drawing *drawing = &viewport->drawing;
    bool net = viewport->puzzle->model != NULL;
    float scale = fminf(rect.width / drawing->width, rect.height / drawing->height);
    scale = fmaxf(1e-6F, scale * (float)viewport->camera.zoom * (net ? 1 : FLAT_FILL));
    Rect placed = rect_centred(rect, drawing->width * scale, drawing->height * scale);
    return (Placing){spot_along((Spot){placed.x, placed.y}, viewport->pan, scale), scale};
}

static void draw_solid(Viewport *viewport, DrawList *list, Rect rect, const Finish *finish)
{
    const Scene *scene = finish->scene;
    const Puzzle *puzzle = viewport->puzzle;
    if (!viewport->mesh || viewport->mesh->blocks != blocks_key(puzzle, scene->position)) {
        mesh_free(viewport->mesh);
        viewport->mesh = mesh_new(puzzle, scene->position);
    }
    Pose pose = {viewport_lens(viewport, rect), {.axis = {0, 1, 0}}, viewport->hints};
    if (scene->step.power != 0 && puzzle->moves[scene->step.move].has_turn) {
        pose.turn = puzzle->moves[scene->step.move].turn;
        pose.turn.angle *= scene->step.power * scene->fraction;
    } else if (viewport->angle != 0) {
        pose.turn = puzzle->moves[viewport->grip.move].turn;
        pose.turn.angle = viewport->angle;
    }
    solid_draw(list, viewport->mesh, finish, &pose);
}

static void draw_flat(Viewport *viewport, DrawList *list, Rect rect, const Finish *finish)
{
    const Scene *scene = finish->scene;
    drawing_make(viewport->puzzle, scene->position, scene->step, scene->fraction,
                 &viewport->drawing);
    Placing placing = viewport_placing(viewport, rect);
    bool travelling = scene->step.power != 0 && !viewport->puzzle->model;
    Drawing other = {0};
    if (travelling) {
        drawing_make(viewport->puzzle, scene->position, (Step){0}, 0, &other);
    }
    flat_draw(list, &viewport->drawing, travelling ? &other : &viewport->drawing, finish, placing);
    if (scene->arrow.power != 0 && !travelling && !viewport->puzzle->model) {
        drawing_make(viewport->puzzle, scene->position, scene->arrow, 0.1, &other);
        flat_draw_arrows(list, &viewport->drawing, &other, placing);
    }
    drawing_free(&other);
}

static void draw_scene(Viewport *viewport, DrawList *list, const Theme *theme, Rect rect,
                       const Scene *scene)
{
    Finish finish = finish_new(scene, theme);
    (viewport->solid ? draw_solid : draw_flat)(viewport, list, rect, &finish);
    finish_free(&finish);
}

void viewport_draw_still(Viewport *viewport, DrawList *list, const Theme *theme, Rect rect,
                         const Scene *scene)
{
    viewport->hints = scene->hints ? 1 : 0;
    draw_scene(viewport, list, theme, rect, scene);
}

/* Each of these returns whether it is still moving. */
static bool advance_camera(Viewport *viewport, const Scene *scene, double seconds)
{
    double fraction = 1 - exp(-seconds / GLIDE_SECONDS);
    float hints = scene->hints ? 1 : 0;
    viewport->hints += (hints - viewport->hints) * (viewport->hints < 0 ? 1 : (float)fraction);
    viewport->camera = camera_between(viewport->camera, viewport->target, fraction);
    if (camera_difference(viewport->camera, viewport->target) + fabsf(viewport->hints - hints) >
        AT_REST) {
        return true;
    }
    viewport->camera = viewport->target;
    viewport->hints = hints;
    return false;
}

static bool advance_snap(Viewport *viewport, const Scene *scene, double seconds)
{
    if (viewport->angle == 0 || viewport->gesture == GESTURE_TURNING) {
        return false;
    }
    const Position *position = scene->position;
    uint64_t hash = hash_bytes(position->colours, position->count * sizeof(Label), 0) | 1;
    bool overtaken = viewport->snap_position != 0 && viewport->snap_position != hash;
    viewport->snap_position = hash;
    viewport->angle *= exp(-seconds / SNAP_SECONDS);
    if (overtaken || scene->step.power != 0 || fabs(viewport->angle) < AT_REST) {
        viewport->angle = 0;
    }
    return viewport->angle != 0;
}

static bool advance_shake(Viewport *viewport, double now, Rect *rect)
{
    if (viewport->shake_due) {
        viewport->shake_due = false;
        viewport->shaken_at = now;
    }
    double progress = (now - viewport->shaken_at) / SHAKE_SECONDS;
    if (progress >= 1) {
        return false;
    }
    rect->x += (float)(SHAKE_REACH * (1 - progress) * sin(2 * M_PI * SHAKE_SWINGS * progress));
    return true;
}

void viewport_draw(Viewport *viewport, Ui *ui, Rect rect, const Scene *scene)
{
    double now = ui_now(ui);
    double seconds = fmax(0, now - viewport->drawn_at);
    seconds = viewport->moving ? seconds : fmin(seconds, FIRST_FRAME);
    viewport->drawn_at = now;

    DrawList *list = ui_list(ui);
    bool net = !viewport->solid && viewport->puzzle->model;
    /* Marks reach a little past a net, and the shadow past a solid that fits. */
    float spill = net ? SPACE_SMALL : 0;
    draw_push_clip(list, viewport->solid && viewport->camera.zoom <= viewport_home(viewport).zoom
                             ? ui_window(ui)
                             : rect_inset(rect, -spill, -spill));
    bool gliding = advance_camera(viewport, scene, seconds);
    bool snapping = advance_snap(viewport, scene, seconds);
    viewport->moving = advance_shake(viewport, now, &rect) || gliding || snapping;
    if (viewport->moving) {
        ui_wake_in(ui, 0);
    }
    if (!rect_is_empty(rect)) {
        draw_scene(viewport, list, ui_theme(ui), rect, scene);
    }
    draw_pop_clip(list);
}

void viewport_shake(Viewport *viewport)
{
    viewport->shake_due = true;
}

void viewport_reset_camera(Viewport *viewport)
{
    viewport->target = viewport_home(viewport);
    viewport->pan = (Spot){0};
}

bool viewport_camera_moved(const Viewport *viewport)
{
    return camera_difference(viewport->target, viewport_home(viewport)) > AT_REST;
}

void viewport_reveal(Viewport *viewport, Point place)
{
    if (viewport->solid && viewport->gesture == GESTURE_NONE) {
        Vector normal = viewport->puzzle->model->stickers[place].outline.normal;
        viewport->target = camera_facing(viewport->target, normal);
    }
}

static Lens bare_lens(const Viewport *viewport, Camera camera)
{
    return lens_new(camera, viewport->puzzle->model, (Rect){0});
}

Step viewport_step_as_seen(const Viewport *viewport, Step step)
{
    if (!viewport->solid) {
        return step;
    }
    Lens home = bare_lens(viewport, viewport_home(viewport));
    Lens now = bare_lens(viewport, viewport->target);
    return layers_step_as_seen(viewport->layers, &home, &now, step);
}

size_t viewport_face_as_seen(const Viewport *viewport, size_t face)
{
    if (!viewport->solid) {
        return face;
    }
    Lens home = bare_lens(viewport, viewport_home(viewport));
    Lens now = bare_lens(viewport, viewport->target);
    return layers_face_as_seen(viewport->layers, &home, &now, face);
}
