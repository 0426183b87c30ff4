#include "gui/desk.h"

#include <SDL_clipboard.h>
#include <stdlib.h>

void desk_choose_keymap(Desk *desk, size_t index)
{
    desk->keymap = index;
    keyboard_free(&desk->keyboard);
    desk->keyboard = keyboard_new(&desk->keymaps.items[index], desk->subject->puzzle);
}

void desk_choose_tab(Desk *desk, Page tab)
{
    desk->side.tab = tab;
    desk->side.settings = false;
    if (session_editing(desk->session)) {
        session_set_editing(desk->session, false);
    }
}

void desk_solve(Desk *desk)
{
    const Side *side = &desk->side;
    const Panel *panel = side->panels[side->open];
    if (!panel || !panel->commit || panel->commit(side->states[side->open], &desk->context)) {
        session_solve(desk->session);
    }
}

void desk_toggle_editor(Desk *desk)
{
    desk->side.settings = false;
    session_set_editing(desk->session, !session_editing(desk->session));
}

void desk_toggle_playback(Desk *desk)
{
    const Playback *playback = session_playback(desk->session);
    if (playback && playback->playing) {
        session_pause(desk->session);
    } else {
        session_play(desk->session);
    }
}

void desk_copy_text(Desk *desk, const char *text, const char *what)
{
    if (SDL_SetClipboardText(text) == 0) {
        session_notify(desk->session, NOTICE_NOTE, "Copied the %s.", what);
    } else {
        session_notify(desk->session, NOTICE_PROBLEM, "Cannot copy: %s", SDL_GetError());
    }
}

void desk_copy(Desk *desk)
{
    char *text = session_copy(desk->session);
    desk_copy_text(desk, text, session_playback(desk->session) ? "moves" : "state");
    free(text);
}

void desk_set_text(Desk *desk, const char *text)
{
    field_set(&desk->typing.field, text);
    desk->typing.solver = 0;
}

void desk_paste(Desk *desk)
{
    char *text = SDL_GetClipboardText();
    if (text && *text) {
        desk_set_text(desk, text);
        desk->typing.shown = true;
        session_paste(desk->session, text, NULL);
    } else {
        session_notify(desk->session, NOTICE_NOTE, "There is no text to paste.");
    }
    SDL_free(text);
}

void desk_type(Desk *desk)
{
    Field *field = &desk->typing.field;
    desk->typing.shown = true;
    if (desk->side.open == PAGE_EDITOR) {
        desk_choose_tab(desk, desk->side.tab);
    }
    field_select(field, 0, field->text.length);
    ui_focus(desk->ui, "entry");
}

const char *desk_step_name(Desk *desk, Step step)
{
    Text name = {0};
    notation_write_step(desk->subject->puzzle, step, &name);
    return ui_keep(desk->ui, &name);
}

const char *desk_moves_label(Desk *desk, size_t count)
{
    Text label = {0};
    text_add_grouped(&label, ui_format(desk->ui, "%zu", count));
    text_add(&label, count == 1 ? " move" : " moves");
    return ui_keep(desk->ui, &label);
}
