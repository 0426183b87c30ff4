/* The table's panel: its tools, the triangle and the notes. */
#include "base/memory.h"
#include "gui/panels/study/notes.h"
#include "gui/panels/study/parts.h"
#include "gui/panels/study/product.h"
#include "gui/panels/study/study.h"
#include "session/study/lesson.h"

#include <math.h>
#include <stdlib.h>

static const float FIXED_DIM = 0.7F;

typedef struct LessonPanel {
    Lesson *lesson;
    Triangle triangle;
    Grid grid;    /* of the last pass; only its measures may be used */
    bool widened; /* for building, whose table has a column for every sticker */
} LessonPanel;

static void *create(Session *session)
{
    LessonPanel *panel = mem_alloc(1, sizeof *panel);
    panel->lesson = lesson_new(session);
    return panel;
}

static void destroy(void *state)
{
    LessonPanel *panel = state;
    lesson_free(panel->lesson);
    free(panel);
}

static void show_steps(Lesson *lesson, Ui *ui, Rect *row)
{
    const Button back = {.icon = ICON_STEP_BACK,
                         .tooltip = "Back one box (Left)",
                         .disabled = !lesson_can_step(lesson, -1)};
    const Button on = {.icon = ICON_STEP_FORWARD,
                       .tooltip = "Sift one box further (Right)",
                       .disabled = !lesson_can_step(lesson, 1)};
    if (tool_left(ui, "table/back", row, back)) {
        lesson_step(lesson, -1);
    }
    if (tool_left(ui, "table/step", row, on)) {
        lesson_step(lesson, 1);
    }
}

static void show_building_tools(Lesson *lesson, Ui *ui, Rect *row, size_t feeds)
{
    const Building *building = lesson_building(lesson);
    const bool running = lesson_running(lesson);
    const bool more = building != NULL && feeds < building->feed_count;
    if (tool_left(ui, "table/close", row,
                  (Button){.icon = ICON_CLOSE, .tooltip = "Back to the solver's table (Esc)"})) {
        lesson_build(lesson, false);
    }
    if (tool_left(ui, "table/run", row,
                  (Button){.icon = running ? ICON_PAUSE : ICON_PLAY,
                           .tooltip = "Feed them all, one after another (Space)"})) {
        lesson_run(lesson, !running);
    }
    show_steps(lesson, ui, row);
    const Button feed = {
        .label = more ? ui_format(ui, "Feed %s", building->feeds[feeds].name) : "Start again",
        .tooltip = more ? "Feed the next generator (Down)" : "Empty the table (Home)",
        .disabled = building == NULL};
    if (tool_left(ui, "table/feed", row, feed)) {
        lesson_go_to_feed(lesson, more ? feeds + 1 : 0);
    }
}

static void show_tools(LessonPanel *panel, PanelContext *context, Rect row, const Slide *slide)
{
    Ui *ui = context->ui;
    Lesson *lesson = panel->lesson;
    const size_t feeds = slide->feeds;
    Rect corner = rect_cut_right(&row, row.height);
    const Topic topic = lesson_topic(lesson);
    if (topic == TOPIC_BUILDING) {
        show_building_tools(lesson, ui, &row, feeds);
    } else if (tool_left(ui, "table/build", &row,
                         (Button){.label = "Build the table",
                                  .tooltip = "Watch the generators fill an empty table"})) {
        lesson_build(lesson, true);
        panel->widened = !context->wide;
        context->wide = true;
        ui_wake_in(ui, 0);
    } else if (panel->widened) {
        panel->widened = context->wide = false;
        ui_wake_in(ui, 0);
    }
    if (topic == TOPIC_IMPOSSIBLE) {
        show_steps(lesson, ui, &row);
    }
    if (row.width >= 2 * (row.height + SPACE_SMALL) && slide->chart != NULL) {
        row.x += row.width - 2 * (row.height + SPACE_SMALL);
        const Button out = {.icon = ICON_MINUS,
                            .tooltip = "Zoom out",
                            .kind = BUTTON_QUIET,
                            .disabled = panel->triangle.zoom == 0};
        const Button in = {
            .icon = ICON_PLUS, .tooltip = "Zoom in; drag to move about", .kind = BUTTON_QUIET};
        if (tool_left(ui, "table/out", &row, out)) {
            triangle_zoom(&panel->triangle, &panel->grid, -1);
        }
        if (tool_left(ui, "table/in", &row, in)) {
            triangle_zoom(&panel->triangle, &panel->grid, 1);
        }
    }
    if (tool_left(ui, "table/numbers", &corner,
                  (Button){.icon = ICON_HASH,
                           .tooltip = "Number the stickers",
                           .kind = BUTTON_QUIET,
                           .selected = context->numbers})) {
        context->numbers = !context->numbers;
    }
}

/* The keys of playback drive the lesson while it has steps of its own. */
static void keys(void *state, PanelContext *context)
{
    Lesson *lesson = ((LessonPanel *)state)->lesson;
    Ui *ui = context->ui;
    if (ui_peek_key(ui) == NULL) {
        return;
    }
    const size_t feeds = lesson_update(lesson, ui_now(ui))->feeds;
    const Topic topic = lesson_topic(lesson);
    if (topic == TOPIC_BUILDING || topic == TOPIC_IMPOSSIBLE) {
        if (ui_shortcut(ui, SDLK_LEFT, 0)) {
            lesson_step(lesson, -1);
        } else if (ui_shortcut(ui, SDLK_RIGHT, 0)) {
            lesson_step(lesson, 1);
        }
    }
    if (topic != TOPIC_BUILDING) {
        return;
    }
    if (ui_shortcut(ui, SDLK_SPACE, 0)) {
        lesson_run(lesson, !lesson_running(lesson));
    } else if (ui_shortcut(ui, SDLK_DOWN, 0)) {
        lesson_go_to_feed(lesson, feeds + 1);
    } else if (ui_shortcut(ui, SDLK_UP, 0)) {
        lesson_go_to_feed(lesson, feeds > 0 ? feeds - 1 : 0);
    } else if (ui_shortcut(ui, SDLK_HOME, 0)) {
        lesson_go_to_feed(lesson, 0);
    } else if (ui_shortcut(ui, SDLK_END, 0)) {
        lesson_go_to_feed(lesson, SIZE_MAX);
    } else if (ui_shortcut(ui, SDLK_ESCAPE, 0)) {
        lesson_build(lesson, false);
    }
}

static bool has_boxes(const Slide *slide)
{
    return slide->chart != NULL && slide->chart->column_count > 0;
}

static void show(void *state, PanelContext *context, Rect area)
{
    LessonPanel *panel = state;
    Lesson *lesson = panel->lesson;
    Ui *ui = context->ui;
    const Rect notes = rect_cut_bottom(&area, notes_height(area));
    rect_cut_bottom(&area, SPACE);
    const Rect tools = rect_cut_top(&area, TOOL_HEIGHT);
    rect_cut_top(&area, SPACE);

    show_tools(panel, context, tools, lesson_update(lesson, ui_now(ui)));
    const Slide *slide = lesson_update(lesson, ui_now(ui));
    const Chart *chart = slide->chart;
    TriangleEvent event = {0};
    if (has_boxes(slide)) {
        event = triangle_input(&panel->triangle, ui, "table", area, slide, &panel->grid);
    }
    lesson_point(lesson, event.pointing ? &event.box : NULL);
    if (event.clicked) {
        lesson_play(lesson, (ui_modifiers(ui) & KEY_SHIFT) != 0);
    }

    slide = lesson_update(lesson, ui_now(ui));
    const Box *discussed = NULL;
    if (slide->chart != chart) {
        ui_wake_in(ui, 0);
    } else if (has_boxes(slide)) {
        const Box *pointed = event.pointing ? &event.box : NULL;
        discussed = pointed != NULL ? pointed : triangle_lit_box(slide);
        triangle_draw(&panel->triangle, context, &panel->grid, slide, pointed);
        product_draw(ui, &panel->grid, slide, discussed, lesson_building(lesson));
    }
    notes_draw(context, notes, slide, discussed);
    if (isfinite(lesson_patience(lesson, ui_now(ui)))) {
        ui_wake_in(ui, lesson_patience(lesson, ui_now(ui)));
    }
}

static void decorate(void *state, PanelContext *context, Overlay *overlay)
{
    LessonPanel *panel = state;
    const Slide *slide = lesson_update(panel->lesson, ui_now(context->ui));
    for (size_t place = 0; place < slide->puzzle->sticker_count; place++) {
        Decoration *decoration = &overlay->decorations[place];
        const Role role = slide->roles[place];
        if (slide->position != NULL) {
            decoration->mark = MARK_NONE;
        }
        if (role == ROLE_FIXED) {
            decoration->dim = FIXED_DIM;
        } else if (role != ROLE_NONE) {
            decoration->mark = role == ROLE_PIVOT ? MARK_PIVOT : MARK_HOME;
        }
    }
    if (slide->position != NULL) {
        overlay->position = slide->position;
        overlay->mode = VIEW_LOOK;
    }
    if (slide->caption.length > 0) {
        overlay->caption = ui_format(context->ui, "%s", text_get(&slide->caption));
    }
}

const Panel *lesson_panel(void)
{
    static const Panel panel = {
        .create = create, .destroy = destroy, .show = show, .decorate = decorate, .keys = keys};
    return &panel;
}
