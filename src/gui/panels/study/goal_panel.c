/* The panel for cosets and subgroups: what to reach, and with which moves. */
#include "base/memory.h"
#include "gui/panels/study/easel.h"
#include "gui/panels/study/parts.h"
#include "gui/panels/study/product.h"
#include "gui/panels/study/study.h"
#include "gui/widgets/containers.h"
#include "puzzle/diagnosis/naming.h"
#include "session/study/subgroup.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHIP_HEIGHT = 26, NARROWEST_CHIP = 36, HEADING_HEIGHT = 22, LOWEST_TABLE = 170 };

typedef struct GoalPanel {
    Easel easel;
    bool paints;
    Survey survey;
    Slide slide;
    Triangle triangle;
    Position *preview; /* the goal that is pointed at, or NULL */
    float height;      /* that the chips took in the last pass */
} GoalPanel;

static void *create(Session *session)
{
    GoalPanel *panel = mem_alloc(1, sizeof *panel);
    panel->easel =
        (Easel){.editor = editor_new(session, PURPOSE_GOAL), .purpose = PURPOSE_GOAL, .id = "goal"};
    return panel;
}

static void destroy(void *state)
{
    GoalPanel *panel = state;
    editor_free(panel->easel.editor);
    survey_free(&panel->survey);
    slide_free(&panel->slide);
    position_free(panel->preview);
    free(panel);
}

static void draw_heading(Ui *ui, Rect rect, const char *heading, const char *detail)
{
    const Theme *theme = ui_theme(ui);
    const TextStyle style = {.size = TEXT_SMALL, .face = FACE_BOLD, .colour = theme->text};
    rect_cut_left(&rect, draw_label(ui_list(ui), rect, heading, style) + SPACE);
    draw_label(ui_list(ui), rect, detail,
               (TextStyle){.size = TEXT_SMALL, .colour = theme->text_muted, .align = ALIGN_RIGHT});
}

static bool chip(Ui *ui, const char *id, Flow *flow, Button button)
{
    return ui_button(ui, id, flow_next(flow, fmaxf(ui_button_width(ui, button), NARROWEST_CHIP)),
                     button);
}

static const char *goal_label(Ui *ui, const char *name)
{
    Text text = {0};
    for (; *name != '\0'; name++) {
        text_add_bytes(&text, *name == '-' || *name == '_' ? " " : name, 1);
    }
    name_capitalise(&text);
    const char *label = ui_format(ui, "%s", text_get(&text));
    text_free(&text);
    return label;
}

static float show_goals(GoalPanel *panel, PanelContext *context, Rect area)
{
    Ui *ui = context->ui;
    Session *session = context->session;
    const Puzzle *puzzle = session_puzzle(session);
    Flow flow = {.area = area, .row_height = CHIP_HEIGHT, .gap = SPACE_SMALL};
    if (chip(ui, "goal/none", &flow,
             (Button){.label = "Solved", .selected = session_goal(session) == NULL})) {
        session_set_goal(session, NULL);
    }
    bool named = false;
    for (size_t i = 0; i < puzzle->goal_count; i++) {
        const NamedGoal *goal = &puzzle->goals[i];
        const Position *chosen = session_goal(session);
        const bool selected = chosen != NULL && memcmp(chosen->colours, goal->pattern,
                                                       chosen->count * sizeof(Label)) == 0;
        named |= selected;
        if (chip(ui, ui_format(ui, "goal/named/%s", goal->name), &flow,
                 (Button){.label = goal_label(ui, goal->name), .selected = selected})) {
            Position *pattern = position_from_colours(puzzle, goal->pattern);
            session_set_goal(session, pattern);
            position_free(pattern);
        }
    }
    if (chip(ui, "goal/paint", &flow,
             (Button){.label = "Paint",
                      .icon = ICON_EDIT,
                      .tooltip = "Paint a goal of your own, with a colour for \"don't care\"",
                      .selected = session_goal(session) != NULL && !named})) {
        editor_open(panel->easel.editor);
        panel->paints = true;
        ui_focus(ui, NULL);
    }
    return flow_height(&flow);
}

static void show_move(PanelContext *context, Flow *flow, Step step)
{
    Ui *ui = context->ui;
    Session *session = context->session;
    Text name = {0};
    notation_write_step(session_puzzle(session), step, &name);
    const Button button = {.label = ui_format(ui, "%s", text_get(&name)),
                           .kind = subgroup_has(session, step) ? BUTTON_PLAIN : BUTTON_QUIET,
                           .selected = subgroup_has(session, step)};
    if (chip(ui, ui_format(ui, "allow/%s", button.label), flow, button) &&
        !subgroup_toggle(session, step)) {
        session_notify(session, NOTICE_NOTE, "At least one move must stay on");
    }
    text_free(&name);
}

/* The generators, then their half turns on a row of their own. */
static float show_moves(PanelContext *context, Rect area)
{
    const Puzzle *puzzle = session_puzzle(context->session);
    Flow flow = {.area = area, .row_height = CHIP_HEIGHT, .gap = SPACE_SMALL};
    for (uint32_t move = 0; move < puzzle->generators->count; move++) {
        show_move(context, &flow, (Step){move, 1});
    }
    const float whole = flow_height(&flow) + SPACE_SMALL;
    rect_cut_top(&area, whole);
    flow = (Flow){.area = area, .row_height = CHIP_HEIGHT, .gap = SPACE_SMALL};
    for (size_t move = 0; move < puzzle->generators->count; move++) {
        Step half;
        if (subgroup_half_turn(puzzle, move, &half)) {
            show_move(context, &flow, half);
        }
    }
    return whole + flow_height(&flow);
}

static void show_table(GoalPanel *panel, PanelContext *context, Rect area)
{
    Ui *ui = context->ui;
    Slide *slide = &panel->slide;
    survey_update(&panel->survey, context->session);
    const Findings *findings = panel->survey.findings;
    if (findings == NULL || findings->chart->column_count == 0) {
        const char *failure = panel->survey.errand.failure;
        draw_paragraph(ui_list(ui), rect_inset(area, 0, SPACE),
                       failure != NULL ? failure
                                       : (findings == NULL ? "Working out the table…" : ""),
                       (TextStyle){.size = TEXT_SMALL, .colour = ui_theme(ui)->text_muted});
        return;
    }
    slide_begin(slide, session_puzzle(context->session));
    slide->chart = findings->chart;
    Grid grid = triangle_lay_out(&panel->triangle, slide, area);
    triangle_draw(&panel->triangle, context, &grid, slide, NULL);
    product_draw(ui, &grid, slide, NULL, NULL);
}

static void show_choices(GoalPanel *panel, PanelContext *context, Rect area)
{
    Ui *ui = context->ui;
    Session *session = context->session;
    const float table = fmaxf(area.height - panel->height, LOWEST_TABLE);
    Rect rest = ui_scroll_begin(ui, "goal/choices", area, panel->height + table);
    const float top = rest.y;
    rest.height = INFINITY;
    draw_heading(ui, rect_cut_top(&rest, HEADING_HEIGHT), "Reach", "");
    rect_cut_top(&rest, show_goals(panel, context, rest) + SPACE);
    Rect heading = rect_cut_top(&rest, HEADING_HEIGHT);
    if (session_moves(session) != NULL &&
        tool_right(ui, "allow/all", &heading, (Button){.label = "All", .kind = BUTTON_QUIET})) {
        session_set_moves(session, NULL);
    }
    draw_heading(ui, heading, "With these moves", "");
    rect_cut_top(&rest, show_moves(context, rest) + SPACE);
    if (rest.y - top != panel->height) {
        panel->height = rest.y - top;
        ui_wake_in(ui, 0);
    }
    show_table(panel, context, rect_cut_top(&rest, table));
    ui_scroll_end(ui);
}

static void show(void *state, PanelContext *context, Rect area)
{
    GoalPanel *panel = state;
    const Revisions before = session_revisions(context->session);
    const bool painted = panel->paints;
    if (panel->paints) {
        panel->paints = easel_show(&panel->easel, context, area) == EASEL_OPEN;
    } else {
        show_choices(panel, context, area);
    }
    const Revisions after = session_revisions(context->session);
    if (painted != panel->paints || after.goal != before.goal || after.solver != before.solver) {
        ui_wake_in(context->ui, 0);
    }
}

static void keys(void *state, PanelContext *context)
{
    GoalPanel *panel = state;
    panel->paints = panel->paints && !ui_shortcut(context->ui, SDLK_ESCAPE, 0);
    if (panel->paints) {
        easel_keys(&panel->easel, context);
    }
}

static void decorate(void *state, PanelContext *context, Overlay *overlay)
{
    GoalPanel *panel = state;
    (void)context;
    if (panel->paints) {
        easel_decorate(&panel->easel, overlay);
        overlay->caption = "Painting the goal";
    }
}

static void touch(void *state, PanelContext *context, ViewEvent event)
{
    GoalPanel *panel = state;
    if (panel->paints) {
        easel_touch(&panel->easel, context, event);
    }
}

static bool commit(void *state, PanelContext *context)
{
    GoalPanel *panel = state;
    if (panel->paints) {
        editor_finish(panel->easel.editor, FINISH_SOLVE);
        ui_wake_in(context->ui, 0);
    }
    return !panel->paints;
}

const Panel *goal_panel(void)
{
    static const Panel panel = {.create = create,
                                .destroy = destroy,
                                .show = show,
                                .decorate = decorate,
                                .touch = touch,
                                .commit = commit,
                                .keys = keys};
    return &panel;
}
