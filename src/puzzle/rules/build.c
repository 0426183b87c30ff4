/* Collecting a puzzle's rules, and working out its solved shape. */
#include "puzzle/rules/private.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static Point *forest_new(size_t degree)
{
    Point *parent = mem_alloc(degree, sizeof *parent);
    for (size_t i = 0; i < degree; i++) {
        parent[i] = (Point)i;
    }
    return parent;
}

/* A tree's root is its first place. */
static Point forest_root(Point *parent, size_t place)
{
    while (parent[place] != place) {
        parent[place] = parent[parent[place]];
        place = parent[place];
    }
    return (Point)place;
}

static void forest_join(Point *parent, size_t a, size_t b)
{
    const Point first = forest_root(parent, a);
    const Point second = forest_root(parent, b);
    parent[first < second ? second : first] = first < second ? first : second;
}

Rules *rules_new(Puzzle *puzzle)
{
    Rules *rules = mem_alloc(1, sizeof *rules);
    rules->degree = puzzle->sticker_count;
    rules->glued_to = forest_new(rules->degree);
    rules->holes = mem_alloc(rules->degree, sizeof *rules->holes);
    rules->rest_move = SIZE_MAX;
    puzzle->rules = rules;
    return rules;
}

void rules_free(Rules *rules)
{
    if (!rules) {
        return;
    }
    for (size_t move = 0; move < rules->slide_count; move++) {
        free(rules->slides[move].to);
        free(rules->slides[move].from);
    }
    free(rules->glued_to);
    free(rules->holes);
    free(rules->slides);
    free(rules->bans);
    free(rules->solved_shape);
    free(rules->carried);
    free(rules->orbit_of);
    free(rules->solved_looks);
    free(rules);
}

void rules_glue(Rules *rules, Point a, Point b)
{
    forest_join(rules->glued_to, a, b);
}

void rules_add_hole(Rules *rules, Point place)
{
    rules->holes[place] = true;
    rules->has_hole = true;
}

static Point *nowhere_new(size_t degree)
{
    Point *places = mem_alloc(degree, sizeof *places);
    for (size_t i = 0; i < degree; i++) {
        places[i] = NOWHERE;
    }
    return places;
}

bool rules_add_slide(Rules *rules, size_t move, Point from, Point to)
{
    if (move >= rules->slide_count) {
        rules->slides = mem_resize(rules->slides, move + 1, sizeof *rules->slides);
        while (rules->slide_count <= move) {
            rules->slides[rules->slide_count++] = (Slide){0};
        }
    }
    Slide *slide = &rules->slides[move];
    if (!slide->to) {
        slide->to = nowhere_new(rules->degree);
        slide->from = nowhere_new(rules->degree);
    }
    if (from == to || slide->to[from] != NOWHERE || slide->from[to] != NOWHERE) {
        return false;
    }
    slide->to[from] = to;
    slide->from[to] = from;
    return true;
}

void rules_forbid(Rules *rules, Point place, Label colour)
{
    rules->bans =
        mem_reserve(rules->bans, &rules->ban_capacity, rules->ban_count + 1, sizeof *rules->bans);
    rules->bans[rules->ban_count++] = (Ban){.place = place, .colour = colour};
}

void rules_rest_on(Rules *rules, size_t move)
{
    rules->rest_move = move;
}

static uint64_t scatter(uint64_t value, uint64_t seed)
{
    return hash_bytes(&value, sizeof value, seed);
}

/* A sticker's look is its orbit, its colour and the other colours of its piece. */
static uint64_t *looks_new(const Puzzle *puzzle, const Label *colours)
{
    uint64_t *pieces = mem_alloc(puzzle->piece_count, sizeof *pieces);
    uint64_t *looks = mem_alloc(puzzle->sticker_count, sizeof *looks);
    for (size_t i = 0; i < puzzle->sticker_count; i++) {
        looks[i] = scatter(colours[i], puzzle->rules->orbit_of[i]);
        pieces[puzzle->piece_of[i]] += looks[i];
    }
    for (size_t i = 0; i < puzzle->sticker_count; i++) {
        looks[i] = scatter(looks[i], pieces[puzzle->piece_of[i]]);
    }
    free(pieces);
    return looks;
}

void rules_read_shape(const Puzzle *puzzle, const Label *colours, Label *shape)
{
    const Rules *rules = puzzle->rules;
    uint64_t *looks = looks_new(puzzle, colours);
    Point *first_of = nowhere_new(rules->degree);
    for (size_t place = 0; place < rules->degree; place++) {
        shape[place] = SHAPE_FREE;
        for (size_t home = 0; home < rules->degree && shape[place] == SHAPE_FREE; home++) {
            const Label label = rules->solved_shape[home];
            if (label < SHAPE_BLOCK) {
                shape[place] = puzzle->solved[home] == colours[place] ? label : SHAPE_FREE;
            } else if (rules->solved_looks[home] == looks[place]) {
                Point *first = &first_of[label - SHAPE_BLOCK];
                *first = *first == NOWHERE ? (Point)place : *first;
                shape[place] = (Label)(SHAPE_BLOCK + *first);
            }
        }
    }
    free(first_of);
    free(looks);
}

static void find_orbits(const Puzzle *puzzle, Rules *rules)
{
    rules->orbit_of = forest_new(rules->degree);
    for (size_t i = 0; i < rules->degree; i++) {
        for (size_t move = 0; move < puzzle->move_count; move++) {
            const Point to = rules_is_slide(puzzle, move) ? rules->slides[move].to[i]
                                                          : puzzle->moves[move].perm->to[i];
            forest_join(rules->orbit_of, i, to == NOWHERE ? i : to);
        }
        for (size_t hold = 0; hold < puzzle->hold_count; hold++) {
            forest_join(rules->orbit_of, i, puzzle->holds[hold]->to[i]);
        }
    }
    for (size_t i = 0; i < rules->degree; i++) {
        rules->orbit_of[i] = forest_root(rules->orbit_of, i);
    }
}

static void shape_blocks(const Puzzle *puzzle, Rules *rules)
{
    bool *glued = mem_alloc(puzzle->piece_count, sizeof *glued);
    Point *first_of = nowhere_new(puzzle->piece_count);
    for (size_t i = 0; i < rules->degree; i++) {
        const Point root = forest_root(rules->glued_to, i);
        if (root != i) {
            glued[puzzle->piece_of[i]] = glued[puzzle->piece_of[root]] = rules->has_glue = true;
        }
    }
    for (size_t i = 0; i < rules->degree; i++) {
        Point *first = &first_of[puzzle->piece_of[i]];
        *first = *first == NOWHERE ? (Point)i : *first;
        forest_join(rules->glued_to, i, *first);
    }
    for (size_t i = 0; i < rules->degree; i++) {
        if (glued[puzzle->piece_of[i]]) {
            rules->solved_shape[i] = (Label)(SHAPE_BLOCK + forest_root(rules->glued_to, i));
        }
    }
    free(first_of);
    free(glued);
}

/* A model knows that a centre turns with its face although its sticker stays in place. */
static void find_carried(const Puzzle *puzzle, Rules *rules)
{
    rules->carried = mem_alloc(puzzle->move_count * rules->degree, sizeof *rules->carried);
    bool *moved = mem_alloc(puzzle->piece_count, sizeof *moved);
    for (size_t index = 0; index < puzzle->move_count; index++) {
        const Move *move = &puzzle->moves[index];
        const Model *model = move->has_turn ? puzzle->model : NULL;
        memset(moved, 0, puzzle->piece_count * sizeof *moved);
        for (size_t i = 0; i < rules->degree; i++) {
            moved[puzzle->piece_of[i]] |=
                move->kind == MOVE_ROTATION || move->perm->to[i] != i ||
                (model &&
                 turn_carries(&move->turn, model->pieces[model->stickers[i].piece].centre));
        }
        for (size_t i = 0; i < rules->degree; i++) {
            rules->carried[index * rules->degree + i] = moved[puzzle->piece_of[i]];
        }
    }
    free(moved);
}

static int compare_bans(const void *left, const void *right)
{
    const Ban *a = left;
    const Ban *b = right;
    return a->colour != b->colour ? a->colour - b->colour : a->place - b->place;
}

/* Colours that are forbidden in the same places share a mark, which keeps the shapes few. */
static void mark_bans(const Puzzle *puzzle, Rules *rules)
{
    qsort(rules->bans, rules->ban_count, sizeof *rules->bans, compare_bans);
    uint64_t *places = mem_alloc(puzzle->colour_count, sizeof *places);
    size_t kept = 0;
    for (size_t i = 0; i < rules->ban_count; i++) {
        const Ban ban = rules->bans[i];
        if (kept == 0 || compare_bans(&ban, &rules->bans[kept - 1]) != 0) {
            rules->bans[kept++] = ban;
            places[ban.colour] = scatter(ban.place, places[ban.colour]);
        }
    }
    rules->ban_count = kept;
    for (size_t i = 0; i < kept; i++) {
        Ban *ban = &rules->bans[i];
        size_t first = i > 0 && ban[-1].colour == ban->colour ? ban[-1].mark - SHAPE_MARK : 0;
        while (places[first] != places[ban->colour]) {
            first++;
        }
        ban->mark = (Label)(SHAPE_MARK + first);
    }
    free(places);
}

static bool label_place(Rules *rules, size_t place, Label label, Error *error)
{
    if (rules->solved_shape[place] != SHAPE_FREE) {
        return error_set(error, ERROR_INPUT,
                         "sticker %zu can be only one of glued, a hole, and of a forbidden colour",
                         place + 1);
    }
    rules->solved_shape[place] = label;
    return true;
}

static bool shape_marks(const Puzzle *puzzle, Rules *rules, Error *error)
{
    if (rules->ban_count > 0) {
        mark_bans(puzzle, rules);
    }
    for (size_t i = 0; i < rules->ban_count; i++) {
        const Ban *ban = &rules->bans[i];
        if (puzzle->solved[ban->place] == ban->colour) {
            return error_set(error, ERROR_INPUT,
                             "colour %s is forbidden at place %d, where the solved puzzle has it",
                             puzzle->colours[ban->colour].symbol, ban->place + 1);
        }
        const bool first = i == 0 || ban[-1].colour != ban->colour;
        for (size_t place = 0; first && place < rules->degree; place++) {
            if (puzzle->solved[place] == ban->colour &&
                !label_place(rules, place, ban->mark, error)) {
                return false;
            }
        }
    }
    for (size_t place = 0; place < rules->degree; place++) {
        if (rules->holes[place] && !label_place(rules, place, SHAPE_HOLE, error)) {
            return false;
        }
    }
    return true;
}

static bool check_colours_tell_shape(const Puzzle *puzzle, const Rules *rules, Error *error)
{
    for (size_t a = 0; a < rules->degree; a++) {
        const Label label = rules->solved_shape[a];
        for (size_t b = 0; label != SHAPE_FREE && b < rules->degree; b++) {
            const bool alike = label >= SHAPE_BLOCK
                                   ? rules->solved_looks[a] == rules->solved_looks[b]
                                   : puzzle->solved[a] == puzzle->solved[b];
            if (alike && rules->solved_shape[b] != label) {
                return error_set(error, ERROR_INPUT,
                                 "%s %zu looks like sticker %zu, so a state would not tell the "
                                 "shape. Give it a colour of its own",
                                 label == SHAPE_HOLE ? "the hole at" : "glued sticker", a + 1,
                                 b + 1);
            }
        }
    }
    return true;
}

static size_t count_somewhere(const Point *places, size_t degree)
{
    size_t count = 0;
    for (size_t i = 0; i < degree; i++) {
        count += places[i] != NOWHERE;
    }
    return count;
}

static Step find_opposite(const Puzzle *puzzle, size_t move)
{
    const Rules *rules = puzzle->rules;
    for (size_t other = 0; other < rules->slide_count; other++) {
        if (rules_is_slide(puzzle, other) &&
            memcmp(rules->slides[other].to, rules->slides[move].from,
                   rules->degree * sizeof(Point)) == 0) {
            return (Step){(uint32_t)other, 1};
        }
    }
    return (Step){(uint32_t)move, -1};
}

static bool finish_slide(Puzzle *puzzle, size_t move, size_t hole_count, Error *error)
{
    Slide *slide = &puzzle->rules->slides[move];
    const char *name = puzzle->moves[move].name;
    if (hole_count == 0) {
        return error_set(error, ERROR_INPUT, "slide %s needs a hole, but there is none", name);
    }
    if (hole_count > 1 && count_somewhere(slide->to, puzzle->sticker_count) > 1) {
        return error_set(error, ERROR_INPUT,
                         "with %zu holes, slide %s would not say which tile moves. Give each "
                         "slide just two places",
                         hole_count, name);
    }
    slide->opposite = find_opposite(puzzle, move);
    puzzle->moves[move].order = 0;
    Generators *generators = puzzle->generators;
    for (size_t other = 0; move < generators->count && other < generators->count; other++) {
        generators->orders[move] = 0;
        generators->commute[move * generators->count + other] = other == move;
        generators->commute[other * generators->count + move] = other == move;
    }
    return true;
}

static bool finish_slides(Puzzle *puzzle, Error *error)
{
    const Rules *rules = puzzle->rules;
    size_t hole_count = 0;
    for (size_t i = 0; i < rules->degree; i++) {
        hole_count += rules->holes[i];
    }
    for (size_t move = 0; move < rules->slide_count; move++) {
        if (rules_is_slide(puzzle, move) && !finish_slide(puzzle, move, hole_count, error)) {
            return false;
        }
    }
    /* A tile is one sticker, whatever pieces the slides' nominal permutations suggest. */
    for (size_t i = 0; rules->slide_count > 0 && i < rules->degree; i++) {
        puzzle->piece_of[i] = (Point)i;
        puzzle->piece_count = i + 1;
    }
    return true;
}

bool rules_finish(Puzzle *puzzle, Error *error)
{
    Rules *rules = puzzle->rules;
    if (!finish_slides(puzzle, error)) {
        return false;
    }
    rules->solved_shape = mem_alloc(rules->degree, sizeof *rules->solved_shape);
    shape_blocks(puzzle, rules);
    if (rules->has_glue) {
        find_carried(puzzle, rules);
    }
    find_orbits(puzzle, rules);
    rules->solved_looks = looks_new(puzzle, puzzle->solved);
    if (!shape_marks(puzzle, rules, error) || !check_colours_tell_shape(puzzle, rules, error)) {
        return false;
    }
    if (!rules_at_rest(puzzle, rules->solved_shape)) {
        return error_set(error, ERROR_INPUT, "the puzzle rests on %s, which is blocked when solved",
                         puzzle->moves[rules->rest_move].name);
    }
    return true;
}
