#include "gui/panels/parts.h"

#include "gui/panels/study/study.h"
#include "gui/widgets/containers.h"
#include "gui/widgets/controls.h"

enum { TAB_HEIGHT = 36, METHOD_HEIGHT = 28 };

/* The move buttons get the height that leaves the page below them this much. */
enum { PAGE_HEIGHT = 380 };

void side_create(Desk *desk)
{
    Side *side = &desk->side;
    side->panels[PAGE_TABLE] = lesson_panel();
    side->panels[PAGE_GOAL] = goal_panel();
    side->panels[PAGE_EDITOR] = editor_panel();
    side->open = PAGE_SETTINGS; /* needs no closing, so the first pass only opens a page */
    for (size_t page = 0; page < PAGE_COUNT; page++) {
        if (side->panels[page]) {
            side->states[page] = side->panels[page]->create(desk->session);
        }
    }
}

void side_destroy(Desk *desk)
{
    for (size_t page = 0; page < PAGE_COUNT; page++) {
        if (desk->side.panels[page]) {
            desk->side.panels[page]->destroy(desk->side.states[page]);
        }
    }
}

static void tell_page(Desk *desk, bool open)
{
    const Side *side = &desk->side;
    const Panel *panel = side->panels[side->open];
    if (panel && panel->opened) {
        panel->opened(side->states[side->open], &desk->context, open);
    }
}

static void open_wanted_page(Desk *desk)
{
    Side *side = &desk->side;
    const Page tab = session_editing(desk->session) ? PAGE_EDITOR : side->tab;
    const Page wanted = side->settings ? PAGE_SETTINGS : tab;
    session_set_following(desk->session, side->tab == PAGE_FOLLOW);
    if (wanted == side->open) {
        return;
    }
    tell_page(desk, false);
    side->open = wanted;
    tell_page(desk, true);
    if (wanted == PAGE_FOLLOW) {
        session_pause(desk->session);
        viewport_reset_camera(desk->view);
    }
    ui_wake_in(desk->ui, 0);
}

static void show_main_buttons(Desk *desk, Rect row)
{
    const Button scramble = {.label = "Scramble",
                             .icon = ICON_SHUFFLE,
                             .tooltip = "A uniformly random position (Ctrl+N)"};
    const Button solve = {.label = "Solve",
                          .icon = ICON_SPARKLE,
                          .kind = BUTTON_PRIMARY,
                          .tooltip = "Find a solution from the position alone (Enter)"};
    if (ui_button(desk->ui, "scramble", rect_column(row, 0, 2, SPACE), scramble)) {
        session_scramble(desk->session);
    }
    if (ui_button(desk->ui, "solve", rect_column(row, 1, 2, SPACE), solve)) {
        desk_solve(desk);
    }
}

static void show_methods(Desk *desk, Rect row)
{
    static const char *const LABELS[] = {"Table", "Short", "Optimal"};
    static const char *const TOOLTIPS[] = {
        "Through the elimination table, column by column",
        "The shortest that the best method finds in a moment",
        "Proven shortest. Far from solved, a large puzzle may never finish"};
    size_t method = session_method(desk->session);
    if (ui_segments(desk->ui, "method", row, (Choices){LABELS, TOOLTIPS, 3, false}, &method)) {
        desk->settings.method = (Method)method;
        session_set_method(desk->session, desk->settings.method);
    }
}

static void show_actions(Desk *desk, Rect row)
{
    Ui *ui = desk->ui;
    Session *session = desk->session;
    const Button reset = {.label = "Reset", .tooltip = "Back to solved (Ctrl+R)"};
    const Button undo = {
        .label = "Undo", .tooltip = "Ctrl+Z", .disabled = !session_can_undo(session)};
    const Button redo = {
        .label = "Redo", .tooltip = "Ctrl+Y", .disabled = !session_can_redo(session)};
    const Button edit = {.label = "Edit",
                         .tooltip = "Paint the stickers of the puzzle in your hands (Ctrl+E)",
                         .selected = session_editing(session)};
    if (ui_button(ui, "reset", rect_column(row, 0, 4, SPACE), reset)) {
        session_reset(session);
    }
    if (ui_button(ui, "undo", rect_column(row, 1, 4, SPACE), undo)) {
        session_undo(session);
    }
    if (ui_button(ui, "redo", rect_column(row, 2, 4, SPACE), redo)) {
        session_redo(session);
    }
    if (ui_button(ui, "edit", rect_column(row, 3, 4, SPACE), edit)) {
        desk_toggle_editor(desk);
    }
}

static void show_tabs(Desk *desk, Rect row)
{
    static const char *const LABELS[] = {"Table", "Follow", "Timer", "Goal"};
    static const char *const TOOLTIPS[] = {
        "How the method works (Ctrl+1)", "Turn a real puzzle along with it (Ctrl+2)",
        "Solve it yourself, against the clock (Ctrl+3)", "Another goal, or fewer moves (Ctrl+4)"};
    Side *side = &desk->side;
    draw_rect(ui_list(desk->ui), (Rect){row.x, row.y + row.height - 1, row.width, 1}, 0,
              ui_theme(desk->ui)->border);
    const Rect corner = rect_centred(rect_cut_right(&row, CONTROL_HEIGHT), 28, 28);
    size_t tab = side->tab;
    if (ui_tabs(desk->ui, "tabs", row, (Choices){LABELS, TOOLTIPS, 4, false}, &tab)) {
        desk_choose_tab(desk, (Page)tab);
    }
    const bool wide = desk->context.wide;
    const Button widen = {.icon = wide ? ICON_RIGHT : ICON_LEFT,
                          .kind = BUTTON_QUIET,
                          .tooltip = wide ? "Less room for the table" : "More room for the table"};
    if (side->open == PAGE_TABLE && ui_button(desk->ui, "widen", corner, widen)) {
        desk->context.wide = !wide;
    }
}

static Rect next_row(Rect *rest, float height)
{
    const Rect row = rect_cut_top(rest, height);
    rect_cut_top(rest, SPACE);
    return row;
}

static void show_controls(Desk *desk, Rect *rest)
{
    const Page page = desk->side.open;
    if (page == PAGE_TABLE && desk->context.wide && rest->width > 2 * 240) {
        const Rect row = next_row(rest, CONTROL_HEIGHT_LARGE);
        const Rect right = rect_column(row, 1, 2, SPACE_LARGE);
        show_main_buttons(desk, rect_column(row, 0, 2, SPACE_LARGE));
        show_actions(desk, rect_centred(right, right.width, CONTROL_HEIGHT));
        return;
    }
    show_main_buttons(desk, next_row(rest, CONTROL_HEIGHT_LARGE));
    const bool full = page < PAGE_EDITOR && !(page == PAGE_TABLE && desk->context.wide);
    if (full) {
        show_methods(desk, next_row(rest, METHOD_HEIGHT));
    }
    show_actions(desk, next_row(rest, CONTROL_HEIGHT));

    /* The goal's page has a switch for each move, which a second set of buttons would rival. */
    if (full && page != PAGE_GOAL) {
        moves_show(desk, rest, rest->height - PAGE_HEIGHT);
    }
}

Rect page_scroll_begin(Desk *desk, const char *id, Rect area, float height)
{
    enum { RING = 3 }; /* room for a focus ring */
    const Rect room = {area.x - RING, area.y - RING, area.width + 2 * RING + SCROLL_BAR_WIDTH,
                       area.height + RING};
    const Rect content = ui_scroll_begin(desk->ui, id, room, height + RING);
    return (Rect){area.x, content.y + RING, area.width, height};
}

static void show_page(Desk *desk, Rect area)
{
    const Side *side = &desk->side;
    if (side->panels[side->open]) {
        desk->context.numbers = desk->settings.numbers;
        side->panels[side->open]->show(side->states[side->open], &desk->context, area);
        desk->settings.numbers = desk->context.numbers;
    } else if (side->open == PAGE_FOLLOW) {
        follow_show(desk, area);
    } else if (side->open == PAGE_TIMER) {
        timer_show(desk, area);
    } else {
        preferences_show(desk, area);
    }
}

void side_show(Desk *desk, Rect area)
{
    const Theme *theme = ui_theme(desk->ui);
    DrawList *list = ui_list(desk->ui);
    draw_rect(list, area, 0, theme->panel);
    draw_rect(list, (Rect){area.x, area.y, 1, area.height}, 0, theme->border);

    open_wanted_page(desk);
    Rect rest = rect_inset(area, SPACE_LARGE, SPACE_LARGE);
    show_controls(desk, &rest);
    if (desk->side.open < PAGE_EDITOR) {
        show_tabs(desk, rect_cut_top(&rest, TAB_HEIGHT));
    } else {
        draw_rect(list, rect_centred(rect_cut_top(&rest, SPACE), rest.width, 1), 0, theme->border);
    }
    rect_cut_top(&rest, SPACE + SPACE_SMALL);
    open_wanted_page(desk);
    show_page(desk, rest);
}
