#include "gui/app.h"

#include "base/memory.h"
#include "base/paths.h"
#include "gui/panels/parts.h"
#include "gui/shortcuts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Settings are written once they have been left alone for this many seconds, as after a drag. */
static const double SETTINGS_DELAY = 0.4;

struct App {
    Desk desk;
    Revisions seen;
    bool fed;        /* an event has come since the last picture */
    double next_due; /* when the toolkit wants its next picture */
    char *title;

    char *settings_path; /* NULL if there is no home */
    Settings stored;
    double store_due;
};

static void release_puzzle(Desk *desk)
{
    if (desk->subject) {
        viewport_free(desk->view);
        if (desk->net) {
            viewport_free(desk->net);
        }
        keyboard_free(&desk->keyboard);
        free(desk->decorations);
        subject_release(desk->subject);
    }
}

static void follow_session(App *app)
{
    Desk *desk = &app->desk;
    const Revisions revisions = session_revisions(desk->session);
    if (revisions.puzzle != app->seen.puzzle) {
        release_puzzle(desk);
        desk->subject = session_retain(desk->session);
        const Puzzle *puzzle = desk->subject->puzzle;
        desk->view = viewport_new(puzzle);
        desk->net = puzzle->model ? viewport_new_net(puzzle) : NULL;
        desk->decorations = mem_alloc(puzzle->sticker_count, sizeof *desk->decorations);
        desk->context.pointing = false;
        desk->side.colour = SIZE_MAX;
        desk_choose_keymap(desk, desk->keymap);
    }
    if (revisions.refusals != app->seen.refusals) {
        viewport_shake(desk->view);
    }
    if (revisions.scrambles != app->seen.scrambles || revisions.puzzle != app->seen.puzzle) {
        desk_set_text(desk, "");
    }
    if (revisions.playback != app->seen.playback) {
        desk->typing.shown = false;
    }
    app->seen = revisions;
}

static void load_preferences(App *app)
{
    Desk *desk = &app->desk;
    Error problem = {0};
    app->settings_path = path_user(USER_CONFIG, "settings");
    desk->settings = settings_default();
    if (app->settings_path) {
        settings_load(app->settings_path, &desk->settings, &problem);
    }
    app->stored = desk->settings;
    app->store_due = INFINITY;
    desk->keymaps = keymaps_load(&problem);
    desk->keymap = keymaps_find(&desk->keymaps, desk->settings.keys);
    Error scheme_problem = {0};
    desk->schemes = schemes_load(&scheme_problem);
    desk->scheme = schemes_find(&desk->schemes, desk->settings.scheme);

    const Error *first = problem.kind != ERROR_NONE ? &problem : &scheme_problem;
    if (first->kind != ERROR_NONE && !session_notice(desk->session)) {
        session_notify(desk->session, NOTICE_PROBLEM, "%s", first->message);
    }
    session_set_method(desk->session, desk->settings.method);
    session_set_speed(desk->session, desk->settings.speed);
}

static void store_preferences(App *app)
{
    Desk *desk = &app->desk;
    Error error = {0};
    bool ok = !desk->scheme_edited ||
              scheme_save(&desk->schemes.items[schemes_find(&desk->schemes, "custom")], &error);
    if (app->settings_path && !settings_equal(&app->stored, &desk->settings)) {
        ok = settings_store(app->settings_path, &app->stored, &desk->settings, &error) && ok;
    }
    if (!ok) {
        session_notify(desk->session, NOTICE_PROBLEM, "Your settings were not saved: %s",
                       error.message);
    }
    desk->scheme_edited = false;
    app->stored = desk->settings;
    app->store_due = INFINITY;
}

App *app_new(Surface *surface, Session *session, Error *error)
{
    Ui *ui = ui_new(error);
    if (!ui) {
        session_free(session);
        return NULL;
    }
    App *app = mem_alloc(1, sizeof *app);
    app->fed = true;
    Desk *desk = &app->desk;
    desk->surface = surface;
    desk->ui = ui;
    desk->session = session;
    desk->files.picker = picker_new(surface);
    desk->files.browser = file_browser_new();
    load_preferences(app);
    follow_session(app);
    side_create(desk);
    return app;
}

void app_free(App *app)
{
    Desk *desk = &app->desk;
    store_preferences(app);
    files_end_export(desk);
    picker_free(desk->files.picker);
    file_browser_free(desk->files.browser);
    side_destroy(desk);
    session_free(desk->session);
    release_puzzle(desk);
    entry_free(&desk->typing);
    free(desk->strip.chips);
    keymaps_free(&desk->keymaps);
    schemes_free(&desk->schemes);
    ui_free(desk->ui);
    free(app->settings_path);
    free(app->title);
    free(app);
}

void app_feed(App *app, const SDL_Event *event)
{
    Desk *desk = &app->desk;
    app->fed = true;
    if (event->type == SDL_QUIT) {
        desk->closing = true;
    } else if (event->type == SDL_DROPFILE) {
        session_open(desk->session, event->drop.file);
    } else if (event->type == SDL_DROPTEXT) {
        session_paste(desk->session, event->drop.file, NULL);
    } else {
        ui_feed(desk->ui, event);
    }
}

static float side_width(const Desk *desk, Rect window)
{
    const float usual = roundf(fminf(fmaxf(window.width * 0.29F, 304), 440));
    const bool wide = desk->context.wide && desk->side.open == PAGE_TABLE;
    return wide ? fmaxf(usual, roundf(fminf(window.width * 0.55F, window.width - 400))) : usual;
}

static void show_bar(Desk *desk, Rect area)
{
    const Theme *theme = ui_theme(desk->ui);
    DrawList *list = ui_list(desk->ui);
    draw_rect(list, area, 0, theme->panel);
    draw_rect(list, (Rect){area.x, area.y, area.width, 1}, 0, theme->border);
    area = rect_inset(area, SPACE_LARGE, SPACE + SPACE_SMALL);
    if (session_playback(desk->session) && !desk->typing.shown) {
        transport_show(desk, area);
    } else {
        entry_show(desk, area);
    }
}

static void make_pass(App *app, double now)
{
    enum { BAR_HEIGHT = 124, TALL_BAR_HEIGHT = 154, TALL_WINDOW = 960 };
    Desk *desk = &app->desk;
    follow_session(app);
    Rect rest =
        ui_begin(desk->ui, surface_extent(desk->surface), theme_get(desk->settings.light), now);
    desk->arrow = (Step){0};
    desk->context.ui = desk->ui;
    desk->context.session = desk->session;
    desk->context.scheme = &desk->schemes.items[desk->scheme];
    desk->context.view = desk->view;

    const Rect side = rect_cut_right(&rest, side_width(desk, rest));
    const Rect bar =
        rect_cut_bottom(&rest, rest.height < TALL_WINDOW ? BAR_HEIGHT : TALL_BAR_HEIGHT);
    side_show(desk, side);
    if (desk->side.open == PAGE_EDITOR) {
        rest.height += bar.height;
    } else {
        show_bar(desk, bar);
    }
    stage_show(desk, rest);
    files_show(desk);
    help_show(desk);
    shortcuts_apply(desk);
    ui_end(desk->ui);
}

static void update_title(App *app)
{
    char *title = session_title(app->desk.session);
    if (!app->title || strcmp(title, app->title) != 0) {
        SDL_SetWindowTitle(surface_window(app->desk.surface), title);
    }
    free(app->title);
    app->title = title;
}

bool app_update(App *app, double now)
{
    Desk *desk = &app->desk;
    if (now >= app->store_due) {
        store_preferences(app);
    }
    const bool exporting = desk->files.export != NULL;
    files_advance_export(desk);
    if (!session_update(desk->session, now) && !app->fed && !exporting && now < app->next_due) {
        return false;
    }
    const Settings before = desk->settings;
    do {
        make_pass(app, now);
    } while (ui_pending(desk->ui));
    app->fed = false;
    const double idle = ui_idle_seconds(desk->ui);
    app->next_due = idle < 0 ? INFINITY : now + idle;
    if (!settings_equal(&before, &desk->settings) ||
        (desk->scheme_edited && app->store_due == INFINITY)) {
        app->store_due = now + SETTINGS_DELAY;
    }
    update_title(app);
    return true;
}

const DrawList *app_picture(App *app)
{
    return ui_list(app->desk.ui);
}

double app_patience(const App *app, double now)
{
    if (app->fed || app->desk.files.export) {
        return 0;
    }
    return fmax(
        0, fmin(session_patience(app->desk.session), fmin(app->next_due, app->store_due) - now));
}

bool app_choosing_file(const App *app)
{
    return file_browser_is_open(app->desk.files.browser);
}

bool app_closing(const App *app)
{
    return app->desk.closing;
}
