#include "gui/panels/parts.h"

#include <math.h>
#include <string.h>

enum { HEADER_HEIGHT = 56, CAPTION_HEIGHT = 36 };

static Overlay make_overlay(Desk *desk)
{
    const size_t count = desk->subject->puzzle->sticker_count;
    Overlay overlay = {.decorations = desk->decorations};
    memset(overlay.decorations, 0, count * sizeof *overlay.decorations);

    const Diagnosis *diagnosis = session_diagnosis(desk->session);
    for (size_t i = 0; diagnosis && i < diagnosis->place_count; i++) {
        overlay.decorations[diagnosis->places[i]].mark = MARK_FAULT;
    }
    const Side *side = &desk->side;
    const Panel *panel = side->panels[side->open];
    if (panel && panel->decorate) {
        panel->decorate(side->states[side->open], &desk->context, &overlay);
    }
    for (size_t place = 0; desk->settings.numbers && place < count; place++) {
        if (overlay.decorations[place].number == 0) {
            overlay.decorations[place].number = (uint16_t)(place + 1);
        }
    }
    return overlay;
}

static void act_on(Desk *desk, ViewEvent event)
{
    const Side *side = &desk->side;
    const Panel *panel = side->panels[side->open];
    if (event.pointing) {
        desk->context.pointing = true;
        desk->context.pointed = event.place;
    }
    switch (event.action) {
    case VIEW_IDLE:
        break;
    case VIEW_GRABBED:
        session_settle(desk->session);
        break;
    case VIEW_TURNED:
        session_turn_now(desk->session, event.step);
        break;
    case VIEW_MOVED:
        session_turn(desk->session, event.step);
        break;
    case VIEW_CLICKED:
    case VIEW_PAINTED:
        if (panel && panel->touch) {
            panel->touch(side->states[side->open], &desk->context, event);
        }
        break;
    }
}

static Scene make_scene(const Desk *desk, const Overlay *overlay)
{
    const Shown shown = session_shown(desk->session);
    Scene scene = {.puzzle = desk->subject->puzzle,
                   .position = overlay->position ? overlay->position : shown.position,
                   .decorations = overlay->decorations,
                   .scheme = desk->context.scheme,
                   .hints = desk->settings.hints};
    if (!overlay->position && shown.turning) {
        scene.step = shown.step;
        scene.fraction = shown.fraction;
    } else if (!overlay->position) {
        scene.arrow = desk->arrow;
    }
    return scene;
}

/* The net tucks into the corner that the puzzle leaves free, or shares the room when it is used.
 * Returns an empty rectangle if there is none. */
static Rect place_net(const Desk *desk, const Overlay *overlay, Rect *puzzle)
{
    if (!desk->net || !(overlay->net || desk->settings.net)) {
        return (Rect){0};
    }
    if (overlay->net) {
        const Rect half = puzzle->width > puzzle->height
                              ? rect_cut_right(puzzle, puzzle->width * 0.54F)
                              : rect_cut_bottom(puzzle, puzzle->height * 0.5F);
        return rect_inset(half, SPACE_LARGE, SPACE);
    }
    const float width = roundf(fminf(puzzle->width * 0.23F, puzzle->height * 0.36F));
    Rect corner = rect_inset(*puzzle, SPACE_LARGE, SPACE_LARGE);
    corner = rect_cut_right(&corner, width);
    return rect_cut_bottom(&corner, width * 0.75F);
}

static void take_input(Desk *desk, const Overlay *overlay, Rect puzzle, Rect net)
{
    const Position *position =
        overlay->position ? overlay->position : session_position(desk->session);
    desk->context.pointing = false;
    act_on(desk, viewport_input(desk->view, desk->ui, "puzzle", puzzle, position, overlay->mode));
    if (!rect_is_empty(net)) {
        const ViewMode mode = overlay->mode == VIEW_PAINT ? VIEW_PAINT : VIEW_LOOK;
        act_on(desk, viewport_input(desk->net, desk->ui, "net", net, position, mode));
    }
}

static void show_caption(Desk *desk, Rect *rest, const char *caption)
{
    const TextStyle style = {
        .size = 15, .face = FACE_MEDIUM, .colour = ui_theme(desk->ui)->text, .align = ALIGN_CENTRE};
    if (caption) {
        draw_label(ui_list(desk->ui), rect_cut_bottom(rest, CAPTION_HEIGHT - SPACE), caption,
                   style);
    } else {
        rect_cut_bottom(rest, SPACE_SMALL);
    }
}

void stage_show(Desk *desk, Rect area)
{
    Ui *ui = desk->ui;
    draw_rect(ui_list(ui), area, 0, ui_theme(ui)->background);
    const Rect header = rect_cut_top(&area, HEADER_HEIGHT);
    Rect puzzle = area;
    Rect rest = rect_inset(area, SPACE_LARGE, SPACE_SMALL);
    const float taken = fmaxf(CAPTION_HEIGHT, messages_problem_height(desk, rest));
    rect_cut_bottom(&puzzle, roundf(ui_ease(ui, "stage/foot", taken)));

    /* The overlay is made twice, since the input may change what it describes. */
    Overlay overlay = make_overlay(desk);
    const Rect net = place_net(desk, &overlay, &puzzle);
    take_input(desk, &overlay, puzzle, net);
    overlay = make_overlay(desk);
    Scene scene = make_scene(desk, &overlay);
    desk->scene = scene;
    viewport_draw(desk->view, ui, puzzle, &scene);
    if (!rect_is_empty(net)) {
        scene.arrow = (Step){0};
        viewport_draw(desk->net, ui, net, &scene);
    }

    header_show(desk, rect_inset(header, SPACE_LARGE, (HEADER_HEIGHT - CONTROL_HEIGHT) / 2.0F));
    const unsigned layer = desk->keyboard.layer;
    show_caption(desk, &rest,
                 layer ? ui_format(ui, "Layer %u: now press the key of a face", layer)
                       : overlay.caption);
    messages_show_notice(desk, rest);
}
