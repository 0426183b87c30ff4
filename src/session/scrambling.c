/* Scrambles. The first is made before it is asked for, since it waits for tables. */
#include "session/state.h"

#include "base/memory.h"

#include <stdlib.h>

typedef struct Scramble {
    Session *session;
    Random random;
    Word word;
} Scramble;

static bool run_scramble(void *data, const Puzzle *puzzle, Solver *solver, Job *job, Error *error)
{
    (void)puzzle;
    Scramble *scramble = data;
    return solver_scramble(solver, &scramble->random, &scramble->word, job, error);
}

static void deal(Session *session)
{
    Word word = session->deck.word;
    session->deck = (Deck){0};
    const Request request = state_end_request(session);
    turning_scramble(session, &word);
    session->scramble = word;
    session->revisions.scrambles++;
    if (request.then_solve) {
        session_solve(session);
    }
}

static void finish_scramble(void *data, const Error *error)
{
    Scramble *scramble = data;
    Session *session = scramble->session;
    const bool wanted = session->request.kind == REQUEST_SCRAMBLE;
    if (!error) {
        session->deck = (Deck){.word = word_clone(&scramble->word), .ready = true};
    }
    if (wanted && error) {
        state_end_request(session);
        state_report(session, error);
    } else if (wanted) {
        deal(session);
    }
}

static void release_scramble(void *data)
{
    Scramble *scramble = data;
    word_free(&scramble->word);
    free(scramble);
}

void scrambling_begin(Session *session)
{
    if (session->deck.ready || work_running(session->work, session->deck.task)) {
        return;
    }
    Scramble *scramble = mem_alloc(1, sizeof *scramble);
    scramble->session = session;
    scramble->random = random_seeded(random_next(&session->random));
    session->deck.task =
        session_start_task(session, &(TaskSpec){PREPARING_TITLE, scramble, run_scramble,
                                                finish_scramble, release_scramble});
}

const Word *session_last_scramble(const Session *session)
{
    return session->scramble.length > 0 ? &session->scramble : NULL;
}

void session_scramble(Session *session)
{
    session_pause(session);
    session->request.then_solve = false;
    if (session->deck.ready) {
        deal(session);
    } else if (session->request.kind != REQUEST_SCRAMBLE) {
        state_end_request(session);
        scrambling_begin(session);
        session->request = (Request){.kind = REQUEST_SCRAMBLE, .task = session->deck.task};
    }
}
