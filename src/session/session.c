#include "session/state.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Changes are gathered for this long before they are saved, well within the promised two seconds.
 */
static const double SAVE_DELAY = 0.5;

static void release_contents(Session *session)
{
    timeline_clear(session);
    history_free(&session->history);
    animator_free(&session->animator);
    diagnosis_free(&session->diagnosis);
    position_free(session->goal);
    word_free(&session->plan.word);
    word_free(&session->scramble);
    free(session->draft);
    subject_release(session->subject);
}

static void forget_count(Session *session)
{
    work_drop(session->work, session->counting);
    free(session->count);
    session->count = NULL;
    session->count_due = true;
    session->plan.next = session->plan.word.length;
}

void state_adopt(Session *session, Saved *saved)
{
    if (session->subject) {
        state_end_request(session);
        work_drop_subject(session->work, session->subject);
        work_drop_subject(session->work, state_whole_subject(session));
        release_contents(session);
    }
    Subject *whole = subject_new(saved->puzzle);
    session->subject = subject_restrict(whole, &saved->moves);
    subject_release(whole);
    session->history = saved->history;
    session->goal = saved->goal;
    session->draft = saved->draft;
    session->stopwatch = (Stopwatch){0};
    session->plan = (Plan){0};
    animator_init(&session->animator, saved->puzzle, session->history.position);

    session->revisions.puzzle++;
    session->revisions.solver++;
    session->revisions.goal++;
    state_position_changed(session);
    state_move_on(session);
    session->editing = saved->editing;
    preparing_restart(session);
    forget_count(session);
    session->storage.stamp = 0;
    if (saved->ahead.length > 0) {
        timeline_load(session, &(Solution){.word = saved->ahead, .length = saved->ahead.length},
                      saved->solves);
    } else {
        word_free(&saved->ahead);
    }
    word_free(&saved->moves);
    *saved = (Saved){0};
}

Session *state_new(Saved *saved, const SessionOptions *options)
{
    Session *session = mem_alloc(1, sizeof *session);
    session->work = work_new(options->wake, options->context);
    session->random = random_seeded(options->seed);
    session->now = NAN;
    session->timeline.speed = 1;
    session->storage.save_due = INFINITY;
    state_adopt(session, saved);
    return session;
}

Session *session_new(Puzzle *puzzle, const SessionOptions *options)
{
    Saved saved = saved_fresh(puzzle);
    return state_new(&saved, options);
}

void session_free(Session *session)
{
    if (!session) {
        return;
    }
    storing_close(session);
    work_free(session->work);
    release_contents(session);
    word_free(&session->deck.word);
    free(session->count);
    free(session->notice.text);
    free(session);
}

bool session_update(Session *session, double now)
{
    const bool first = isnan(session->now);
    const double passed = first ? 0 : fmax(0, now - session->now);
    session->now = now;
    timeline_advance(session, passed);
    if (work_poll(session->work)) {
        session->fresh = true;
    }
    if (!first) { /* the first picture has the processor to itself */
        preparing_update(session);
    }
    storing_update(session);
    notices_update(session);

    const bool fresh = session->fresh;
    session->fresh = false;
    return fresh;
}

static bool moving(const Session *session)
{
    return animator_moving(&session->animator) || session->timeline.playback.playing;
}

double session_patience(const Session *session)
{
    if (session->fresh || preparing_due(session) || animator_moving(&session->animator)) {
        return 0;
    }
    if (session->timeline.playback.playing) {
        return session->timeline.rest;
    }
    const Storage *storage = &session->storage;
    double due = work_running(session->work, storage->saving) ? INFINITY : storage->save_due;
    if (session_puzzle(session)->path) {
        due = fmin(due, storage->watch_due);
    }
    if (session->notice.text && session->notice.kind == NOTICE_NOTE) {
        due = fmin(due, session->notice_ends);
    }
    return fmax(0, due - session->now);
}

void state_changed(Session *session)
{
    session->fresh = true;
    if (session->storage.autosave.path && !isnan(session->now)) {
        session->storage.save_due = fmin(session->storage.save_due, session->now + SAVE_DELAY);
    } else if (session->storage.autosave.path) {
        session->storage.save_due = -INFINITY;
    }
}

void state_position_changed(Session *session)
{
    session->revisions.position++;
    session->editing = false;
    work_drop(session->work, session->checking);
    diagnosis_free(&session->diagnosis);
    if (session->notice.diagnosed) {
        session_dismiss(session);
    }
    state_changed(session);
}

Revisions session_revisions(const Session *session)
{
    return session->revisions;
}

const Puzzle *session_puzzle(const Session *session)
{
    return session->subject->puzzle;
}

Subject *session_retain(Session *session)
{
    return subject_retain(state_whole_subject(session));
}

Subject *state_whole_subject(const Session *session)
{
    return session->subject->base ? session->subject->base : session->subject;
}

const Position *session_position(const Session *session)
{
    return session->history.position;
}

Shown session_shown(const Session *session)
{
    const Animator *animator = &session->animator;
    Shown shown = {.position = animator->position, .turning = animator_moving(animator)};
    if (shown.turning) {
        shown.step = animator->turns[animator->next].step;
        shown.fraction = animator_fraction(animator);
    }
    return shown;
}

Activity session_activity(const Session *session)
{
    const Playback *playback = &session->timeline.playback;
    if (session->editing) {
        return ACTIVITY_EDITING;
    }
    if (session->request.kind == REQUEST_SOLVE || session->request.then_solve ||
        (playback->playing && playback->solves)) {
        return ACTIVITY_SOLVING;
    }
    const bool solved = turning_at_goal(session, session->animator.position) &&
                        turning_at_goal(session, session->history.position);
    return solved ? ACTIVITY_SOLVED : ACTIVITY_SCRAMBLED;
}

char *session_title(const Session *session)
{
    static const char *const WORDS[] = {"solved", "scrambled", "solving", "editing"};
    Text title = {0};
    text_add_printable(&title, session_puzzle(session)->name);
    text_printf(&title, " - %s - Cubesift", WORDS[session_activity(session)]);
    return text_take(&title);
}

const char *session_count(const Session *session)
{
    return session->count;
}

const Position *session_goal(const Session *session)
{
    return session->goal;
}

/* A solution on the timeline, or being sought, answers the old question. */
static void question_changed(Session *session)
{
    turning_interrupt(session);
    session->stopwatch = (Stopwatch){0};
    forget_count(session);
    state_move_on(session);
    state_changed(session);
}

void session_set_goal(Session *session, const Position *goal)
{
    Position *copy = goal ? position_clone(goal) : NULL;
    position_free(session->goal);
    session->goal = copy;
    session->revisions.goal++;
    question_changed(session);
}

const Word *session_moves(const Session *session)
{
    return session->subject->base ? &session->subject->moves : NULL;
}

void session_set_moves(Session *session, const Word *moves)
{
    Subject *old = session->subject;
    session->subject = subject_restrict(old, moves);
    if (session->subject != old) {
        state_end_request(session);
        work_drop_subject(session->work, old);
        session->revisions.solver++;
        preparing_restart(session);
        question_changed(session);
    }
    subject_release(old);
}

bool session_editing(const Session *session)
{
    return session->editing;
}

void session_set_editing(Session *session, bool editing)
{
    if (editing) {
        state_end_request(session);
        session_settle(session);
    }
    session->editing = editing;
    state_changed(session);
}

const Label *session_draft(const Session *session)
{
    return session->draft;
}

void session_set_draft(Session *session, const Label *colours)
{
    const size_t count = session_puzzle(session)->sticker_count;
    Label *copy = colours ? mem_copy(colours, count, sizeof *colours) : NULL;
    free(session->draft);
    session->draft = copy;
    state_changed(session);
}

bool session_busy(const Session *session)
{
    return moving(session) || preparing_due(session) || !work_idle(session->work);
}
