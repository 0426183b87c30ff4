/* Solve, Shorten and Hint: the requests for a solution. */
#include "session/state.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Shorten searches in rounds that double in length, and shows each gain when its round ends. */
static const double FIRST_ROUND_SECONDS = 0.5;
static const double LONGEST_ROUND_SECONDS = 32;

/* The solver is given a position, and nothing of how it came about. */
typedef struct Search {
    Session *session;
    Position *start, *goal;
    SolveRequest request;
    Solution solution;
    Diagnosis diagnosis;
    Subject
        *whole; /* with all generators, to tell an impossible position from a goal out of reach */
} Search;

static bool run_search(void *data, const Puzzle *puzzle, Solver *solver, Job *job, Error *error)
{
    Search *search = data;
    if (solver_solve(solver, &search->request, &search->solution, job, error)) {
        return true;
    }
    if (error->kind == ERROR_UNSOLVABLE) {
        entering_diagnose(puzzle, search->whole->solver, search->start, NULL, &search->diagnosis,
                          job);
    }
    return false;
}

static void release_search(void *data)
{
    Search *search = data;
    position_free(search->start);
    position_free(search->goal);
    solution_free(&search->solution);
    diagnosis_free(&search->diagnosis);
    subject_release(search->whole);
    free(search);
}

typedef struct SearchKind {
    RequestKind request;
    const char *title;
    void (*finish)(void *data, const Error *error);
} SearchKind;

static void start_search(Session *session, SearchKind kind, Method method, double seconds)
{
    Search *search = mem_alloc(1, sizeof *search);
    search->session = session;
    search->start = position_clone(session->history.position);
    search->goal = session->goal ? position_clone(session->goal) : NULL;
    search->whole = session_retain(session);
    search->request = (SolveRequest){.start = search->start,
                                     .goal = search->goal,
                                     .method = method,
                                     .seconds = seconds,
                                     .seed = random_next(&session->random)};
    state_start_request(session, kind.request,
                        &(TaskSpec){kind.title, search, run_search, kind.finish, release_search});
}

/* Ends the request, and says so if it gave no moves to make. */
static bool found_moves(Search *search, const Error *error)
{
    Session *session = search->session;
    state_end_request(session);
    if (search->diagnosis.reason) {
        entering_explain(session, &search->diagnosis);
    } else if (error) {
        state_report(session, error);
    } else if (search->solution.word.length == 0) {
        session_notify(session, NOTICE_NOTE, "%s",
                       session->goal ? "It is at the goal already."
                                     : "It is solved already. Scramble it, or turn it yourself.");
    }
    return !error && search->solution.word.length > 0;
}

static void finish_solve(void *data, const Error *error)
{
    Search *search = data;
    Session *session = search->session;
    if (found_moves(search, error)) {
        timeline_load(session, &search->solution, true);
        if (!session->timeline.following) {
            session_play(session);
        }
    }
}

void session_solve(Session *session)
{
    const RequestKind pending = session->request.kind;
    session->editing = false;
    if (pending != REQUEST_NONE && pending < REQUEST_SOLVE) {
        session->request.then_solve = true;
        session->fresh = true;
        return;
    }
    session_pause(session);
    start_search(session, (SearchKind){REQUEST_SOLVE, "Solving", finish_solve}, session->method,
                 -1);
}

static void start_round(Session *session, double seconds);

static void finish_round(void *data, const Error *error)
{
    Search *search = data;
    Session *session = search->session;
    const Request request = state_end_request(session);
    Solution *best = &session->timeline.playback.solution;
    if (error) {
        state_report(session, error);
    } else if (search->solution.length < best->length && search->solution.length > 0) {
        timeline_load(session, &search->solution, true);
    } else if (search->solution.optimal) {
        best->optimal = true;
    }
    if (best->optimal) {
        session_notify(session, NOTICE_NOTE, "Proven: no solution is shorter.");
    } else if (!error && !request.stopping) {
        start_round(session, fmin(2 * search->request.seconds, LONGEST_ROUND_SECONDS));
    }
    if (request.then_play) {
        session_play(session);
    }
}

static void start_round(Session *session, double seconds)
{
    const SearchKind kind = {REQUEST_SHORTEN, "Shortening", finish_round};
    start_search(session, kind, session->method, seconds);
}

bool session_can_shorten(const Session *session)
{
    const Playback *playback = session_playback(session);
    return playback && playback->solves && !playback->solution.optimal;
}

bool session_shortening(const Session *session)
{
    return session->request.kind == REQUEST_SHORTEN;
}

void session_shorten(Session *session)
{
    if (session_can_shorten(session)) {
        session_seek(session, 0);
        start_round(session, session->method == METHOD_OPTIMAL ? -1 : FIRST_ROUND_SECONDS);
    }
}

static void follow_plan(Session *session)
{
    Plan *plan = &session->plan;
    const Step step = plan->word.steps[plan->next++];
    session->stopwatch.timer.hints++;
    turning_make(session, step, timeline_turn_seconds(session, step));
    plan->revision = session->revisions.position;
}

static void finish_hint(void *data, const Error *error)
{
    Search *search = data;
    Session *session = search->session;
    if (found_moves(search, error)) {
        word_free(&session->plan.word);
        session->plan = (Plan){.word = word_clone(&search->solution.word)};
        follow_plan(session);
    }
}

void session_hint(Session *session)
{
    const Playback *playback = session_playback(session);
    const Plan *plan = &session->plan;
    if (session->request.kind != REQUEST_NONE) {
        return;
    }
    if (playback && playback->solves && playback->cursor < playback->solution.word.length) {
        session_step(session, 1);
    } else if (plan->next < plan->word.length && plan->revision == session->revisions.position) {
        follow_plan(session);
    } else {
        session_pause(session);
        start_search(session, (SearchKind){REQUEST_HINT, "Finding a hint", finish_hint},
                     METHOD_SHORT, -1);
    }
}

Method session_method(const Session *session)
{
    return session->method;
}

void session_set_method(Session *session, Method method)
{
    if (method != session->method) {
        session->method = method;
        session->prepare_due = true;
    }
}
