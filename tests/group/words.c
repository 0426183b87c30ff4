#include "group/alphabet.h"
#include "group/samples.h"
#include "support/support.h"

static void assert_nothing_merges(const Generators *generators, const Word *word)
{
    for (size_t i = 0; i < word->length; i++) {
        const Step step = word->steps[i];
        assert_true(step.power % (int32_t)generators->orders[step.move] != 0);
        for (size_t j = i + 1; j < word->length; j++) {
            assert_int_not_equal(word->steps[j].move, step.move);
            if (!perm_commutes(generators->perms[step.move],
                               generators->perms[word->steps[j].move])) {
                break;
            }
        }
    }
}

static void merging_and_inverting_keep_the_meaning(void **state)
{
    Random random = random_seeded(7);
    for (int round = 0; round < 500; round++) {
        Generators *generators = round % 5 ? sample_generators(&random, 12) : sample_cube();
        Perm *expected = perm_new(generators->degree);
        Perm *found = perm_new(generators->degree);
        Word word = {0};
        for (int i = 0; i < 30; i++) {
            const Step step = {random_below(&random, generators->count),
                               (int32_t)random_below(&random, 7)};
            word_push(&word, step);
            for (int k = 0; k < step.power; k++) {
                perm_multiply(expected, expected, generators->perms[step.move]);
            }
        }
        generators_merge(generators, &word);
        generators_evaluate(generators, &word, found);
        assert_true(perm_equal(found, expected));
        assert_nothing_merges(generators, &word);
        word_invert(&word);
        generators_evaluate(generators, &word, found);
        perm_multiply(found, found, expected);
        assert_true(perm_is_identity(found));
        word_free(&word);
        perm_free(expected);
        perm_free(found);
        generators_free(generators);
    }
}

static void the_cube_has_eighteen_face_turns_and_twelve_quarter_turns(void **state)
{
    Generators *cube = sample_cube();
    Perm *product = perm_new(54);
    for (Metric metric = METRIC_FACE; metric <= METRIC_QUARTER; metric++) {
        Alphabet *alphabet = alphabet_new(cube, metric);
        assert_int_equal(alphabet->count, metric == METRIC_FACE ? 18 : 12);
        assert_true(alphabet->complete);
        for (size_t i = 0; i < alphabet->count; i++) {
            const Letter *letter = &alphabet->letters[i];
            perm_multiply(product, letter->perm, alphabet->letters[letter->inverse].perm);
            assert_true(perm_is_identity(product));
        }
        alphabet_free(alphabet);
    }
    Step steps[] = {{0, 2}, {1, -1}, {2, 3}};
    assert_int_equal(generators_cost(cube, METRIC_QUARTER, &(Word){steps, 3, 3}), 4);
    perm_free(product);
    generators_free(cube);
}

static void cycles_are_written_from_one(void **state)
{
    Perm *perm = sample_cycles(7, (int[]){1, 4, 2, 3, 0, 5, 6, -1});
    Text text = {0};
    perm_write_cycles(perm, " ", &text);
    assert_string_equal(text_get(&text), "(1 4 2 3)(5 6)");
    assert_int_equal(perm_small_order(perm), 4);
    text_free(&text);
    perm_free(perm);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(merging_and_inverting_keep_the_meaning),
        cmocka_unit_test(the_cube_has_eighteen_face_turns_and_twelve_quarter_turns),
        cmocka_unit_test(cycles_are_written_from_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
