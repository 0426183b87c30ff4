/* One solver serves many threads, with more goals between them than it keeps tables for. */
#include "base/parallel.h"
#include "solve/solver.h"
#include "support/support.h"

enum { GOALS = 12, QUERIES = 72, THREADS = 4 };

typedef struct Shared {
    Solver *solver;
    Position *positions[GOALS];
    bool solved[QUERIES];
} Shared;

static void solve_one(void *context, size_t index, unsigned thread)
{
    (void)thread;
    Shared *shared = context;
    const SolveRequest request = {.start = shared->positions[index * 5 % (GOALS - 1)],
                                  .goal = shared->positions[index / 2 % GOALS],
                                  .method = (Method)(index % 3)};
    Solution solution;
    shared->solved[index] = solver_solve(shared->solver, &request, &solution, NULL, NULL);
    solution_free(&solution);
}

static void goals_come_and_go(void **state)
{
    (void)state;
    Puzzle *puzzle =
        read_puzzle("format 1\nhole 6\nslide U 4 1 | 5 2 | 6 3\nslide L 3 2 1 | 6 5 4\n");
    Shared shared = {.solver = solver_new(puzzle, &(SolverOptions){.no_cache = true})};
    Random random = random_seeded(1);
    for (size_t i = 0; i < GOALS - 1; i++) {
        shared.positions[i] = solver_random_position(shared.solver, &random, NULL, NULL);
    }
    shared.positions[GOALS - 1] = read_position(puzzle, "3 ? 1 ? ? ?");
    parallel_for(QUERIES, THREADS, solve_one, &shared);
    for (size_t i = 0; i < QUERIES; i++) {
        assert_true(shared.solved[i]);
    }
    for (size_t i = 0; i < GOALS; i++) {
        position_free(shared.positions[i]);
    }
    solver_free(shared.solver);
    puzzle_free(puzzle);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(goals_come_and_go)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
