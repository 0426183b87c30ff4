#include "solve/table/route.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* What a sift reckons that each piece out of place will cost, and the most that chance adds. */
enum { PIECE_SCORE = MOVE_SCORE, CHANCE_SCORE = 3 * MOVE_SCORE };

Leg *route_new(const Pools *pools)
{
    return mem_alloc(pools->blueprint->lineup->column_count + 1, sizeof(Leg));
}

Word route_word(const Pools *pools, const Leg *route)
{
    Word sides[2] = {{0}};
    for (size_t column = 0; column < pools->blueprint->lineup->column_count; column++) {
        const Spelling spelling = pools_spelling(pools, route[column].word);
        speller_join(&pools->speller, &sides[route[column].inverted], spelling.steps,
                     spelling.length);
    }
    word_invert(&sides[1]);
    for (size_t i = 0; i < sides[1].length; i++) {
        generators_append(pools->speller.generators, &sides[0], sides[1].steps[i]);
    }
    word_free(&sides[1]);
    return sides[0];
}

void route_add_stages(const Pools *pools, const Leg *route, Solution *solution)
{
    const Lineup *lineup = pools->blueprint->lineup;
    for (size_t column = 0; column < lineup->column_count; column++) {
        /* Loose words can move a piece that the exact table leaves no choice. Such a word joins the
         * stage before it. */
        if (pools->blueprint->sizes[column] > 1) {
            solution_add_stage(solution, &lineup->pivots[column], 1, &(Word){0});
        }
        const Spelling spelling = pools_spelling(pools, route[column].word);
        speller_join(&pools->speller, &solution->stages[solution->stage_count - 1].word,
                     spelling.steps, spelling.length);
    }
}

static uint32_t choose_word(const Pools *pools, const PoolBox *box, const Cells *rest, Cells *next,
                            Random *random)
{
    const Lineup *lineup = pools->blueprint->lineup;
    uint32_t best = box->first_word;
    int64_t best_score = INT64_MAX;
    for (uint32_t word = box->first_word; word < box->first_word + box->word_count; word++) {
        lineup->shuffles.gather(&lineup->frame, next, rest, pools_cells(pools, word));
        const int64_t score = pools_score(pools, pools->words[word].cost) +
                              PIECE_SCORE * lineup->shuffles.survey(&lineup->frame, next).moved +
                              (random ? random_below(random, CHANCE_SCORE) : 0);
        if (score < best_score) {
            best = word;
            best_score = score;
        }
    }
    return best;
}

bool route_sift(const Pools *pools, const Start *start, Random *random, Leg *route)
{
    const Lineup *lineup = pools->blueprint->lineup;
    const size_t bytes = lineup->frame.bytes;
    Cells *rest = lineup_cells(lineup, 3); /* at each place, where its sticker belongs */
    Cells *position = rest + bytes;
    Cells *next = position + bytes;
    lineup_member(lineup, start->member, next);
    lineup_invert(lineup, next, rest);
    lineup_position(lineup, start->classes, position);
    memset(route, 0, lineup->column_count * sizeof *route);
    bool solved = memcmp(position, lineup->goal, bytes) == 0;
    for (size_t column = 0; column < lineup->column_count && !solved; column++) {
        const size_t block = lineup_block(lineup, lineup->pivot_place[column]);
        size_t source = block;
        while (block + lineup_get(lineup, rest, source) != lineup->pivot_place[column]) {
            source++;
        }
        const PoolBox *box = pools_box(pools, column, source);
        if (!box) {
            break;
        }
        route[column].word = choose_word(pools, box, rest, next, random);
        for (Cells *moved = rest; moved < next; moved += bytes) {
            lineup->shuffles.gather(&lineup->frame, next, moved,
                                    pools_cells(pools, route[column].word));
            memcpy(moved, next, bytes);
        }
        solved = memcmp(position, lineup->goal, bytes) == 0;
    }
    free(rest);
    return solved;
}
