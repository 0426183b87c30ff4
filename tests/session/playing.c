/* Turning, undoing, solving and playback, without a window. */
#include "session/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char SCRAMBLE[] = "R U2 F' D L2 B U' R2 F D' B2 L";

static void play_word(Bench *bench, const char *moves)
{
    Word word = read_moves(session_puzzle(bench->session), moves);
    assert_true(session_play_word(bench->session, NULL, &word));
    word_free(&word);
}

static void paste(Bench *bench, const char *text)
{
    session_paste(bench->session, text, NULL);
    bench_rest(bench);
}

static void a_turn_during_a_turn_waits_for_it(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    const Puzzle *puzzle = session_puzzle(bench.session);
    bench_turn(&bench, "R");
    bench_pass(&bench, 0.05);
    const Shown before = session_shown(bench.session);
    assert_true(before.turning && before.fraction > 0 && before.fraction < 1);

    bench_turn(&bench, "U");
    const Shown after = session_shown(bench.session);
    assert_int_equal(after.step.move, puzzle_find_move(puzzle, "R"));
    assert_true(after.fraction == before.fraction);
    assert_position(puzzle, after.position, "");
    assert_position(puzzle, session_position(bench.session), "R U");
    bench_rest(&bench);
    assert_at(&bench, "R U");
    session_free(bench.session);
}

static void a_long_queue_and_a_long_scramble_are_soon_over(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    bench_turn(&bench, "(R U F)20");
    bench_pass(&bench, 0.5);
    assert_at(&bench, "(R U F)20");

    session_paste(bench.session, "(R U2 F)1001", NULL);
    bench_await(&bench);
    bench_pass(&bench, 0.31);
    assert_true(session_shown(bench.session).turning);
    bench_pass(&bench, 0.69);
    assert_at(&bench, "(R U2 F)1001");
    session_free(bench.session);
}

static void every_kind_of_change_is_undone_and_redone(void **state)
{
    (void)state;
    static const char *const STOPS[] = {"", "R", "F U", "F U D2 R'", "", "U'"};
    Bench bench = bench_new("2x2x2");
    bench_turn(&bench, "R");
    paste(&bench, "F U");
    play_word(&bench, "D2 R'");
    bench_rest(&bench);
    session_reset(bench.session);
    Position *position = read_position(session_puzzle(bench.session), "U'");
    session_set_position(bench.session, position);
    position_free(position);
    for (size_t i = 5; i-- > 0;) {
        session_undo(bench.session);
        bench_rest(&bench);
        assert_at(&bench, STOPS[i]);
    }
    assert_false(session_can_undo(bench.session));
    for (size_t i = 1; i <= 5; i++) {
        session_redo(bench.session);
        bench_rest(&bench);
        assert_at(&bench, STOPS[i]);
    }
    session_undo(bench.session);
    bench_turn(&bench, "B");
    assert_false(session_can_redo(bench.session));
    session_free(bench.session);
}

static void a_turn_during_playback_drops_the_rest(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    play_word(&bench, "R U F D");
    while (session_playback(bench.session)->cursor < 2) {
        bench_pass(&bench, 0.05);
    }
    assert_true(session_shown(bench.session).turning);
    assert_int_equal(session_current_move(bench.session), 1);
    bench_turn(&bench, "L");
    assert_null(session_playback(bench.session));
    bench_rest(&bench);
    assert_at(&bench, "R U L");
    session_free(bench.session);
}

static void stepping_and_seeking_leave_no_layer_half_turned(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    play_word(&bench, "R U F D");
    bench_pass(&bench, 0.1);
    session_seek(bench.session, 3);
    assert_at(&bench, "R U F");
    assert_false(session_playback(bench.session)->playing);

    session_step(bench.session, -1);
    session_step(bench.session, -1);
    assert_int_equal(session_current_move(bench.session), 2);
    session_step(bench.session, 1);
    bench_rest(&bench);
    assert_at(&bench, "R U");
    session_seek(bench.session, 0);
    assert_false(session_can_undo(bench.session));
    session_seek(bench.session, SIZE_MAX);
    assert_at(&bench, "R U F D");

    session_set_speed(bench.session, 8);
    session_play(bench.session);
    assert_at(&bench, "");
    bench_pass(&bench, 0.25);
    assert_at(&bench, "R U F D");
    session_free(bench.session);
}

static void a_solution_plays_column_by_column(void **state)
{
    (void)state;
    Bench bench = bench_new("3x3x3");
    assert_title(&bench, "3x3x3 - solved - Cubesift");
    paste(&bench, SCRAMBLE);
    assert_title(&bench, "3x3x3 - scrambled - Cubesift");
    assert_string_equal(session_count(bench.session), "43252003274489856000");
    session_solve(bench.session);
    assert_title(&bench, "3x3x3 - solving - Cubesift");
    bench_await(&bench);
    bench_pass(&bench, 1);
    assert_title(&bench, "3x3x3 - solving - Cubesift");
    session_pause(bench.session);
    assert_title(&bench, "3x3x3 - scrambled - Cubesift");

    const Playback *playback = session_playback(bench.session);
    assert_int_equal(playback->solution.stage_count, 18);
    assert_int_equal(playback->stage_ends[17], playback->solution.word.length);
    for (size_t stage = 1; stage < 18; stage++) {
        assert_true(playback->stage_ends[stage - 1] <= playback->stage_ends[stage]);
    }
    session_play(bench.session);
    bench_rest(&bench);
    assert_at(&bench, "");
    assert_title(&bench, "3x3x3 - solved - Cubesift");
    session_undo(bench.session);
    bench_rest(&bench);
    assert_at(&bench, SCRAMBLE);
    session_free(bench.session);
}

static void a_move_merged_from_two_stages_belongs_to_the_first(void **state)
{
    (void)state;
    static const char *const STAGES[] = {"R U", "U F", "", "F' D"};
    Puzzle *puzzle = load_puzzle("3x3x3");
    Position *start = position_new(puzzle);
    Solution solution = {.word = read_moves(puzzle, "R U2 D")};
    for (Point i = 0; i < 4; i++) {
        Word word = read_moves(puzzle, STAGES[i]);
        solution_add_stage(&solution, &i, 1, &word);
        word_free(&word);
    }
    Playback playback;
    playback_init(&playback, puzzle, start, &solution);
    assert_int_equal(playback.stage_ends[0], 2);
    assert_int_equal(playback_stage_of(&playback, 1), 0);
    assert_int_equal(playback_stage_of(&playback, 2), 3);
    assert_int_equal(playback_stage_of(&playback, 3), 4);
    playback_free(&playback);
    position_free(start);
    puzzle_free(puzzle);
}

static void solve_pressed_before_the_scramble_arrives_solves_it(void **state)
{
    (void)state;
    Bench bench = bench_new("pyraminx");
    session_scramble(bench.session);
    assert_true(session_waiting(bench.session));
    session_solve(bench.session);
    bench_await(&bench);
    const Playback *playback = session_playback(bench.session);
    assert_non_null(playback);
    assert_false(position_is_solved(session_puzzle(bench.session), playback->start));
    bench_rest(&bench);
    assert_int_equal(session_activity(bench.session), ACTIVITY_SOLVED);
    session_free(bench.session);
}

static void someone_who_follows_along_is_waited_for(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    session_set_following(bench.session, true);
    bench_turn(&bench, "R U");
    session_solve(bench.session);
    bench_rest(&bench);
    assert_int_equal(session_playback(bench.session)->solution.length, 2);
    assert_at(&bench, "R U");
    session_free(bench.session);
}

static void shorten_ends_at_a_proven_answer(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    paste(&bench, "R U F' R2 U' F R' U2 F2 R U' F' R U2 R' F");
    session_solve(bench.session);
    bench_rest(&bench);
    const size_t before = session_playback(bench.session)->solution.length;
    assert_true(session_can_shorten(bench.session));
    session_set_method(bench.session, METHOD_OPTIMAL);
    session_shorten(bench.session);
    bench_rest(&bench);
    const Playback *playback = session_playback(bench.session);
    assert_true(playback->solution.optimal && playback->solution.length <= before);
    assert_true(playback->solution.length <= 11); /* God's number for the 2x2x2 */
    assert_false(session_can_shorten(bench.session));
    session_seek(bench.session, SIZE_MAX);
    assert_int_equal(session_activity(bench.session), ACTIVITY_SOLVED);
    session_free(bench.session);
}

static void hints_make_one_move_each_and_reach_the_goal(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    paste(&bench, "R U F");
    for (size_t hint = 1; hint <= 3; hint++) {
        assert_int_equal(session_activity(bench.session), ACTIVITY_SCRAMBLED);
        session_hint(bench.session);
        bench_rest(&bench);
        assert_null(session_playback(bench.session));
        assert_int_equal(session_timer(bench.session).moves, hint);
    }
    assert_int_equal(session_activity(bench.session), ACTIVITY_SOLVED);
    assert_notice(&bench, NOTICE_NOTE, "hints");
    session_free(bench.session);
}

static void the_timer_runs_from_the_first_turn_until_solved(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    paste(&bench, "R U");
    bench_turn(&bench, "y y'");
    bench_pass(&bench, 15);
    assert_int_equal(session_timer(bench.session).state, TIMER_READY);
    bench_turn(&bench, "U'");
    bench_pass(&bench, 2.5);
    assert_int_equal(session_timer(bench.session).state, TIMER_RUNNING);
    bench_turn(&bench, "L'"); /* solved, though held another way */
    bench_pass(&bench, 9);
    const Timer timer = session_timer(bench.session);
    assert_int_equal(timer.state, TIMER_STOPPED);
    assert_true(fabs(timer.seconds - 2.5) < 1e-9);
    assert_int_equal(timer.moves, 2);

    /* Undoing the scramble is no solve. */
    session_reset(bench.session);
    paste(&bench, "R U");
    bench_turn(&bench, "F");
    session_undo(bench.session);
    assert_int_equal(session_timer(bench.session).state, TIMER_RUNNING);
    session_undo(bench.session);
    assert_int_equal(session_timer(bench.session).state, TIMER_OFF);
    session_free(bench.session);
}

static void bad_text_changes_nothing_and_an_impossible_state_is_explained(void **state)
{
    (void)state;
    static const char TWISTED[] = "UDLBUFFULBDBURRUDURLULFBDFRLUBFDBBLFFRDFLBRLFDRLUBRRDD";
    Bench bench = bench_new("3x3x3");
    bench_turn(&bench, "F");
    paste(&bench, "R U Q2");
    assert_notice(&bench, NOTICE_PROBLEM, "column 5");
    assert_at(&bench, "F");

    paste(&bench, TWISTED);
    assert_notice(&bench, NOTICE_PROBLEM, "twist");
    assert_at(&bench, TWISTED);
    bench_turn(&bench, "U");
    assert_null(session_diagnosis(bench.session));
    assert_null(session_notice(bench.session));
    session_solve(bench.session);
    bench_rest(&bench);
    assert_contains(session_diagnosis(bench.session)->reason, "twist");
    assert_null(session_playback(bench.session));
    session_free(bench.session);
}

static void a_problem_outlasts_the_moves_of_a_playback(void **state)
{
    (void)state;
    Bench bench = bench_new("2x2x2");
    play_word(&bench, "R U F D");
    session_open(bench.session, "no such puzzle");
    bench_await(&bench);
    bench_rest(&bench);
    assert_notice(&bench, NOTICE_PROBLEM, "no such puzzle");
    assert_at(&bench, "R U F D");
    session_free(bench.session);
}

static void the_goal_and_the_allowed_moves_are_obeyed(void **state)
{
    (void)state;
    Bench bench = bench_new("3x3x3");
    const Puzzle *puzzle = session_puzzle(bench.session);
    Word moves = read_moves(puzzle, "R U");
    session_set_moves(bench.session, &moves);
    bench_turn(&bench, "F");
    session_solve(bench.session);
    bench_rest(&bench);
    assert_string_equal(session_count(bench.session), "73483200");
    assert_int_equal(session_notice(bench.session)->kind, NOTICE_PROBLEM);
    assert_null(session_diagnosis(bench.session));

    Position *goal = read_position(puzzle, "F R U'");
    session_set_goal(bench.session, goal);
    session_solve(bench.session);
    bench_rest(&bench);
    assert_at(&bench, "F R U'");
    position_free(goal);
    word_free(&moves);
    session_free(bench.session);
}

static void a_blocked_move_is_refused(void **state)
{
    (void)state;
    Bench bench = bench_new("8-puzzle");
    const Puzzle *puzzle = session_puzzle(bench.session);
    size_t refused = 0;
    for (uint32_t move = 0; move < puzzle->generators->count; move++) {
        if (session_turn(bench.session, (Step){move, 1})) {
            session_undo(bench.session);
        } else {
            assert_notice(&bench, NOTICE_NOTE, "blocked");
            refused++;
        }
    }
    assert_int_equal(refused, 2); /* the hole is in a corner */
    assert_int_equal(session_revisions(bench.session).refusals, 2);
    bench_rest(&bench);
    assert_at(&bench, "");
    session_free(bench.session);
}

static void at_rest_there_is_nothing_to_draw(void **state)
{
    (void)state;
    Bench bench = bench_new("c f 0");
    bench_turn(&bench, "R");
    assert_true(session_patience(bench.session) == 0);
    bench_rest(&bench);
    bench_pass(&bench, 0);
    assert_true(isinf(session_patience(bench.session)));
    assert_false(session_update(bench.session, bench.now + 60));
    session_free(bench.session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_turn_during_a_turn_waits_for_it),
        cmocka_unit_test(a_long_queue_and_a_long_scramble_are_soon_over),
        cmocka_unit_test(every_kind_of_change_is_undone_and_redone),
        cmocka_unit_test(a_turn_during_playback_drops_the_rest),
        cmocka_unit_test(stepping_and_seeking_leave_no_layer_half_turned),
        cmocka_unit_test(a_solution_plays_column_by_column),
        cmocka_unit_test(a_move_merged_from_two_stages_belongs_to_the_first),
        cmocka_unit_test(solve_pressed_before_the_scramble_arrives_solves_it),
        cmocka_unit_test(someone_who_follows_along_is_waited_for),
        cmocka_unit_test(shorten_ends_at_a_proven_answer),
        cmocka_unit_test(hints_make_one_move_each_and_reach_the_goal),
        cmocka_unit_test(the_timer_runs_from_the_first_turn_until_solved),
        cmocka_unit_test(bad_text_changes_nothing_and_an_impossible_state_is_explained),
        cmocka_unit_test(a_problem_outlasts_the_moves_of_a_playback),
        cmocka_unit_test(the_goal_and_the_allowed_moves_are_obeyed),
        cmocka_unit_test(a_blocked_move_is_refused),
        cmocka_unit_test(at_rest_there_is_nothing_to_draw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
