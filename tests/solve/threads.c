/* One solver used from several threads at once, for the thread sanitizer to watch. */
#include "base/parallel.h"
#include "solve/solver.h"
#include "support/support.h"

#include <math.h>

enum { CALLERS = 4 };

typedef struct Crowd {
    const Puzzle *puzzle;
    Solver *solver;
    Method method;
    bool solved[CALLERS];
    ErrorKind failure[CALLERS];
} Crowd;

static void cancel_at_once(void *job, const Progress *progress)
{
    job_cancel(job);
}

/* The first caller is cancelled at its first report, perhaps while it builds what the rest need. */
static void call(void *context, size_t index, unsigned thread)
{
    Crowd *crowd = context;
    Job job = {.report = index == 0 ? cancel_at_once : NULL, .context = &job};
    Random random = random_seeded(index);
    Position *position = solver_random_position(crowd->solver, &random, NULL, NULL);
    const SolveRequest request = {.start = position,
                                  .method = crowd->method,
                                  .threads = 2,
                                  .seconds = crowd->method == METHOD_OPTIMAL ? INFINITY : 0.01};
    Solution solution;
    Error error = {0};
    if (solver_solve(crowd->solver, &request, &solution, &job, &error)) {
        position_play(crowd->puzzle, position, &solution.word, NULL);
        crowd->solved[index] = position_is_solved(crowd->puzzle, position);
    }
    crowd->failure[index] = error.kind;
    solution_free(&solution);
    position_free(position);
}

static void callers_share_a_solver_and_one_cancel_spares_the_rest(void **state)
{
    const struct {
        const char *puzzle;
        Method method;
    } cases[] = {
        {"pyraminx", METHOD_TABLE}, {"2x2x3", METHOD_OPTIMAL},  {"3x3x3", METHOD_SHORT},
        {"topspin", METHOD_SHORT},  {"8-puzzle", METHOD_TABLE},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        Puzzle *puzzle = load_puzzle(cases[i].puzzle);
        Crowd crowd = {.puzzle = puzzle,
                       .method = cases[i].method,
                       .solver =
                           solver_new(puzzle, &(SolverOptions){.threads = 2, .no_cache = true})};
        parallel_for(CALLERS, CALLERS, call, &crowd);
        assert_true(crowd.solved[0] || crowd.failure[0] == ERROR_CANCELLED);
        for (size_t caller = 1; caller < CALLERS; caller++) {
            assert_true(crowd.solved[caller]);
        }
        solver_free(crowd.solver);
        puzzle_free(puzzle);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(callers_share_a_solver_and_one_cancel_spares_the_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
