/* cubesift-gui: the window, and `render`. */
#include "base/paths.h"
#include "gui/app.h"
#include "gui/export/command.h"
#include "session/launch.h"

#include <SDL.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char DEFAULT_PUZZLE[] = "3x3x3";
enum { WINDOW_WIDTH = 1200, WINDOW_HEIGHT = 780, USUAL_REFRESH_RATE = 60 };

/* Lets other threads end the wait for events, with at most one event of theirs in the queue. */
typedef struct Alarm {
    uint32_t event;
    atomic_bool ringing;
} Alarm;

static void ring(void *context)
{
    Alarm *alarm = context;
    if (!atomic_exchange(&alarm->ringing, true)) {
        SDL_PushEvent(&(SDL_Event){.type = alarm->event});
    }
}

static void take_events(App *app, Alarm *alarm, double seconds)
{
    SDL_Event event;
    int have = isinf(seconds) ? SDL_WaitEvent(&event)
                              : SDL_WaitEventTimeout(&event, (int)ceil(seconds * 1000));
    for (; have; have = SDL_PollEvent(&event)) {
        if (event.type == alarm->event) {
            atomic_store(&alarm->ringing, false);
        }
        app_feed(app, &event);
        if (event.type == SDL_DROPFILE || event.type == SDL_DROPTEXT) {
            SDL_free(event.drop.file);
        }
    }
}

/* Not every system makes a picture wait for the screen, so the loop keeps the pace itself. */
static void pace(const Surface *surface, double frame_started)
{
    SDL_DisplayMode mode = {0};
    SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(surface_window(surface)), &mode);
    const int rate = mode.refresh_rate > 0 ? mode.refresh_rate : USUAL_REFRESH_RATE;
    const double spare = frame_started + 1.0 / rate - clock_now();
    if (spare > 0) {
        SDL_Delay((uint32_t)(spare * 1000));
    }
}

static void run_loop(App *app, Surface *surface, Alarm *alarm)
{
    while (!app_closing(app)) {
        const double now = clock_now();
        if (app_update(app, now)) {
            surface_present(surface, app_picture(app));
            pace(surface, now);
        }
        take_events(app, alarm, app_closing(app) ? 0 : app_patience(app, clock_now()));
    }
    SDL_HideWindow(surface_window(surface));
}

/* A mistake on the command line is reported there, before a window opens. */
static bool load_start(const Launch *launch, Saved *start, Error *error)
{
    const char *named = launch->file ? launch->file : launch->puzzle;
    if (!saved_load(named ? named : DEFAULT_PUZZLE, start, error)) {
        return false;
    }
    Reading reading = {0};
    const bool ok = !launch->position ||
                    notation_read_position(start->puzzle, launch->position, &launch->reading,
                                           &reading, error) ||
                    error_locate(error, NULL);
    reading_free(&reading);
    return ok;
}

static Session *start_session(const Launch *launch, Saved *start, Alarm *alarm)
{
    const SessionOptions options = {.seed = random_fresh_seed(), .wake = ring, .context = alarm};
    const bool asked = launch->file || launch->puzzle || launch->position;
    char *folder = path_user(USER_STATE, NULL);
    Session *session = session_restore(folder, start, asked, &options);
    free(folder);
    if (launch->position) {
        session_paste(session, launch->position, &launch->reading);
    }
    return session;
}

static bool open_window(const Launch *launch, Error *error)
{
    /* A click that brings the window to the front also presses the button under it. */
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    const int width = launch->width > 0 ? launch->width : WINDOW_WIDTH;
    const int height = launch->height > 0 ? launch->height : WINDOW_HEIGHT;
    Saved start = {0};
    Surface *surface =
        load_start(launch, &start, error) ? surface_open("Cubesift", width, height, error) : NULL;
    if (!surface) {
        saved_free(&start);
        return false;
    }
    SDL_EventState(SDL_DROPTEXT, SDL_ENABLE);
    Alarm alarm = {.event = SDL_RegisterEvents(1)};
    App *app = app_new(surface, start_session(launch, &start, &alarm), error);
    const bool opened = app != NULL;
    if (opened) {
        run_loop(app, surface, &alarm);
        app_free(app);
    }
    surface_close(surface);
    return opened;
}

int main(int argc, char **argv)
{
    Error error = {0};
    Launch launch = {0};
    const bool ok =
        launch_parse(argc, argv, &launch, &error) &&
        (launch.render ? render_command(&launch, &error) : open_window(&launch, &error));
    launch_free(&launch);
    if (!ok) {
        fprintf(stderr, "cubesift: %s\n", error.message);
    }
    return ok ? EXIT_SUCCESS : launch_exit_code(error.kind);
}
