/* Work that nobody has asked for yet: the count of positions, and the solver's tables. */
#include "session/state.h"

#include "base/memory.h"

#include <stdlib.h>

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

typedef struct Preparation {
    Session *session;
    Method method;
    TaskId count;
} Preparation;

/* A first scramble builds the tables that make the user's own one prompt. The optimal search's
 * tables can be large, and wait until it is asked for. */
static bool run_preparation(void *data, const Puzzle *puzzle, Solver *solver, Job *job,
                            Error *error)
{
    (void)puzzle;
    const Preparation *preparation = data;
    Random random = random_seeded(0);
    Word word = {0};
    const bool ok = solver_scramble(solver, &random, &word, job, error);
    word_free(&word);
    return ok && (preparation->method == METHOD_OPTIMAL ||
                  solver_prepare(solver, preparation->method, job, error));
}

/* Cancel is meant to bring quiet, so it stops the count too. A failure is told when it matters. */
static void finish_preparation(void *data, const Error *error)
{
    const Preparation *preparation = data;
    if (error && error->kind == ERROR_CANCELLED) {
        work_drop(preparation->session->work, preparation->count);
    }
}

void preparing_update(Session *session)
{
    if (session->count_due) {
        Count *count = mem_alloc(1, sizeof *count);
        count->session = session;
        count->goal = session->goal ? position_clone(session->goal) : NULL;
        session->counting = session_start_task(
            session, &(TaskSpec){NULL, count, run_count, finish_count, release_count});
    }
    if (session->prepare_due) {
        const Preparation preparation = {session, session->method, session->counting};
        work_drop(session->work, session->preparing);
        session->preparing = session_start_task(
            session, &(TaskSpec){"Preparing tables", mem_copy(&preparation, 1, sizeof preparation),
                                 run_preparation, finish_preparation, free});
    }
    session->count_due = session->prepare_due = false;
}
