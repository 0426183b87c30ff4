#include "solve/shapes/deepening.h"

#include "base/memory.h"

#include <stdlib.h>

enum { NODES_BETWEEN_CHECKS = 4096 };

typedef struct Dive {
    const ShapeDeepening *deepening;
    ShapeEffort *effort;
    const Origin *origin;
    Point *places;     /* a state for each depth */
    uint32_t *letters; /* the move made at each depth */
    uint64_t nodes;
    uint32_t overshoot; /* the least by which a word was too long */
    bool found, stopped, gave_up;
} Dive;

/* Of the words that differ only in the order of swappable moves, or by a merge, one is searched. */
static bool may_follow(const Dive *dive, size_t depth, uint32_t index)
{
    const ShapeGraph *graph = dive->deepening->space->graph;
    const ShapeMoves *moves = graph->moves;
    const ShapeLetter *letter = &moves->letters[index];
    const bool *swappable = &graph->swappable[letter->step.move * moves->puzzle->move_count];
    while (depth-- > 0) {
        const ShapeLetter *earlier = &moves->letters[dive->letters[depth]];
        if (earlier->family == letter->family) {
            return !shape_moves_merge(moves, dive->letters[depth], index);
        }
        if (!swappable[earlier->step.move]) {
            break;
        }
        if (earlier->family > letter->family) {
            return false;
        }
    }
    return true;
}

static void accept(Dive *dive, size_t depth)
{
    const ShapeDeepening *deepening = dive->deepening;
    const ShapeGraph *graph = deepening->space->graph;
    Word word = word_clone(&dive->origin->prefix);
    for (size_t i = 0; i < depth; i++) {
        shape_graph_append(graph, &word, graph->moves->letters[dive->letters[i]].step);
    }
    shape_effort_offer(dive->effort, &word);
    dive->found = true;
    dive->stopped = !deepening->visit || !deepening->visit(deepening->context, &word);
    word_free(&word);
}

static void count_node(Dive *dive)
{
    const uint64_t most = dive->deepening->most_nodes;
    if (++dive->nodes % NODES_BETWEEN_CHECKS == 0 &&
        (job_cancelled(dive->effort->job) ||
         (most ? dive->nodes >= most : shape_effort_out_of_time(dive->effort)))) {
        dive->stopped = dive->gave_up = true;
    }
}

/* Searches on from the state at `depth`, which may cost `left` more. */
static void descend(Dive *dive, size_t depth, uint32_t shape, uint32_t signs, int64_t left)
{
    const ShapeSpace *space = dive->deepening->space;
    Point *places = &dive->places[depth * space->count];
    count_node(dive);
    const int64_t least = left < 0 ? 0
                                   : shape_bounds_least(dive->deepening->bounds, shape, signs,
                                                        places, (uint32_t)left);
    if (least > left) {
        dive->overshoot =
            least - left < dive->overshoot ? (uint32_t)(least - left) : dive->overshoot;
        return;
    }
    if (least == 0 && shape_space_is_goal(space, shape, places)) {
        accept(dive, depth);
        return;
    }
    for (size_t e = space->first_edge[shape]; e < space->first_edge[shape + 1] && !dive->stopped;
         e++) {
        const SpaceEdge *edge = &space->edges[e];
        if (may_follow(dive, depth, edge->letter)) {
            dive->letters[depth] = edge->letter;
            shape_space_step(space, e, places, places + space->count);
            descend(dive, depth + 1, edge->next, signs ^ edge->signs, left - edge->cost);
        }
    }
}

static void search_length(Dive *dive, size_t length)
{
    const ShapeSpace *space = dive->deepening->space;
    const Origins *origins = dive->deepening->origins;
    dive->places = mem_resize(dive->places, (length + 2) * space->count + 1, sizeof(Point));
    dive->letters = mem_resize(dive->letters, length + 1, sizeof *dive->letters);
    dive->overshoot = UINT32_MAX;
    for (size_t i = 0; i < origins->count && !dive->stopped; i++) {
        dive->origin = &origins->items[i];
        shape_space_enter(space, dive->origin, dive->places);
        const size_t spent = shape_moves_cost(space->graph->moves, &dive->origin->prefix);
        descend(dive, 0, dive->origin->shape, shape_space_signs(space, dive->places),
                (int64_t)length - (int64_t)spent);
    }
}

bool shape_deepening_search(const ShapeDeepening *deepening, ShapeEffort *effort)
{
    Dive dive = {.deepening = deepening, .effort = effort};
    while (!dive.found && !dive.stopped &&
           (deepening->most_length == 0 || effort->at_least <= deepening->most_length)) {
        search_length(&dive, effort->at_least);
        if (!dive.found && !dive.stopped) {
            dive.stopped = dive.overshoot == UINT32_MAX;
            shape_effort_rule_out(effort, effort->at_least + (dive.stopped ? 0 : dive.overshoot));
        }
    }
    free(dive.places);
    free(dive.letters);
    return dive.found && !dive.gave_up;
}
