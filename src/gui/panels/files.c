#include "gui/panels/parts.h"

#include "base/memory.h"
#include "gui/widgets/containers.h"

#include <stdlib.h>
#include <string.h>

/* An export gets this many seconds between two pictures of the window. */
static const double EXPORT_SLICE = 0.05;

static const FileRequest REQUESTS[] = {
    [ERRAND_OPEN] = {.title = "Open a puzzle or a saved file", .verb = "Open"},
    [ERRAND_SAVE] = {"Save the puzzle, position and history", "Save", true, .suffix = ".cubesift"},
    [ERRAND_PICTURE] = {"Export a picture", "Export", true, .suffix = ".png"},
    [ERRAND_ANIMATION] = {"Export the moves as an animation", "Export", true, .suffix = ".gif"},
};

/* A puzzle's name may hold anything, and must not lead the file into another folder. */
static const char *suggest_name(Desk *desk, const char *suffix)
{
    enum { LONGEST = 80 };
    Text name = {0};
    for (const char *at = desk->subject->puzzle->name; *at; at++) {
        const bool continuation = ((unsigned char)*at & 0xC0) == 0x80;
        if (name.length >= LONGEST && !continuation) {
            break;
        }
        text_add_bytes(&name, strchr("/\\~.", *at) ? "-" : at, 1);
    }
    text_add(&name, suffix);
    return ui_keep(desk->ui, &name);
}

void files_begin(Desk *desk, Errand errand)
{
    FileRequest request = REQUESTS[errand];
    request.name = request.writing ? suggest_name(desk, request.suffix) : NULL;
    desk->files.errand = errand;
    session_pause(desk->session);
    file_browser_open(desk->files.browser, request);
}

void files_pick_puzzle(Desk *desk)
{
    session_pause(desk->session);
    picker_open(desk->files.picker, desk->subject->puzzle->path);
}

void files_end_export(Desk *desk)
{
    Files *files = &desk->files;
    if (files->export) {
        export_free(files->export);
        subject_release(files->export_subject);
        free(files->export_path);
        files->export = NULL;
    }
}

static void start_export(Desk *desk, const char *path)
{
    Files *files = &desk->files;
    const Playback *playback = session_playback(desk->session);
    ExportRequest request = {
        .path = path, .scene = desk->scene, .view = desk->view, .theme = ui_theme(desk->ui)};
    if (files->errand == ERRAND_ANIMATION && playback) {
        request.scene = (Scene){.puzzle = desk->scene.puzzle,
                                .position = playback->start,
                                .scheme = desk->scene.scheme,
                                .hints = desk->scene.hints};
        request.word = &playback->solution.word;
    }
    files_end_export(desk);
    Error error = {0};
    files->export = export_new(desk->surface, &request, &error);
    if (files->export) {
        files->export_subject = subject_retain(desk->subject);
        files->export_path = mem_string(path);
    } else {
        session_notify(desk->session, NOTICE_PROBLEM, "%s", error.message);
    }
}

void files_advance_export(Desk *desk)
{
    Files *files = &desk->files;
    Error error = {0};
    switch (files->export ? export_advance(files->export, EXPORT_SLICE, &error) : EXPORT_WORKING) {
    case EXPORT_WORKING:
        return;
    case EXPORT_DONE:
        session_notify(desk->session, NOTICE_NOTE, "Exported %s", files->export_path);
        break;
    case EXPORT_FAILED:
        session_notify(desk->session, NOTICE_PROBLEM, "%s", error.message);
        break;
    }
    files_end_export(desk);
}

static bool menu_item(Desk *desk, Rect *rest, const char *id, ListRow row, bool disabled)
{
    const bool chosen =
        ui_menu_item(desk->ui, id, rect_cut_top(rest, CONTROL_HEIGHT), row, disabled);
    desk->files.menu &= !chosen;
    return chosen;
}

static void show_menu(Desk *desk)
{
    enum { WIDTH = 236, ITEMS = 6 };
    const bool playback = session_playback(desk->session) != NULL;
    Rect anchor = desk->files.menu_anchor;
    anchor.x += anchor.width - WIDTH - SPACE;
    Rect rest = ui_popup_begin(desk->ui, "menu/list", anchor, WIDTH, ITEMS * CONTROL_HEIGHT);
    if (menu_item(desk, &rest, "menu/open", (ListRow){"Open\u2026", "Ctrl+O", ICON_FOLDER},
                  false)) {
        files_begin(desk, ERRAND_OPEN);
    }
    if (menu_item(desk, &rest, "menu/save", (ListRow){"Save\u2026", "Ctrl+S", ICON_SAVE}, false)) {
        files_begin(desk, ERRAND_SAVE);
    }
    if (menu_item(desk, &rest, "menu/picture",
                  (ListRow){"Export a picture\u2026", "PNG", ICON_EXPORT}, false)) {
        files_begin(desk, ERRAND_PICTURE);
    }
    if (menu_item(desk, &rest, "menu/animation",
                  (ListRow){"Export the solution\u2026", "GIF", ICON_EXPORT}, !playback)) {
        files_begin(desk, ERRAND_ANIMATION);
    }
    if (menu_item(desk, &rest, "menu/copy",
                  (ListRow){playback ? "Copy the moves" : "Copy the state", "Ctrl+C", ICON_COPY},
                  false)) {
        desk_copy(desk);
    }
    if (menu_item(desk, &rest, "menu/paste", (ListRow){"Paste a position", "Ctrl+V", ICON_PASTE},
                  false)) {
        desk_paste(desk);
    }
    desk->files.menu &= ui_popup_end(desk->ui);
}

void files_show(Desk *desk)
{
    Files *files = &desk->files;
    if (files->menu) {
        show_menu(desk);
    }
    char *puzzle = picker_show(files->picker, desk->ui, desk->context.scheme);
    if (puzzle) {
        session_open(desk->session, puzzle);
    }
    free(puzzle);

    char *path = file_browser_show(files->browser, desk->ui);
    if (path && files->errand == ERRAND_OPEN) {
        session_open(desk->session, path);
    } else if (path && files->errand == ERRAND_SAVE) {
        session_save(desk->session, path);
    } else if (path) {
        start_export(desk, path);
    }
    free(path);
}
