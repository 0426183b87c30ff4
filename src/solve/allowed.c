#include "solve/allowed.h"

#include "base/memory.h"

#include <stdlib.h>

Word allowed_steps(const Puzzle *puzzle, const Word *chosen)
{
    Word moves = {0};
    for (uint32_t move = 0; !chosen && move < puzzle->generators->count; move++) {
        word_push(&moves, (Step){move, 1});
    }
    for (size_t i = 0; chosen && i < chosen->length; i++) {
        Step step = chosen->steps[i];
        step.power = abs(word_reduce_power(step.power, puzzle->moves[step.move].order));
        bool needed = step.power != 0;
        for (size_t j = 0; j < moves.length; j++) {
            needed &= moves.steps[j].move != step.move || moves.steps[j].power != step.power;
        }
        if (needed) {
            word_push(&moves, step);
        }
    }
    return moves;
}

static uint32_t quarter_turns(const Puzzle *puzzle, Step step)
{
    const Generators *generators = puzzle->generators;
    const int32_t power = word_reduce_power(step.power, puzzle->moves[step.move].order);
    return (uint32_t)abs(power) *
           (step.move < generators->count ? generators->weights[step.move] : 1);
}

Generators *allowed_generators(const Puzzle *puzzle, const Word *moves)
{
    Perm **perms = mem_alloc(moves->length, sizeof(Perm *));
    for (size_t i = 0; i < moves->length; i++) {
        perms[i] = perm_new(puzzle->sticker_count);
        perm_power(perms[i], puzzle->moves[moves->steps[i].move].perm, moves->steps[i].power);
    }
    Generators *generators =
        generators_new(puzzle->sticker_count, (const Perm *const *)perms, moves->length);
    for (size_t i = 0; i < moves->length; i++) {
        generators->weights[i] = quarter_turns(puzzle, moves->steps[i]);
        perm_free(perms[i]);
    }
    free(perms);
    return generators;
}

size_t allowed_length(const Puzzle *puzzle, Metric metric, const Word *word)
{
    size_t length = 0;
    for (size_t i = 0; i < word->length; i++) {
        length += metric == METRIC_FACE ? 1 : quarter_turns(puzzle, word->steps[i]);
    }
    return length;
}
