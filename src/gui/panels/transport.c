/* The bar under the puzzle while there is a word to play. */
#include "gui/panels/parts.h"

#include "gui/widgets/controls.h"

#include <math.h>

/* Below these widths the bar leaves out the buttons whose keys do as well, and then the speed. */
enum { ROOMY = 560, CRAMPED = 420 };

/* Past this many stages, their marks would fill the scrubber. */
enum { MOST_TICKS = 40 };

static bool icon_button(Desk *desk, Rect *rest, const char *id, Icon icon, const char *tooltip,
                        bool disabled)
{
    const Button button = {
        .icon = icon, .tooltip = tooltip, .kind = BUTTON_QUIET, .disabled = disabled};
    return ui_button(desk->ui, id, rect_cut_left(rest, CONTROL_HEIGHT), button);
}

static void show_buttons(Desk *desk, Rect *rest, const Playback *playback)
{
    Session *session = desk->session;
    const bool at_start = playback->cursor == 0;
    const bool at_end = playback->cursor == playback->solution.word.length;
    if (icon_button(desk, rest, "first", ICON_FIRST, "To the start (Home)", at_start)) {
        session_seek(session, 0);
    }
    if (icon_button(desk, rest, "back", ICON_STEP_BACK, "One move back (Left)", at_start)) {
        session_step(session, -1);
    }
    const Button play = {.icon = playback->playing ? ICON_PAUSE : ICON_PLAY,
                         .tooltip = playback->playing ? "Pause (Space)" : "Play (Space)"};
    if (ui_button(desk->ui, "play", rect_inset(rect_cut_left(rest, 48), 2, 0), play)) {
        desk_toggle_playback(desk);
    }
    if (icon_button(desk, rest, "forward", ICON_STEP_FORWARD, "One move on (Right)", at_end)) {
        session_step(session, 1);
    }
    if (icon_button(desk, rest, "last", ICON_LAST, "To the end (End)", at_end)) {
        session_seek(session, SIZE_MAX);
    }
}

static void show_scrubber(Desk *desk, Rect rect, const Playback *playback)
{
    const Solution *solution = &playback->solution;
    double ticks[MOST_TICKS];
    Slider slider = {.high = (double)solution->word.length, .step = 1, .ticks = ticks};
    for (size_t i = 0; solution->stage_count <= MOST_TICKS && i < solution->stage_count; i++) {
        ticks[slider.tick_count++] = (double)playback->stage_ends[i];
    }
    double cursor = (double)playback->cursor;
    if (ui_slider(desk->ui, "scrubber", rect, slider, &cursor)) {
        session_seek(desk->session, (size_t)lround(cursor));
    }
}

static void show_speed(Desk *desk, Rect rect)
{
    static const double SPEEDS[] = {0.25, 0.5, 1, 2, 4, 8, 32};
    static const char *const LABELS[] = {"\u00BC\u00D7", "\u00BD\u00D7", "1\u00D7", "2\u00D7",
                                         "4\u00D7",      "8\u00D7",      "32\u00D7"};
    const Choices choices = {.labels = LABELS, .count = sizeof SPEEDS / sizeof *SPEEDS};
    size_t chosen = 0;
    while (chosen + 1 < choices.count && SPEEDS[chosen] < desk->settings.speed) {
        chosen++;
    }
    if (ui_dropdown(desk->ui, "speed", rect, choices, &chosen)) {
        desk->settings.speed = SPEEDS[chosen];
        session_set_speed(desk->session, SPEEDS[chosen]);
    }
}

static void show_length(Desk *desk, Rect area, const Playback *playback)
{
    Ui *ui = desk->ui;
    Session *session = desk->session;
    const Theme *theme = ui_theme(ui);
    const bool shortening = session_shortening(session);
    size_t length = playback->solution.length;
    TaskStatus status;
    if (shortening && session_status(session, &status) && status.progress.best_length > 0 &&
        status.progress.best_length < length) {
        length = status.progress.best_length;
    }
    const Rect label = rect_cut_top(&area, 26);
    draw_label(ui_list(ui), label, desk_moves_label(desk, length),
               (TextStyle){.face = FACE_MEDIUM,
                           .colour = shortening ? theme->accent_text : theme->text,
                           .align = ALIGN_CENTRE});
    ui_publish(ui, ui_format(ui, "length/%zu", length), label);

    rect_cut_top(&area, SPACE_SMALL);
    const Rect below = rect_cut_top(&area, 26);
    const Button shorten = {.label = shortening ? "Stop" : "Shorten",
                            .tooltip = "Keep looking for a shorter solution",
                            .selected = shortening};
    if (playback->solution.optimal) {
        draw_label(ui_list(ui), below, "proven shortest",
                   (TextStyle){.size = TEXT_SMALL, .colour = theme->good, .align = ALIGN_CENTRE});
    } else if (session_can_shorten(session) && ui_button(ui, "shorten", below, shorten)) {
        if (shortening) {
            session_cancel(session);
        } else {
            session_shorten(session);
        }
    }
}

void transport_show(Desk *desk, Rect area)
{
    /* Nothing here replaces the playback, so it lasts through the pass. */
    const Playback *playback = session_playback(desk->session);
    Rect row = rect_cut_bottom(&area, CONTROL_HEIGHT);
    rect_cut_bottom(&area, SPACE);
    const Rect length = rect_cut_right(&area, 96);
    rect_cut_right(&area, SPACE_SMALL);
    strip_show(desk, area);
    show_length(desk, length, playback);

    const float width = row.width;
    Rect extras = rect_cut_right(&row, width >= ROOMY ? 2 * CONTROL_HEIGHT : CONTROL_HEIGHT);
    const Rect speed = rect_cut_right(&row, width >= CRAMPED ? 76 : 0);
    show_buttons(desk, &row, playback);
    show_scrubber(desk, rect_inset(row, SPACE + SPACE_SMALL, 0), playback);
    if (!rect_is_empty(speed)) {
        show_speed(desk, rect_inset(speed, SPACE_SMALL, 0));
    }
    if (width >= ROOMY &&
        icon_button(desk, &extras, "copy", ICON_COPY, "Copy the moves (Ctrl+C)", false)) {
        desk_copy(desk);
    }
    if (icon_button(desk, &extras, "type", ICON_KEYBOARD, "Type moves or a state (Ctrl+L)",
                    false)) {
        desk_type(desk);
    }
}
