#include "solve/shapes/stages.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    TAIL = 24, /* steps at the end of a word that are kept, to see what cancels */
    PARENTS_BETWEEN_CHECKS = 256
};

/* What a piece that is not home adds to the score, as a share of its box's shortest word. */
static const double MISPLACED_WEIGHT = 0.4;

typedef struct Choice {
    const LoopWord *loop; /* NULL if the pivot was home already */
    uint32_t parent;
    uint32_t cost;
    double score;
} Choice;

/* The choices kept for one column, and what each leaves to do. */
typedef struct Rung {
    Choice *choices;
    size_t count;
} Rung;

typedef struct Front {
    Point *places; /* [choice * column_count + column]: where the pivot's sticker is */
    Word *tails;
} Front;

typedef struct Ladder {
    const LoopWords *words;
    const ShapeGraph *graph;
    size_t width;
    Rung *rungs; /* the start, then one for each wanted column */
    Front now, next;
    Choice *candidates;
    size_t candidate_count, candidate_capacity;
    float *penalties; /* [column * degree + place] */
    Word scratch;
    bool crowded;
} Ladder;

static void weigh_places(Ladder *ladder)
{
    const size_t degree = ladder->graph->degree;
    ladder->penalties = mem_alloc(ladder->words->wanted_columns * degree, sizeof(float));
    for (size_t column = 0; column < ladder->words->wanted_columns; column++) {
        float *penalties = &ladder->penalties[column * degree];
        float worst = 0;
        for (size_t place = 0; place < degree; place++) {
            const LoopBox *box = loop_words_box(ladder->words, column, (Point)place);
            penalties[place] =
                box->count ? (float)(MISPLACED_WEIGHT * (double)box->words[0].cost) : -1;
            worst = penalties[place] > worst ? penalties[place] : worst;
        }
        for (size_t place = 0; place < degree; place++) {
            penalties[place] = penalties[place] < 0 ? worst : penalties[place];
        }
        penalties[ladder->words->pivots[column]] = 0;
    }
}

/* Leaves the tail with the loop undone after it in `result`. */
static void follow(const Ladder *ladder, const Word *tail, const LoopWord *loop, Word *result)
{
    const size_t kept = tail->length > TAIL ? TAIL : tail->length;
    result->length = 0;
    if (kept > 0) {
        word_extend(result, &(Word){.steps = tail->steps + tail->length - kept, .length = kept});
    }
    if (loop) {
        shape_graph_join(ladder->graph, result, &loop->undoing);
    }
}

static void propose(Ladder *ladder, size_t column, uint32_t parent)
{
    const LoopWords *words = ladder->words;
    const ShapeMoves *moves = ladder->graph->moves;
    const Point *places = &ladder->now.places[parent * words->wanted_columns];
    const LoopBox *box = loop_words_box(words, column, places[column]);
    follow(ladder, &ladder->now.tails[parent], NULL, &ladder->scratch);
    const size_t before_tail =
        ladder->rungs[column].choices[parent].cost - shape_moves_cost(moves, &ladder->scratch);
    for (size_t i = 0; i < box->count || i == 0; i++) {
        Choice choice = {.loop = box->count ? &box->words[i] : NULL, .parent = parent};
        follow(ladder, &ladder->now.tails[parent], choice.loop, &ladder->scratch);
        choice.cost = (uint32_t)(before_tail + shape_moves_cost(moves, &ladder->scratch));
        choice.score = choice.cost;
        for (size_t later = column + 1; later < words->wanted_columns; later++) {
            const Point place =
                choice.loop ? choice.loop->inverse->to[places[later]] : places[later];
            choice.score += ladder->penalties[later * ladder->graph->degree + place];
        }
        ladder->candidates = mem_reserve(ladder->candidates, &ladder->candidate_capacity,
                                         ladder->candidate_count + 1, sizeof choice);
        ladder->candidates[ladder->candidate_count++] = choice;
    }
}

static int compare_choices(const void *left, const void *right)
{
    const Choice *a = left;
    const Choice *b = right;
    if (a->score != b->score) {
        return a->score < b->score ? -1 : 1;
    }
    if (a->parent != b->parent) {
        return a->parent < b->parent ? -1 : 1;
    }
    return (a->loop > b->loop) - (a->loop < b->loop);
}

static void keep_best(Ladder *ladder, size_t column)
{
    const size_t columns = ladder->words->wanted_columns;
    Rung *rung = &ladder->rungs[column + 1];
    Rows seen = {.width = columns};
    qsort(ladder->candidates, ladder->candidate_count, sizeof(Choice), compare_choices);
    rung->choices = mem_alloc(ladder->width, sizeof *rung->choices);
    for (size_t i = 0; i < ladder->candidate_count && rung->count < ladder->width; i++) {
        const Choice *choice = &ladder->candidates[i];
        const Point *before = &ladder->now.places[choice->parent * columns];
        Point *after = &ladder->next.places[rung->count * columns];
        for (size_t k = 0; k < columns; k++) {
            after[k] = choice->loop ? choice->loop->inverse->to[before[k]] : before[k];
        }
        if (rows_add(&seen, after) == rung->count) {
            follow(ladder, &ladder->now.tails[choice->parent], choice->loop,
                   &ladder->next.tails[rung->count]);
            rung->choices[rung->count++] = *choice;
        }
    }
    ladder->crowded |= rung->count == ladder->width;
    rows_free(&seen);
    const Front done = ladder->now;
    ladder->now = ladder->next;
    ladder->next = done;
}

static bool climb(Ladder *ladder, const ShapeEffort *effort)
{
    for (size_t column = 0; column < ladder->words->wanted_columns; column++) {
        ladder->candidate_count = 0;
        for (uint32_t parent = 0; parent < ladder->rungs[column].count; parent++) {
            if (parent % PARENTS_BETWEEN_CHECKS == 0 && shape_effort_done(effort)) {
                return false;
            }
            propose(ladder, column, parent);
        }
        keep_best(ladder, column);
    }
    return true;
}

static void offer(const Ladder *ladder, const Word *way_home, ShapeEffort *effort)
{
    const LoopWords *words = ladder->words;
    Word *parts = mem_alloc(words->column_count, sizeof *parts);
    for (size_t column = words->wanted_columns, at = 0; column-- > 0;) {
        const Choice *choice = &ladder->rungs[column + 1].choices[at];
        if (choice->loop) {
            shape_graph_undo(ladder->graph, &parts[column], &choice->loop->word);
        }
        at = choice->parent;
    }
    Word word = word_clone(way_home);
    for (size_t column = 0; column < words->column_count; column++) {
        shape_graph_extend(ladder->graph, &word, &parts[column]);
    }
    const bool best = shape_effort_offer(effort, &word);
    if (best && way_home->length > 0) {
        solution_add_stage(&effort->best, NULL, 0, way_home);
    }
    for (size_t column = 0; column < words->column_count; column++) {
        if (best) {
            solution_add_stage(&effort->best, &words->pivots[column], 1, &parts[column]);
        }
        word_free(&parts[column]);
    }
    word_free(&word);
    free(parts);
}

static Front front_new(size_t width, size_t columns)
{
    return (Front){mem_alloc(width * columns, sizeof(Point)), mem_alloc(width, sizeof(Word))};
}

static void front_free(Front *front, size_t width)
{
    for (size_t i = 0; i < width; i++) {
        word_free(&front->tails[i]);
    }
    free(front->tails);
    free(front->places);
}

bool shape_stages_search(const LoopWords *words, const Origin *origin, size_t width,
                         ShapeEffort *effort)
{
    const ShapeGraph *graph = words->loops->graph;
    const size_t columns = words->wanted_columns;
    Ladder ladder = {.words = words, .graph = graph, .width = width};
    weigh_places(&ladder);
    ladder.now = front_new(width, columns);
    ladder.next = front_new(width, columns);
    ladder.rungs = mem_alloc(columns + 1, sizeof *ladder.rungs);

    Word way_home = word_clone(&origin->prefix);
    shape_graph_go_home(graph, &way_home, origin->shape);
    word_extend(&ladder.now.tails[0], &way_home);
    const Choice start = {.cost = (uint32_t)shape_moves_cost(graph->moves, &way_home)};
    ladder.rungs[0] = (Rung){mem_copy(&start, 1, sizeof start), 1};
    Perm *position = perm_new(graph->degree);
    perm_invert(position, origin->member);
    for (size_t column = 0; column < columns; column++) {
        ladder.now.places[column] = position->to[words->pivots[column]];
    }
    if (climb(&ladder, effort)) {
        offer(&ladder, &way_home, effort);
    }

    const size_t bytes = (ladder.candidate_capacity + width * columns) * sizeof(Choice);
    for (size_t column = 0; column <= columns; column++) {
        free(ladder.rungs[column].choices);
    }
    front_free(&ladder.now, width);
    front_free(&ladder.next, width);
    word_free(&ladder.scratch);
    word_free(&way_home);
    perm_free(position);
    free(ladder.rungs);
    free(ladder.candidates);
    free(ladder.penalties);
    return ladder.crowded && bytes < mem_limit(words->loops->group->memory) / 16;
}

void shape_stages_make_one(const LoopWords *words, Solution *solution)
{
    solution_drop_stages(solution);
    solution_add_stage(solution, words->pivots, words->column_count, &solution->word);
}
