#include "formats/native/palette.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const Axis *axis_of(const Palette *palette, size_t grip)
{
    return &palette->solid->axes[palette->solid->grips[grip].axis];
}

static bool turns_whole(const Palette *palette, Twist twist)
{
    return twist.first == 0 && twist.last == axis_of(palette, twist.grip)->cut_count;
}

/* A cuboid's oblong faces make only half turns, which cubers write as R2. */
static bool steps_by_halves(const Palette *palette, size_t grip)
{
    return palette->solid->oblong && axis_of(palette, grip)->order == 2;
}

static size_t add_entry(Palette *palette, const char *name, const Perm *perm, PaletteEntry entry)
{
    const size_t index = puzzle_add_move(palette->names, name, entry.kind, perm);
    palette->entries = mem_reserve(palette->entries, &palette->capacity, index + 1, sizeof entry);
    palette->entries[index] = entry;
    return index;
}

/* Whether these are outer layers that do not reach past the centre. */
static bool is_usual_turn(const Palette *palette, Twist twist)
{
    const Grip *grip = &palette->solid->grips[twist.grip];
    const Turn turn = mechanism_turn(palette->mechanism, twist);
    const bool halves = palette->solid->cut_kinds[grip->kind];
    return twist.first == 0 && turn.low > (halves ? -GEOMETRY_TOLERANCE : GEOMETRY_TOLERANCE);
}

/* Names a twist as `depth` (unless 0), `stem` and `suffix`. */
static void name_twist(Palette *palette, Twist twist, Origin origin, size_t depth, const char *stem,
                       const char *suffix)
{
    Text name = {0};
    if (depth > 0) {
        text_printf(&name, "%zu", depth);
    }
    text_printf(&name, "%s%s%s", stem, suffix, steps_by_halves(palette, twist.grip) ? "2" : "");
    if (puzzle_find_move(palette->names, text_get(&name)) == SIZE_MAX) {
        Perm *perm = perm_new(palette->names->sticker_count);
        mechanism_permute(palette->mechanism, twist, perm);
        add_entry(palette, text_get(&name), perm,
                  (PaletteEntry){.origin = origin,
                                 .kind = turns_whole(palette, twist) ? MOVE_ROTATION : MOVE_EXTRA,
                                 .has_twist = true,
                                 .twist = twist,
                                 .turned_by_default =
                                     origin == ORIGIN_SOLID && is_usual_turn(palette, twist)});
        perm_free(perm);
    }
    text_free(&name);
}

static void name_by_grip(Palette *palette, Twist twist, size_t depth, const char *suffix)
{
    const Grip *grip = &palette->solid->grips[twist.grip];
    name_twist(palette, twist, ORIGIN_SOLID, depth, grip->name, suffix);
    for (size_t i = 0; i < GRIP_SPELLINGS && grip->spellings[i]; i++) {
        name_twist(palette, twist, ORIGIN_SPELLING, depth, grip->spellings[i], suffix);
    }
}

/* M, E and S, and x, y and z, each as seen from the face that it follows. */
static void name_cube_turns(Palette *palette)
{
    enum { UP, RIGHT, FRONT, DOWN, LEFT };
    static const struct {
        const char *slice, *rotation;
        size_t slice_face, rotation_face;
    } names[] = {{"M", "x", LEFT, RIGHT}, {"E", "y", DOWN, UP}, {"S", "z", FRONT, FRONT}};
    for (size_t i = 0; i < 3; i++) {
        const size_t cuts = axis_of(palette, names[i].slice_face)->cut_count;
        if (cuts > 0 && cuts % 2 == 0) {
            name_twist(palette, (Twist){names[i].slice_face, cuts / 2, cuts / 2, 1}, ORIGIN_SOLID,
                       0, names[i].slice, "");
        }
        name_twist(palette, (Twist){names[i].rotation_face, 0, cuts, 1}, ORIGIN_SOLID, 0,
                   names[i].rotation, "");
    }
}

/* The layer `depth` deep from a grip, and the block that ends there. */
static void name_layers(Palette *palette, size_t grip, size_t depth)
{
    const char *name = palette->solid->grips[grip].name;
    const Twist layer = {grip, depth - 1, depth - 1, 1};
    const Twist block = {grip, 0, depth - 1, 1};
    if (depth == 1) {
        name_by_grip(palette, layer, 0, "");
        name_twist(palette, layer, ORIGIN_SPELLING, 1, name, "");
        return;
    }
    char *small = mem_string(name);
    for (char *letter = small; *letter; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    const Origin origin = turns_whole(palette, block) ? ORIGIN_SPELLING : ORIGIN_SOLID;
    name_by_grip(palette, layer, depth, "");
    if (depth == 2) {
        name_twist(palette, block, origin, 0, name, "w");
        name_twist(palette, block, ORIGIN_SPELLING, 0, small, "");
    }
    name_twist(palette, block, depth == 2 ? ORIGIN_SPELLING : origin, depth, name, "w");
    name_twist(palette, block, ORIGIN_SPELLING, depth, small, "");
    free(small);
}

static void name_solid_turns(Palette *palette)
{
    const Solid *solid = palette->solid;
    if (solid->kind == SOLID_CUBE) {
        name_cube_turns(palette);
    }
    for (size_t depth = 1, named = 1; named > 0; depth++) {
        named = 0;
        for (size_t grip = 0; grip < solid->grip_count; grip++) {
            const size_t cuts = axis_of(palette, grip)->cut_count;
            if (solid->grips[grip].name && cuts > 0 && depth <= cuts + 1) {
                name_layers(palette, grip, depth);
                named++;
            }
        }
    }
    for (size_t i = 0; i < solid->grip_count; i++) {
        const Grip *grip = &solid->grips[i];
        const Axis *axis = axis_of(palette, i);

        /* Turning an octahedron about its faces reaches only half the ways of holding it. */
        const bool needed = grip->kind == GRIP_FACE || axis->order == 4;
        if (grip->name && (needed || axis->cut_count > 0)) {
            name_by_grip(palette, (Twist){i, 0, axis->cut_count, 1}, 0, "v");
        }
    }
}

Palette palette_new(size_t sticker_count, const Solid *solid, const Mechanism *mechanism)
{
    Palette palette = {
        .names = puzzle_new("palette", sticker_count), .solid = solid, .mechanism = mechanism};
    if (solid) {
        name_solid_turns(&palette);
    }
    return palette;
}

void palette_free(Palette *palette)
{
    puzzle_free(palette->names);
    free(palette->entries);
}

size_t palette_define(Palette *palette, const char *name, MoveKind kind, const Perm *perm,
                      const Twist *twist)
{
    PaletteEntry entry = {.origin = ORIGIN_FILE, .kind = kind, .rank = palette->defined++};
    if (twist) {
        entry.has_twist = true;
        entry.twist = *twist;
        entry.kind = kind == MOVE_EXTRA && turns_whole(palette, *twist) ? MOVE_ROTATION : kind;
    }
    const size_t index = puzzle_find_move(palette->names, name);
    if (index == SIZE_MAX) {
        return add_entry(palette, name, perm, entry);
    }
    Move *move = &palette->names->moves[index];
    if (move->perm != perm) {
        perm_set(move->perm, perm);
    }
    move->order = perm_small_order(perm);
    palette->entries[index] = entry;
    return index;
}

static char *describe(const Palette *palette, Twist twist)
{
    static const char *const nouns[GRIP_KIND_COUNT] = {"face", "corner", "edge"};
    static const char *const numbers[] = {"two", "three", "four", "five", "six", "seven"};
    const Grip *grip = &palette->solid->grips[twist.grip];
    const char *noun = nouns[grip->kind];
    if (turns_whole(palette, twist)) {
        return text_format("whole puzzle, as seen from the %s %s", grip->side, noun);
    }
    if (twist.last == 0) {
        return text_format("%s %s", grip->side, noun);
    }
    if (twist.first == twist.last) {
        return text_format("layer %zu from the %s %s", twist.first + 1, grip->side, noun);
    }
    if (twist.first == 0 && grip->kind == GRIP_FACE &&
        twist.last <= sizeof numbers / sizeof *numbers) {
        return text_format("%s %s layers", grip->side, numbers[twist.last - 1]);
    }
    return text_format("layers %zu to %zu from the %s %s", twist.first + 1, twist.last + 1,
                       grip->side, noun);
}

size_t palette_export(const Palette *palette, size_t index, MoveKind kind, Puzzle *puzzle)
{
    const Move *source = &palette->names->moves[index];
    const PaletteEntry *entry = &palette->entries[index];
    const size_t added = puzzle_add_move(puzzle, source->name, kind, source->perm);
    if (entry->has_twist) {
        Move *move = &puzzle->moves[added];
        move->has_turn = true;
        move->turn = mechanism_turn(palette->mechanism, entry->twist);
        move->description = describe(palette, entry->twist);
    }
    return added;
}

static void export_spelling(const Palette *palette, size_t index, Puzzle *puzzle)
{
    const Move *spelling = &palette->names->moves[index];
    for (size_t move = 0; move < puzzle->move_count; move++) {
        if (perm_equal(puzzle->moves[move].perm, spelling->perm)) {
            Step step = {(uint32_t)move, 1};
            puzzle_add_alias(puzzle, spelling->name, &(Word){.steps = &step, .length = 1});
            return;
        }
    }
    palette_export(palette, index, palette->entries[index].kind, puzzle);
}

void palette_export_rest(const Palette *palette, Puzzle *puzzle)
{
    const size_t count = palette->names->move_count;
    const PaletteEntry *entries = palette->entries;
    const bool by_default = puzzle->move_count == 0;
    size_t *defined = mem_alloc(palette->defined, sizeof *defined);
    for (size_t i = 0; i < count; i++) {
        if (by_default && entries[i].turned_by_default) {
            palette_export(palette, i, MOVE_GENERATOR, puzzle);
        } else if (entries[i].origin == ORIGIN_FILE) {
            defined[entries[i].rank] = i;
        }
    }
    for (size_t rank = 0; rank < palette->defined; rank++) {
        if (entries[defined[rank]].kind != MOVE_GENERATOR) {
            palette_export(palette, defined[rank], entries[defined[rank]].kind, puzzle);
        }
    }
    free(defined);
    for (size_t i = 0; i < count; i++) {
        if (entries[i].origin == ORIGIN_SOLID && !(by_default && entries[i].turned_by_default)) {
            palette_export(palette, i, entries[i].kind, puzzle);
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (entries[i].origin == ORIGIN_SPELLING) {
            export_spelling(palette, i, puzzle);
        }
    }
}

void palette_weigh(const Palette *palette, Puzzle *puzzle)
{
    for (size_t i = 0; i < puzzle->generators->count && palette->solid; i++) {
        const PaletteEntry *entry =
            &palette->entries[puzzle_find_move(palette->names, puzzle->moves[i].name)];
        if (entry->has_twist) {
            puzzle->generators->weights[i] =
                steps_by_halves(palette, entry->twist.grip) ? 2 : (uint32_t)abs(entry->twist.steps);
        }
    }
}
