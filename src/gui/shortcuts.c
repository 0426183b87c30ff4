#include "gui/shortcuts.h"

#include "gui/panels/parts.h"

/* Closes the one thing that is most in the way. */
static void escape(Desk *desk)
{
    Session *session = desk->session;
    const Notice *notice = session_notice(session);
    if (desk->keyboard.layer != 0) {
        desk->keyboard.layer = 0;
    } else if (notice && notice->kind == NOTICE_PROBLEM) {
        session_dismiss(session);
    } else if (desk->side.open >= PAGE_EDITOR) {
        desk_choose_tab(desk, desk->side.tab);
    } else if (!messages_cancel(desk)) {
        session_pause(session);
        desk->typing.shown = false;
    }
}

static void apply_command(Desk *desk, Key key)
{
    Session *session = desk->session;
    const bool shift = key.modifiers & KEY_SHIFT;
    if (key.code == SDLK_z && !shift) {
        session_undo(session);
    } else if (key.code == SDLK_z || key.code == SDLK_y) {
        session_redo(session);
    } else if (key.code == SDLK_h) {
        session_hint(session);
    }
    switch (key.repeat ? SDLK_UNKNOWN : key.code) {
    case SDLK_n:
        session_scramble(session);
        break;
    case SDLK_r:
        session_reset(session);
        break;
    case SDLK_e:
        desk_toggle_editor(desk);
        break;
    case SDLK_c:
        desk_copy(desk);
        break;
    case SDLK_v:
        desk_paste(desk);
        break;
    case SDLK_l:
        desk_type(desk);
        break;
    case SDLK_p:
        files_pick_puzzle(desk);
        break;
    case SDLK_o:
        files_begin(desk, ERRAND_OPEN);
        break;
    case SDLK_s:
        files_begin(desk, ERRAND_SAVE);
        break;
    case SDLK_COMMA:
        desk->side.settings = !desk->side.settings;
        break;
    case SDLK_0:
        viewport_reset_camera(desk->view);
        break;
    case SDLK_1:
    case SDLK_2:
    case SDLK_3:
    case SDLK_4:
        desk_choose_tab(desk, (Page)(key.code - SDLK_1));
        break;
    case SDLK_q:
    case SDLK_w:
        desk->closing = true;
        break;
    default:
        break;
    }
}

/* The number row counts as digits on the layouts where they need Shift, too. */
static uint32_t character_of(const Desk *desk, Key key)
{
    const Keymap *keymap = &desk->keymaps.items[desk->keymap];
    if (key.scancode >= SDL_SCANCODE_1 && key.scancode <= SDL_SCANCODE_9 &&
        !keymap_find(keymap, (uint32_t)key.code, false)) {
        return '1' + (uint32_t)(key.scancode - SDL_SCANCODE_1);
    }
    if (key.code >= SDLK_KP_1 && key.code <= SDLK_KP_9) {
        return '1' + (uint32_t)(key.code - SDLK_KP_1);
    }
    return key.code & SDLK_SCANCODE_MASK ? 0 : (uint32_t)key.code;
}

static void apply_move(Desk *desk, Key key)
{
    const KeyPress press = {character_of(desk, key), key.modifiers & KEY_SHIFT,
                            key.modifiers & KEY_ALT};
    Word word = {0};
    if (press.key != 0 && !session_editing(desk->session) &&
        keyboard_press(&desk->keyboard, press, &word)) {
        for (size_t i = 0; i < word.length; i++) {
            word.steps[i] = viewport_step_as_seen(desk->view, word.steps[i]);
        }
        session_turn_word(desk->session, &word);
    }
    word_free(&word);
}

static void apply_single(Desk *desk, Key key)
{
    switch (key.code) {
    case SDLK_RETURN:
        desk_solve(desk);
        break;
    case SDLK_SPACE:
        desk_toggle_playback(desk);
        break;
    case SDLK_HOME:
        session_seek(desk->session, 0);
        break;
    case SDLK_END:
        session_seek(desk->session, SIZE_MAX);
        break;
    case SDLK_ESCAPE:
        escape(desk);
        break;
    case SDLK_F1:
        desk->help = true;
        break;
    default:
        apply_move(desk, key);
        break;
    }
}

void shortcuts_apply(Desk *desk)
{
    const Side *side = &desk->side;
    const Panel *panel = side->panels[side->open];
    if (panel && panel->keys) {
        panel->keys(side->states[side->open], &desk->context);
    }
    Key key;
    if (!ui_take_key(desk->ui, &key)) {
        return;
    }
    if (key.modifiers & KEY_CONTROL) {
        apply_command(desk, key);
    } else if (key.code == SDLK_LEFT || key.code == SDLK_RIGHT) {
        session_step(desk->session, key.code == SDLK_RIGHT ? 1 : -1);
    } else if (!key.repeat) {
        apply_single(desk, key);
    }
    ui_wake_in(desk->ui, 0);
}
