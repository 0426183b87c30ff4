/* libFuzzer's entry. $CUBESIFT_FUZZ_TARGET names the target. */
#include "input/fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    static FuzzPuzzles puzzles;
    const char *name = getenv("CUBESIFT_FUZZ_TARGET");
    for (size_t target = 0; name && target < FUZZ_TARGETS; target++) {
        if (strcmp(name, fuzz_target_name(target)) == 0) {
            fuzz_run(target, &puzzles, bytes, length);
            return 0;
        }
    }
    (void)fputs("set CUBESIFT_FUZZ_TARGET to the name of a folder of the corpus\n", stderr);
    _Exit(2);
}
