/* Work that nobody has asked for yet: the count of positions, and the solver's tables. */
#include "session/state.h"

#include "base/memory.h"

#include <stdlib.h>
#include <sys/resource.h>

const char PREPARING_TITLE[] = "Preparing tables";

typedef struct Count {
    Session *session;
    Position *goal;
    char *digits;
} Count;

static bool run_count(void *data, const Puzzle *puzzle, Solver *solver, Job *job, Error *error)
{
    (void)puzzle;
    Count *count = data;
    mpz_t number;
    mpz_init(number);
    const bool ok = solver_positions(solver, count->goal, number, job, error);
    if (ok) {
        count->digits = mpz_get_str(NULL, 10, number);
    }
    mpz_clear(number);
    return ok;
}

static void finish_count(void *data, const Error *error)
{
    (void)error;
    Count *count = data;
    count->session->count = count->digits;
    count->digits = NULL;
}

static void release_count(void *data)
{
    Count *count = data;
    position_free(count->goal);
    free(count->digits);
    free(count);
}

/* Tables are built on every core, and turns would stutter meanwhile. On Linux a priority belongs to
 * one thread and those that it starts; elsewhere it would slow the window too. */
static void yield_to_the_window(void)
{
#ifdef __linux__
    enum { NICENESS = 5 };
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
#endif
}

static bool run_preparation(void *data, const Puzzle *puzzle, Solver *solver, Job *job,
                            Error *error)
{
    (void)puzzle;
    yield_to_the_window();
    return solver_prepare(solver, *(const Method *)data, job, error);
}

void preparing_restart(Session *session)
{
    word_free(&session->deck.word);
    session->deck = (Deck){0};
    session->scramble_due = session->prepare_due = true;
}

/* The full tables wait for the first scramble, and for whatever else the user is waiting for. */
static bool tables_due(const Session *session)
{
    return session->prepare_due && !session_waiting(session) &&
           !work_running(session->work, session->deck.task);
}

bool preparing_due(const Session *session)
{
    return session->count_due || session->scramble_due || tables_due(session);
}

/* A failure here is left untold, since it comes again when it matters. */
void preparing_update(Session *session)
{
    if (session->count_due) {
        Count *count = mem_alloc(1, sizeof *count);
        count->session = session;
        count->goal = session->goal ? position_clone(session->goal) : NULL;
        session->counting = session_start_task(
            session, &(TaskSpec){NULL, count, run_count, finish_count, release_count});
    }
    if (session->scramble_due) {
        scrambling_begin(session);
    }
    session->count_due = session->scramble_due = false;
    if (!tables_due(session)) {
        return;
    }
    session->prepare_due = false;
    work_drop(session->work, session->preparing);

    /* The optimal search's tables can be large, and are built only when it is used. */
    if (session->method != METHOD_OPTIMAL) {
        Method *method = mem_copy(&session->method, 1, sizeof *method);
        session->preparing = session_start_task(
            session, &(TaskSpec){PREPARING_TITLE, method, run_preparation, NULL, free});
    }
}
