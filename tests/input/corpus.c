/* Replays the fuzzer's corpus, whole and cut short. A broken promise aborts. */
#include "base/file.h"
#include "input/fuzz/targets.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SAMPLE = 4096, CUTS = 40 };

/* A sample must be accepted, unless its name begins with "bad-". */
static void replay(size_t target, FuzzPuzzles *puzzles, const char *folder, const char *name)
{
    char *path = text_format("%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    uint8_t bytes[LONGEST_SAMPLE];
    const size_t length = fread(bytes, 1, sizeof bytes, file);
    assert_int_equal(fclose(file), 0);
    const bool good = strncmp(name, "bad-", 4) != 0;
    if (fuzz_run(target, puzzles, bytes, length) != good) {
        fail_msg("%s was %s", path, good ? "refused" : "accepted");
    }
    for (size_t cut = 1; cut < length; cut += 1 + length / CUTS) {
        fuzz_run(target, puzzles, bytes, cut);
    }
    free(path);
}

static void the_corpus_replays(void **state)
{
    (void)state;
    FuzzPuzzles puzzles = {0};
    for (size_t target = 0; target < FUZZ_TARGETS; target++) {
        char *folder = text_format("%s/input/fuzz/corpus/%s", getenv("CUBESIFT_TESTS"),
                                   fuzz_target_name(target));
        FileList files = file_list(folder, NULL);
        assert_true(files.count > 0);
        for (size_t i = 0; i < files.count; i++) {
            replay(target, &puzzles, folder, files.names[i]);
        }
        file_list_free(&files);
        free(folder);
    }
    fuzz_puzzles_free(&puzzles);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_corpus_replays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
