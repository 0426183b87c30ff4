#include "solve/cube/tables.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <stdlib.h>

static unsigned code_at(const uint8_t *table, uint32_t entry)
{
    return table[entry / FLOOD_ENTRIES_PER_BYTE] >> 2 * (entry % FLOOD_ENTRIES_PER_BYTE) & 3;
}

static uint32_t early_column(const Coordinates *c, unsigned symmetry, unsigned slice, unsigned flip)
{
    return c->slice_image[symmetry][slice] ^ c->flip_image[symmetry][flip];
}

static inline uint32_t early_entry(const Coordinates *c, unsigned twist, unsigned slice,
                                   unsigned flip)
{
    unsigned filed = c->twist_class[twist];
    return filed / CUBE_SYMMETRIES * EARLY_COLUMNS +
           early_column(c, filed % CUBE_SYMMETRIES, slice, flip);
}

static inline uint32_t early_entry_after(const Coordinates *c, Early early, unsigned turn)
{
    return early_entry(c, c->twist_after[early.twist][turn], c->slice_after[early.slice][turn],
                       c->flip_after[early.flip][turn]);
}

static uint32_t ending_key(uint32_t entry, unsigned togo)
{
    return entry * (EARLY_NEAR + 1) + togo;
}

static size_t first_slot(uint32_t key)
{
    return key * UINT32_C(0x9E3779B1) >> (32 - ENDING_BITS);
}

/* The slot that has this key, or the empty one where it belongs. */
static size_t ending_slot(const CubeTables *tables, uint32_t key)
{
    size_t slot = first_slot(key);
    while (tables->endings[slot].key != key && tables->endings[slot].key != 0) {
        slot = (slot + 1) % (1 << ENDING_BITS);
    }
    return slot;
}

static void sift_by_endings(const CubeTables *tables, const Early *nodes, unsigned togo,
                            TurnSet *turns, size_t count)
{
    const Coordinates *c = &tables->coordinates;
    uint32_t keys[CUBE_BATCH];
    for (size_t i = 0; i < count; i++) {
        keys[i] = ending_key(early_entry(c, nodes[i].twist, nodes[i].slice, nodes[i].flip), togo);
        __builtin_prefetch(&tables->endings[first_slot(keys[i])]);
    }
    for (size_t i = 0; i < count; i++) {
        TurnSet filed = tables->endings[ending_slot(tables, keys[i])].turns, found = 0;
        unsigned symmetry = c->twist_class[nodes[i].twist] % CUBE_SYMMETRIES;
        for (unsigned axis = 0; axis < CUBE_AXES; axis++) {
            found |= tables->turns_back[symmetry][axis][filed >> AXIS_TURNS * axis & AXIS_SET];
        }
        turns[i] &= found;
    }
}

static void sift_by_depth(const CubeTables *tables, const Early *nodes, unsigned togo,
                          TurnSet *turns, size_t count)
{
    uint32_t entries[CUBE_BATCH][CUBE_TURNS];
    for (size_t i = 0; i < count; i++) {
        for (unsigned turn = 0; turns[i] != 0 && turn < CUBE_TURNS; turn++) {
            /* Entry 0 is in the cache, and costs less than a branch. */
            uint32_t entry = early_entry_after(&tables->coordinates, nodes[i], turn);
            entries[i][turn] = entry * (turns[i] >> turn & 1);
            __builtin_prefetch(&tables->early[entries[i][turn] / FLOOD_ENTRIES_PER_BYTE]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        TurnSet near = 0;
        for (unsigned turn = 0; turns[i] != 0 && turn < CUBE_TURNS; turn++) {
            unsigned code = code_at(tables->early, entries[i][turn]);
            near |= (TurnSet)(code + togo - 1 > EARLY_REACH) << turn;
        }
        turns[i] &= near;
    }
}

void cube_tables_sift_early(const CubeTables *tables, const Early *nodes, unsigned togo,
                            TurnSet *turns, size_t count)
{
    if (togo <= EARLY_NEAR) {
        sift_by_endings(tables, nodes, togo, turns, count);
    } else if (togo - 1 <= EARLY_REACH) {
        sift_by_depth(tables, nodes, togo, turns, count);
    }
}

void cube_tables_drop_far(const CubeTables *tables, const Early *nodes, unsigned togo,
                          TurnSet *turns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t entry =
            early_entry(&tables->coordinates, nodes[i].twist, nodes[i].slice, nodes[i].flip) *
            (turns[i] != 0);
        turns[i] *= code_at(tables->early, entry) + togo > EARLY_REACH;
    }
}

/* In these loops no branch depends on an entry, so the processor fetches many at once. */
size_t cube_tables_sift_late(const CubeTables *tables, const Late *nodes, unsigned togo,
                             uint8_t *chosen, size_t count)
{
    if (togo > LATE_REACH) {
        return count;
    }
    size_t kept = 0;
    if (togo <= LATE_NEAR) {
        for (size_t i = 0; i < count; i++) {
            Late late = nodes[chosen[i]];
            unsigned corners = tables->corners_margin[late.corners * CUBE_MIDDLES + late.middle];
            unsigned edges = tables->edges_margin[late.edges * CUBE_MIDDLES + late.middle];
            chosen[kept] = chosen[i];
            kept += (corners < edges ? corners : edges) + togo > LATE_NEAR;
        }
        count = kept;
        kept = 0;
    }
    const Coordinates *c = &tables->coordinates;
    unsigned least = togo <= LATE_NEAR ? FLOOD_STEPS : LATE_REACH + 1 - togo;
    uint32_t entries[UINT8_MAX + 1];
    for (size_t i = 0; i < count; i++) {
        Late late = nodes[chosen[i]];
        unsigned filed = c->corners_class[late.corners];
        entries[i] = filed / CUBE_SYMMETRIES * CUBE_ORDERS +
                     c->edges_image[filed % CUBE_SYMMETRIES][late.edges];
        __builtin_prefetch(&tables->late[entries[i] / FLOOD_ENTRIES_PER_BYTE]);
    }
    for (size_t i = 0; i < count; i++) {
        chosen[kept] = chosen[i];
        kept += code_at(tables->late, entries[i]) >= least;
    }
    return kept;
}

static unsigned early_neighbour(const Coordinates *c, size_t row, unsigned turn)
{
    return c->twist_class[c->twist_after[c->twist_of_class[row]][cube_inverse_turn(turn)]];
}

static void early_pull(const Coordinates *c, unsigned turn, unsigned symmetry,
                       const uint32_t *columns, size_t count, uint32_t *result)
{
    unsigned back = c->inverse_symmetry[symmetry];
    for (size_t i = 0; i < count; i++) {
        uint32_t column = early_column(c, back, columns[i] / CUBE_FLIPS, columns[i] % CUBE_FLIPS);
        result[i] = (uint32_t)c->slice_after[column / CUBE_FLIPS][turn] * CUBE_FLIPS +
                    c->flip_after[column % CUBE_FLIPS][turn];
    }
}

static unsigned late_neighbour(const Coordinates *c, size_t row, unsigned turn)
{
    /* The powers of U and D come first, numbered as all turns are. The rest undo themselves. */
    unsigned inverse = c->late_turns[turn] == turn ? cube_inverse_turn(turn) : turn;
    return c->corners_class[c->corners_after[c->corners_of_class[row]][inverse]];
}

static void late_pull(const Coordinates *c, unsigned turn, unsigned symmetry,
                      const uint32_t *columns, size_t count, uint32_t *result)
{
    const uint16_t *back = c->edges_image[c->inverse_symmetry[symmetry]];
    for (size_t i = 0; i < count; i++) {
        result[i] = c->edges_after[back[columns[i]]][turn];
    }
}

/* Records which turns end phase 1 in exactly `togo` moves, given the endings of one move fewer. */
static void add_ending(CubeTables *tables, size_t row, uint32_t column, unsigned togo)
{
    const Coordinates *c = &tables->coordinates;
    Early early = {c->twist_of_class[row], column % CUBE_FLIPS, (uint16_t)(column / CUBE_FLIPS)};
    TurnSet turns = 0;
    for (unsigned turn = 0; turn < CUBE_TURNS; turn++) {
        uint32_t next = early_entry_after(c, early, turn);
        bool ends = togo == 1
                        ? next == 0 && !coordinates_is_late_turn(turn)
                        : tables->endings[ending_slot(tables, ending_key(next, togo - 1))].key;
        turns |= (TurnSet)ends << turn;
    }
    if (turns != 0) {
        uint32_t key = ending_key((uint32_t)row * EARLY_COLUMNS + column, togo);
        tables->endings[ending_slot(tables, key)] = (Ending){key, turns};
    }
}

static void fill_endings(CubeTables *tables, const Flood *flood)
{
    for (unsigned togo = 1; togo <= EARLY_NEAR; togo++) {
        for (size_t i = 0; i < (togo + 1) * flood->rows; i++) {
            for (size_t j = 0; j < flood->found[i].count; j++) {
                add_ending(tables, i % flood->rows, flood->found[i].columns[j], togo);
            }
        }
    }
}

static void fill_turns_back(CubeTables *tables)
{
    for (unsigned s = 0; s < CUBE_SYMMETRIES; s++) {
        for (unsigned turn = 0; turn < CUBE_TURNS; turn++) {
            unsigned image = tables->coordinates.turn_image[s][turn];
            for (unsigned set = 0; set <= AXIS_SET; set++) {
                tables->turns_back[s][image / AXIS_TURNS][set] |= (set >> image % AXIS_TURNS & 1)
                                                                  << turn;
            }
        }
    }
}

static void fill_margins(void *context, size_t index, unsigned thread)
{
    (void)thread;
    CubeTables *tables = context;
    const Coordinates *c = &tables->coordinates;
    uint8_t *margins = index == 0 ? tables->corners_margin : tables->edges_margin;
    const uint16_t(*after)[CUBE_LATE_TURNS] = index == 0 ? c->corners_after : c->edges_after;
    uint32_t *queue = mem_alloc(sizeof tables->corners_margin, sizeof *queue);
    margins[0] = LATE_NEAR + 1;
    for (size_t done = 0, count = 1; done < count && margins[queue[done]] > 1; done++) {
        uint32_t entry = queue[done];
        for (unsigned turn = 0; turn < CUBE_LATE_TURNS; turn++) {
            uint32_t next = (uint32_t)after[entry / CUBE_MIDDLES][turn] * CUBE_MIDDLES +
                            c->middle_after[entry % CUBE_MIDDLES][turn];
            if (margins[next] == 0) {
                margins[next] = (uint8_t)(margins[entry] - 1);
                queue[count++] = next;
            }
        }
    }
    free(queue);
}

static bool fill_early(CubeTables *tables, unsigned threads, Job *job, Error *error)
{
    Flood flood = {.coordinates = &tables->coordinates,
                   .table = tables->early,
                   .rows = CUBE_TWIST_CLASSES,
                   .columns = EARLY_COLUMNS,
                   .turns = CUBE_TURNS,
                   .reach = EARLY_REACH,
                   .neighbour = early_neighbour,
                   .pull = early_pull};
    bool ok = flood_run(&flood, threads, job, error);
    if (ok) {
        fill_endings(tables, &flood);
    }
    flood_free(&flood);
    return ok;
}

static bool fill_late(CubeTables *tables, unsigned threads, Job *job, Error *error)
{
    Flood flood = {.coordinates = &tables->coordinates,
                   .table = tables->late,
                   .rows = CUBE_CORNER_CLASSES,
                   .columns = CUBE_ORDERS,
                   .turns = CUBE_LATE_TURNS,
                   .reach = LATE_REACH,
                   .neighbour = late_neighbour,
                   .pull = late_pull};
    parallel_for(2, threads, fill_margins, tables);
    bool ok = flood_run(&flood, threads, job, error);
    flood_free(&flood);
    return ok;
}

CubeTables *cube_tables_build(const CubeModel *model, unsigned threads, Job *job, Error *error)
{
    CubeTables *tables = mem_table(1, sizeof *tables, error);
    if (!tables) {
        return NULL;
    }
    job_report(job, (Progress){.activity = "building the cube's tables", .fraction = -1});
    coordinates_fill(&tables->coordinates, model, threads);
    fill_turns_back(tables);
    if (!fill_early(tables, threads, job, error) || !fill_late(tables, threads, job, error)) {
        free(tables);
        return NULL;
    }
    return tables;
}
