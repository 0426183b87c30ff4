/* F1: the mouse, the commands, and what each key turns on this puzzle. */
#include "gui/panels/parts.h"

#include "gui/widgets/containers.h"
#include "gui/widgets/controls.h"

#include <math.h>

/* A row with no keys is a heading. */
typedef struct HelpRow {
    const char *keys, *action;
} HelpRow;

static const HelpRow LEFT[] = {
    {NULL, "Puzzle"},
    {"Drag a sticker", "Turn its layer; with Shift, wide"},
    {"Drag elsewhere", "Turn the view (or right-drag)"},
    {"Wheel", "Zoom"},
    {"Ctrl+0", "Back to the usual view"},
    {"Ctrl+N", "Scramble"},
    {"Ctrl+R", "Reset"},
    {"Ctrl+Z, Ctrl+Y", "Undo, redo"},
    {"Ctrl+E", "Paint the stickers"},
    {NULL, "Solution"},
    {"Enter", "Solve, and play"},
    {"Space", "Play or pause"},
    {"Left, Right", "One move back or on"},
    {"Home, End", "To the start or the end"},
    {"Ctrl+H", "Hint: the next move only"},
    {NULL, "While painting"},
    {"Colour's key", "Paint, and move on"},
    {"Arrows", "Go to another sticker"},
    {"Backspace, Del", "Clear a sticker"},
    {"[, ], Insert", "Choose the brush; paint with it"},
    {"Shift+click", "Paint a whole piece"},
};

static const HelpRow RIGHT[] = {
    {NULL, "Text and files"},
    {"Ctrl+L", "Type moves or a state"},
    {"Ctrl+V", "Paste a scramble or a state"},
    {"Ctrl+C", "Copy the solution, else the state"},
    {"Ctrl+P", "Choose a puzzle"},
    {"Ctrl+O", "Open a file (or drop it here)"},
    {"Ctrl+S", "Save"},
    {NULL, "Window"},
    {"Tab, Shift+Tab", "Move the focus"},
    {"Arrows, +, -", "With the puzzle in focus: the view"},
    {"Esc", "Cancel or close"},
    {"Ctrl+1 to 4", "Table, Follow, Timer, Goal"},
    {"Ctrl+,", "Settings"},
    {"Ctrl+Q", "Quit"},
    {"F1", "This list"},
    {NULL, "The table"},
    {"Arrows, +, -", "In focus: choose a box; zoom"},
    {"Enter", "Play the box; with Shift, undo it"},
    {"Left, Right", "While building: one box"},
    {"Up, Down", "While building: one feed"},
    {"Space", "While building: run or pause"},
};

enum { ROW_COUNT = sizeof LEFT / sizeof *LEFT, ROW = 27, KEYS_WIDTH = 124, MOVE_WIDTH = 86 };
_Static_assert(sizeof LEFT == sizeof RIGHT, "the two columns are of one height");

static void show_heading(Ui *ui, Rect row, const char *heading)
{
    draw_label(ui_list(ui), row, heading,
               (TextStyle){.face = FACE_BOLD, .colour = ui_theme(ui)->text});
}

static void show_rows(Ui *ui, Rect column, const HelpRow *rows)
{
    for (size_t i = 0; i < ROW_COUNT; i++) {
        Rect row = rect_cut_top(&column, ROW);
        if (!rows[i].keys) {
            show_heading(ui, row, rows[i].action);
            continue;
        }
        ui_keycap(ui, rect_cut_left(&row, KEYS_WIDTH), rows[i].keys);
        draw_label(ui_list(ui), row, rows[i].action,
                   (TextStyle){.size = 13, .colour = ui_theme(ui)->text_muted});
    }
}

static void show_move_keys(Desk *desk, Flow *flow)
{
    for (size_t i = 0; i < desk->keyboard.count; i++) {
        const KeyMoves *key = &desk->keyboard.keys[i];
        Text text = {0};
        Rect cell = flow_next(flow, MOVE_WIDTH);
        keyboard_write_key(key->press, &text);
        rect_cut_left(&cell, ui_keycap(desk->ui, cell, ui_keep(desk->ui, &text)) + SPACE);
        notation_write_moves(desk->subject->puzzle, &key->word, &text);
        draw_label(ui_list(desk->ui), cell, ui_keep(desk->ui, &text),
                   (TextStyle){.size = 13, .colour = ui_theme(desk->ui)->text});
    }
}

void help_show(Desk *desk)
{
    enum { WIDTH = 760, MARGINS = 48 };
    Ui *ui = desk->ui;
    if (!desk->help) {
        return;
    }
    const float across = floorf((float)(WIDTH - MARGINS) / MOVE_WIDTH);
    const float moves = ceilf((float)desk->keyboard.count / across) * ROW;
    const float height = moves + (2 + ROW_COUNT) * ROW + SPACE;
    const Rect room =
        ui_dialog_begin(ui, "keys-list", "Mouse and keys", WIDTH, height + DIALOG_MARGINS);
    Rect rest = ui_scroll_begin(ui, "keys-list/page", room, height);

    show_heading(ui, rect_cut_top(&rest, ROW),
                 ui_format(ui, "Moves (%s keys)", desk->keymaps.items[desk->keymap].name));
    Flow flow = {.area = rect_cut_top(&rest, moves), .row_height = ROW};
    show_move_keys(desk, &flow);
    draw_label(ui_list(ui), rect_cut_top(&rest, ROW),
               desk->subject->puzzle->model ? "Shift gives the inverse, Alt the wide turn, and a "
                                              "digit first an inner layer. Keys follow the view."
                                            : "Shift gives the inverse.",
               (TextStyle){.size = 13, .colour = ui_theme(ui)->text_muted});
    rect_cut_top(&rest, SPACE);
    show_rows(ui, rect_column(rest, 0, 2, SPACE_LARGE), LEFT);
    show_rows(ui, rect_column(rest, 1, 2, SPACE_LARGE), RIGHT);
    ui_scroll_end(ui);
    const bool again = ui_shortcut(ui, SDLK_F1, 0);
    desk->help = ui_dialog_end(ui) && !again;
}
