/* What the user is waiting for: starting it, its progress, and Cancel. */
#include "session/state.h"

TaskId session_start_task(Session *session, const TaskSpec *spec)
{
    return work_start(session->work, session->subject, spec);
}

void session_drop_task(Session *session, TaskId id)
{
    work_drop(session->work, id);
}

void state_start_request(Session *session, RequestKind kind, const TaskSpec *spec)
{
    state_end_request(session);
    Subject *subject = kind == REQUEST_PASTE ? state_whole_subject(session) : session->subject;
    session->request = (Request){
        .kind = kind,
        .task = work_start(session->work, kind == REQUEST_OPEN ? NULL : subject, spec),
    };
    session->fresh = true;
}

Request state_end_request(Session *session)
{
    const Request request = session->request;
    work_drop(session->work, request.task);
    session->request = (Request){0};
    session->fresh = true;
    return request;
}

bool session_status(const Session *session, TaskStatus *status)
{
    if (!work_status(session->work, session->request.task, status)) {
        return false;
    }
    if (session->request.kind == REQUEST_SCRAMBLE) {
        status->title = "Scrambling";
    }

    /* A request that has nothing to report is waiting for the tables that another task builds. */
    TaskStatus other;
    const bool dealing = work_running(session->work, session->deck.task);
    if (!status->progress.activity &&
        work_status(session->work, dealing ? session->deck.task : session->preparing, &other)) {
        status->progress.activity = other.progress.activity;
        status->progress.fraction = other.progress.fraction;
    }
    return true;
}

/* Cancel is meant to bring quiet, so nothing starts in the place of what it stops. */
static void stop_preparing(Session *session)
{
    work_drop(session->work, session->deck.task);
    work_drop(session->work, session->preparing);
    work_drop(session->work, session->counting);
    session->prepare_due = false;
}

bool session_cancel(Session *session)
{
    TaskStatus status;
    if (!session_status(session, &status)) {
        return false;
    }
    if (status.id == session->deck.task || status.id == session->preparing) {
        stop_preparing(session);
    }
    if (status.id != session->request.task) {
        work_cancel(session->work, status.id);
    } else if (session->request.kind == REQUEST_SHORTEN) {
        session->request.stopping = true;
        work_cancel(session->work, status.id);
    } else if (state_end_request(session).kind == REQUEST_SOLVE && status.progress.at_least > 1) {
        session_notify(session, NOTICE_NOTE, "Stopped. No solution has fewer than %zu moves.",
                       status.progress.at_least);
    }
    session->fresh = true;
    return true;
}

bool session_waiting(const Session *session)
{
    return session->request.kind != REQUEST_NONE;
}
