#include "solve/table/freeze.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <stdlib.h>
#include <string.h>

/* The model's terms are tuned for boxes whose best words are about this long, or shorter. */
static const double USUAL_COST = 12;

enum { LONGEST_EXTRA = 31 }; /* a sheet's bytes must index a table of 32 */

typedef struct Listed {
    const Element *element;
    uint64_t key;
} Listed;

typedef struct Listing {
    Listed *items;
    size_t count, room, step_count;
} Listing;

static void list_element(void *context, const Element *element)
{
    Listing *listing = context;
    listing->items =
        mem_reserve(listing->items, &listing->room, listing->count + 1, sizeof(Listed));
    const uint64_t key = (uint64_t)element->address.source << 52 |
                         (uint64_t)element->spelling.cost << 23 | (listing->count & 0x7FFFFF);
    listing->items[listing->count++] = (Listed){element, key};
    listing->step_count += element->spelling.length;
}

static int compare_listed(const void *a, const void *b)
{
    const uint64_t first = ((const Listed *)a)->key;
    const uint64_t second = ((const Listed *)b)->key;
    return (first > second) - (first < second);
}

static void copy_words(Pools *pools, const Listing *listing)
{
    const Lineup *lineup = pools->blueprint->lineup;
    PoolWord *words = pools->owned[PART_WORDS];
    Step *steps = pools->owned[PART_STEPS];
    Cells *cells = pools->owned[PART_CELLS];
    memcpy(cells, lineup->identity, lineup->frame.bytes);
    uint32_t step_count = 0;
    for (size_t i = 0; i < listing->count; i++) {
        const Element *element = listing->items[i].element;
        const Spelling *spelling = &element->spelling;
        words[i + 1] = (PoolWord){step_count,      spelling->length, spelling->cost,
                                  spelling->heads, spelling->tails,  element->address.parity};
        memcpy(steps + step_count, spelling->steps, spelling->length * sizeof(Step));
        memcpy(cells + (i + 1) * lineup->frame.bytes, element->cells, lineup->frame.bytes);
        step_count += spelling->length;
    }
}

static void list_boxes(Pools *pools, const Listing *listing)
{
    const Lineup *lineup = pools->blueprint->lineup;
    PoolColumn *columns = pools->owned[PART_COLUMNS];
    PoolBox *boxes = pools->owned[PART_BOXES];
    uint32_t count = 0;
    uint32_t word = 0;
    double best_costs = 0;
    for (size_t column = 0; column < lineup->column_count; column++) {
        const size_t pivot = lineup->pivot_place[column];
        columns[column].first_box = count;
        boxes[count++] = (PoolBox){.source = (uint32_t)pivot, .word_count = 1};
        for (; word < listing->count && listing->items[word].element->address.column == column;
             word++) {
            const Element *element = listing->items[word].element;
            const size_t source = lineup_block(lineup, pivot) + element->address.source;
            if (boxes[count - 1].source != source) {
                boxes[count++] = (PoolBox){.source = (uint32_t)source, .first_word = word + 1};
                best_costs += element->spelling.cost;
            }
            boxes[count - 1].word_count++;
        }
        columns[column].box_count = count - columns[column].first_box;
    }
    for (size_t next = lineup->column_count, column = next; column-- > 0;) {
        columns[column].next = (uint32_t)next;
        next = columns[column].box_count > 1 ? column : next;
    }
    const double slowing = best_costs / (double)(pools->blueprint->box_count + 1) / USUAL_COST;
    pools->header.pace =
        slowing > 1 ? (uint32_t)(256 * MOVE_SCORE / (slowing + 1e-9)) + 1 : 256 * MOVE_SCORE;
}

bool freeze_words(Pools *pools, const Depot *depot, Error *error)
{
    const Lineup *lineup = pools->blueprint->lineup;
    Listing listing = {0};
    for (size_t column = 0; column < lineup->column_count; column++) {
        const size_t first = listing.count;
        depot_visit(depot, column, list_element, &listing);
        if (listing.count > first) {
            qsort(listing.items + first, listing.count - first, sizeof(Listed), compare_listed);
        }
    }
    const size_t column_count = lineup->column_count;
    const bool made =
        pools_make_part(pools, PART_COLUMNS, column_count, sizeof(PoolColumn), error) &&
        pools_make_part(pools, PART_BOXES, column_count + depot->filled, sizeof(PoolBox), error) &&
        pools_make_part(pools, PART_WORDS, listing.count + 1, sizeof(PoolWord), error) &&
        pools_make_part(pools, PART_STEPS, listing.step_count, sizeof(Step), error) &&
        pools_make_part(pools, PART_CELLS, listing.count + 1, lineup->frame.bytes, error);
    if (made) {
        copy_words(pools, &listing);
        list_boxes(pools, &listing);
        pools->header.complete = depot->filled == pools->blueprint->box_count;
    }
    free(listing.items);
    return made;
}

size_t freeze_stride(size_t word_count)
{
    return word_count < VECTOR_BYTES ? word_count : VECTOR_BYTES;
}

static void write_word(const Pools *pools, const PoolColumn *column, const PoolBox *box,
                       size_t index, uint8_t *rows, size_t stride)
{
    const size_t word = box->first_word + index;
    const Spelling spelling = pools_spelling(pools, word);
    const int64_t extra =
        pools_score(pools, spelling.cost - pools->words[box->first_word].cost) / MOVE_SCORE;
    rows[ROW_LENGTH * stride] = (uint8_t)(extra < LONGEST_EXTRA ? extra : LONGEST_EXTRA);
    rows[ROW_PARITY * stride] = (uint8_t)pools->words[word].parity;
    /* The last bit stands in for a missing head, since few puzzles have that many generators. */
    const MoveSet none = (MoveSet)1 << 31;
    rows[ROW_HEAD * stride] = (uint8_t)__builtin_ctz(spelling.heads | none);
    rows[ROW_SECOND_HEAD * stride] =
        (uint8_t)__builtin_ctz((spelling.heads & (spelling.heads - 1)) | none);
    const Cells *cells = pools_cells(pools, word);
    const uint16_t *places = pools->row_places + column->first_row;
    for (size_t row = 0, count = column->row_count; row < count; row++) {
        rows[(ROW_GROUP + row) * stride] = cells[places[row]];
    }
}

static void write_column(void *context, size_t index, unsigned thread)
{
    (void)thread;
    const Pools *pools = context;
    const PoolColumn *column = &pools->columns[index];
    for (size_t i = 0; i < column->box_count; i++) {
        const PoolBox *box = &pools->boxes[column->first_box + i];
        uint8_t *sheets =
            (uint8_t *)pools->owned[PART_SHEETS] + (size_t)box->first_sheet * VECTOR_BYTES;
        for (size_t word = 0; word < box->word_count; word++) {
            const size_t first = word - word % VECTOR_BYTES;
            write_word(pools, column, box, word,
                       sheets + first * (ROW_GROUP + column->row_count) + word % VECTOR_BYTES,
                       freeze_stride(box->word_count - first));
        }
    }
}

bool freeze_sheets(Pools *pools, size_t memory, Error *error)
{
    const Lineup *lineup = pools->blueprint->lineup;
    PoolBox *boxes = pools->owned[PART_BOXES];
    size_t vectors = 0;
    for (size_t i = 0; i < lineup->column_count; i++) {
        const PoolColumn *column = &pools->columns[i];
        for (size_t box = column->first_box; box < column->first_box + column->box_count; box++) {
            boxes[box].first_sheet = (uint32_t)vectors;
            vectors +=
                (size_t)boxes[box].word_count * (ROW_GROUP + column->row_count) / VECTOR_BYTES + 1;
        }
    }
    size_t bytes = vectors * VECTOR_BYTES;
    for (size_t part = 0; part < PART_COUNT; part++) {
        bytes += pools->header.bytes[part];
    }
    if (bytes > memory) {
        return true;
    }
    if (!pools_make_part(pools, PART_SHEETS, vectors, VECTOR_BYTES, error)) {
        return false;
    }
    parallel_for(lineup->column_count, lineup->problem->threads, write_column, pools);
    pools->header.scored = true;
    return true;
}
