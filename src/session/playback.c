#include "session/playback.h"

#include "base/memory.h"
#include "puzzle/rules/rules.h"

#include <stdlib.h>

/* Merging can cancel moves of earlier stages, so a stage ends no later than the next one. */
static size_t *find_stage_ends(const Puzzle *puzzle, const Solution *solution)
{
    size_t *ends = mem_alloc(solution->stage_count, sizeof *ends);
    Word joined = {0};
    for (size_t stage = 0; stage < solution->stage_count; stage++) {
        const Word *word = &solution->stages[stage].word;
        for (size_t i = 0; i < word->length; i++) {
            if (puzzle->rules) {
                rules_append(puzzle, &joined, word->steps[i]);
            } else if (word->steps[i].move < puzzle->generators->count) {
                generators_append(puzzle->generators, &joined, word->steps[i]);
            } else {
                word_push(&joined, word->steps[i]);
            }
        }
        ends[stage] = joined.length;
    }
    word_free(&joined);

    size_t limit = solution->word.length;
    for (size_t stage = solution->stage_count; stage-- > 0;) {
        if (ends[stage] > limit || stage + 1 == solution->stage_count) {
            ends[stage] = limit;
        }
        limit = ends[stage];
    }
    return ends;
}

void playback_init(Playback *playback, const Puzzle *puzzle, const Position *start,
                   Solution *solution)
{
    *playback = (Playback){.start = position_clone(start),
                           .solution = *solution,
                           .stage_ends = find_stage_ends(puzzle, solution)};
    *solution = (Solution){0};
}

void playback_free(Playback *playback)
{
    position_free(playback->start);
    solution_free(&playback->solution);
    free(playback->stage_ends);
    *playback = (Playback){0};
}

size_t playback_stage_of(const Playback *playback, size_t index)
{
    size_t stage = 0;
    while (stage < playback->solution.stage_count && playback->stage_ends[stage] <= index) {
        stage++;
    }
    return stage;
}
