#include "gui/panels/study/easel.h"

#include "gui/panels/study/palette.h"
#include "gui/panels/study/parts.h"
#include "gui/panels/study/verdict.h"
#include "gui/widgets/containers.h"

static const char *part_id(const Easel *easel, Ui *ui, const char *part)
{
    return ui_format(ui, "%s/%s", easel->id, part);
}

static const char *instructions(const Easel *easel)
{
    return easel->purpose == PURPOSE_GOAL
               ? "Paint the stickers that don't matter with \"?\". Shift-click switches a whole "
                 "piece."
               : "Pick a colour and click or drag over the stickers, or type the colours' keys in "
                 "order. "
                 "Stickers that the others force are filled in, with a dot.";
}

static void show_tools(const Easel *easel, PanelContext *context, Rect row)
{
    Ui *ui = context->ui;
    Painting *painting = editor_painting(easel->editor);
    if (tool_left(ui, part_id(easel, ui, "undo"), &row,
                  (Button){.icon = ICON_UNDO,
                           .tooltip = "Undo (Ctrl+Z)",
                           .disabled = painting->strokes_done == 0})) {
        painting_undo(painting);
    }
    if (tool_left(ui, part_id(easel, ui, "redo"), &row,
                  (Button){.icon = ICON_REDO,
                           .tooltip = "Redo (Ctrl+Y)",
                           .disabled = painting->strokes_done == painting->stroke_count})) {
        painting_redo(painting);
    }
    const char *const labels[] = {"Blank", "Solved", "Current"};
    const char *const ids[] = {"clear", "solved", "current"};
    const char *const tooltips[] = {"Erase every sticker", "Paint the solved puzzle",
                                    "Paint the position that the puzzle is in"};
    const Label *const sources[] = {NULL, painting->puzzle->solved,
                                    session_position(context->session)->colours};
    for (size_t i = 0; i < 3; i++) {
        if (ui_button(ui, part_id(easel, ui, ids[i]), rect_column(row, i, 3, SPACE_SMALL),
                      (Button){.label = labels[i], .tooltip = tooltips[i]})) {
            painting_paint_all(painting, sources[i]);
        }
    }
}

static void show_body(const Easel *easel, PanelContext *context, Rect area)
{
    Ui *ui = context->ui;
    const TextStyle style = {.size = TEXT_SMALL, .colour = ui_theme(ui)->text_muted};
    const char *help = instructions(easel);
    const float palette = palette_height(session_puzzle(context->session), area.width);
    const float verdict = verdict_height(easel, ui, area.width);
    const float words = paragraph_height(ui_list(ui), area.width, help, style);
    Rect rest = scroll_begin(ui, part_id(easel, ui, "scroll"), area,
                             palette + verdict + words + TOOL_HEIGHT + 3 * SPACE);
    palette_show(easel, context, rect_cut_top(&rest, palette));
    rect_cut_top(&rest, SPACE_SMALL);
    show_tools(easel, context, rect_cut_top(&rest, TOOL_HEIGHT));
    rect_cut_top(&rest, SPACE);
    /* The verdict changes height as checks end, so no button may lie below it. */
    verdict_show(easel, ui, rect_cut_top(&rest, verdict));
    rect_cut_top(&rest, SPACE);
    draw_paragraph(ui_list(ui), rest, help, style);
    ui_scroll_end(ui);
}

/* Returns true on Cancel. */
static bool show_ending(const Easel *easel, Ui *ui, Rect row)
{
    Editor *editor = easel->editor;
    const bool goal = easel->purpose == PURPOSE_GOAL;
    const bool good = editor_verdict(editor) == VERDICT_GOOD;
    const bool cancelled =
        ui_button(ui, part_id(easel, ui, "cancel"), rect_column(row, 0, 2, SPACE),
                  (Button){.label = goal ? "Cancel" : "Close",
                           .tooltip = goal ? "Esc" : "What you have painted is kept (Esc)"});
    const Button done = {.label = goal ? "Use this goal" : "Done",
                         .icon = ICON_CHECK,
                         .kind = good ? BUTTON_PRIMARY : BUTTON_PLAIN,
                         .disabled = goal ? !good : !position_is_complete(editor_shown(editor))};
    if (ui_button(ui, part_id(easel, ui, "done"), rect_column(row, 1, 2, SPACE), done)) {
        editor_finish(editor, FINISH_APPLY);
    }
    return cancelled;
}

static bool take_cursor_key(Painting *painting, Ui *ui)
{
    if (ui_shortcut(ui, SDLK_LEFT, 0)) {
        painting_move(painting, -1);
    } else if (ui_shortcut(ui, SDLK_RIGHT, 0)) {
        painting_move(painting, 1);
    } else if (ui_shortcut(ui, SDLK_UP, 0)) {
        painting_move_vertically(painting, -1);
    } else if (ui_shortcut(ui, SDLK_DOWN, 0)) {
        painting_move_vertically(painting, 1);
    } else if (ui_shortcut(ui, SDLK_HOME, 0)) {
        painting->cursor = 0;
    } else if (ui_shortcut(ui, SDLK_END, 0)) {
        painting->cursor = painting->puzzle->reading_count - 1;
    } else if (ui_shortcut(ui, SDLK_BACKSPACE, 0)) {
        painting_backspace(painting);
    } else if (ui_shortcut(ui, SDLK_DELETE, 0)) {
        painting_paint(painting, painting_cursor_place(painting), LABEL_ANY);
    } else if (ui_shortcut(ui, SDLK_INSERT, 0) || ui_shortcut(ui, SDLK_SPACE, KEY_SHIFT)) {
        painting_paint(painting, painting_cursor_place(painting), painting->brush);
    } else {
        return false;
    }
    return true;
}

/* Every plain character is taken, so that a slip does not turn the puzzle and end the editing. */
static bool take_character(Painting *painting, Ui *ui)
{
    const Key *peeked = ui_peek_key(ui);
    if (peeked == NULL || (peeked->modifiers & KEY_CONTROL) != 0) {
        return false;
    }
    SDL_Keycode code = peeked->code == SDLK_SLASH ? '?' : peeked->code;
    if (code >= SDLK_KP_1 && code <= SDLK_KP_0) {
        code = '0' + (code - SDLK_KP_1 + 1) % 10;
    }
    Key key;
    if (code < ' ' || code > '~' || !ui_take_key(ui, &key)) {
        return false;
    }
    if (code == '[' || code == ']') {
        painting_next_brush(painting, code == ']' ? 1 : -1);
        return false;
    }
    return painting_type(painting, (char)code);
}

void easel_keys(Easel *easel, PanelContext *context)
{
    editor_refresh(easel->editor);
    Ui *ui = context->ui;
    Painting *painting = editor_painting(easel->editor);
    if (ui_shortcut(ui, SDLK_z, KEY_CONTROL)) {
        painting_undo(painting);
    } else if (ui_shortcut(ui, SDLK_y, KEY_CONTROL) ||
               ui_shortcut(ui, SDLK_z, KEY_CONTROL | KEY_SHIFT)) {
        painting_redo(painting);
    } else if (take_cursor_key(painting, ui) || take_character(painting, ui)) {
        easel->typing = true;
        viewport_reveal(context->view, painting_cursor_place(painting));
    }
}

EaselEvent easel_show(Easel *easel, PanelContext *context, Rect area)
{
    Ui *ui = context->ui;
    if (editor_update(easel->editor)) {
        return EASEL_FINISHED;
    }
    const uint64_t revision = editor_painting(easel->editor)->revision;
    const Rect ending = rect_cut_bottom(&area, CONTROL_HEIGHT);
    rect_cut_bottom(&area, SPACE);
    show_body(easel, context, area);
    const bool cancelled = show_ending(easel, ui, ending);
    if (editor_painting(easel->editor)->revision != revision) {
        ui_wake_in(ui, 0);
    }
    if (editor_update(easel->editor)) {
        return EASEL_FINISHED;
    }
    return cancelled ? EASEL_CANCELLED : EASEL_OPEN;
}

void easel_decorate(Easel *easel, Overlay *overlay)
{
    editor_refresh(easel->editor);
    const Painting *painting = editor_painting(easel->editor);
    const Position *shown = editor_shown(easel->editor);
    const Diagnosis *diagnosis = editor_diagnosis(easel->editor);
    for (size_t i = 0; i < painting->puzzle->reading_count; i++) {
        const Point place = painting->puzzle->reading[i];
        overlay->decorations[place].dot = painting->colours[place] != shown->colours[place];
        overlay->decorations[place].mark = MARK_NONE;
    }
    for (size_t i = 0; i < diagnosis->place_count; i++) {
        overlay->decorations[diagnosis->places[i]].mark = MARK_FAULT;
    }
    if (painting->cursor < painting->puzzle->reading_count &&
        (easel->typing || diagnosis->place_count == 0)) {
        overlay->decorations[painting_cursor_place(painting)].mark = MARK_HOME;
    }
    overlay->position = shown;
    overlay->mode = VIEW_PAINT;
    overlay->net = true;
}

void easel_touch(Easel *easel, PanelContext *context, ViewEvent event)
{
    editor_refresh(easel->editor);
    Painting *painting = editor_painting(easel->editor);
    easel->typing = false;
    if (event.action != VIEW_PAINTED) {
        return;
    }
    if ((ui_modifiers(context->ui) & KEY_SHIFT) == 0) {
        painting_paint(painting, event.place, painting->brush);
    } else {
        const bool blank = painting->colours[event.place] == LABEL_ANY;
        painting_paint_piece(painting, event.place, blank ? painting->puzzle->solved : NULL);
    }
    ui_wake_in(context->ui, 0);
}
