#include "puzzle/diagnosis/matching.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Finds a piece for `slot`, if need be by moving others along an augmenting path. */
static bool deal(Matching *matching, size_t slot, bool *tried)
{
    const size_t sorts = matching->stock.count;
    const bool *fits = matching->fits + slot * sorts;
    for (size_t sort = 0; sort < sorts; sort++) {
        if (fits[sort] && matching->spare[sort] > 0) {
            matching->spare[sort]--;
            matching->sort_of[slot] = sort;
            return true;
        }
    }
    for (size_t sort = 0; sort < sorts; sort++) {
        if (!fits[sort] || tried[sort]) {
            continue;
        }
        tried[sort] = true;
        for (size_t other = 0; other < matching->kind->slot_count; other++) {
            if (matching->sort_of[other] == sort && deal(matching, other, tried)) {
                matching->sort_of[slot] = sort;
                return true;
            }
        }
    }
    return false;
}

Matching matching_make(const Kind *kind, const Label *solved, const Label *colours)
{
    Matching matching = {.kind = kind, .stock = stock_take(kind, solved)};
    const size_t sorts = matching.stock.count;
    matching.fits = mem_alloc(kind->slot_count * sorts, sizeof(bool));
    matching.sort_of = mem_alloc(kind->slot_count, sizeof(size_t));
    matching.spare = mem_alloc(sorts, sizeof(size_t));
    for (size_t sort = 0; sort < sorts; sort++) {
        matching.spare[sort] = matching.stock.sorts[sort].count;
    }
    for (size_t slot = 0; slot < kind->slot_count; slot++) {
        const Look shown = kind_read(kind, slot, colours);
        matching.sort_of[slot] = SIZE_MAX;
        for (size_t sort = 0; sort < sorts; sort++) {
            matching.fits[slot * sorts + sort] =
                kind_fit(kind, &shown, &matching.stock.sorts[sort].look) != SIZE_MAX;
        }
    }
    bool *tried = mem_alloc(sorts, sizeof *tried);
    for (size_t slot = 0; slot < kind->slot_count; slot++) {
        memset(tried, 0, sorts * sizeof *tried);
        matching.unmatched += !deal(&matching, slot, tried);
    }
    free(tried);
    return matching;
}

void matching_free(Matching *matching)
{
    stock_free(&matching->stock);
    free(matching->fits);
    free(matching->sort_of);
    free(matching->spare);
    *matching = (Matching){0};
}

/* Sorts as a graph, with an arc from a to b if a slot that was dealt an a would take a b. */
typedef struct Trades {
    size_t count;
    bool *arcs;
    bool *seen;
    size_t *finished, finished_count;
    size_t *component;
} Trades;

static void visit_forwards(Trades *trades, size_t sort)
{
    trades->seen[sort] = true;
    for (size_t next = 0; next < trades->count; next++) {
        if (trades->arcs[sort * trades->count + next] && !trades->seen[next]) {
            visit_forwards(trades, next);
        }
    }
    trades->finished[trades->finished_count++] = sort;
}

static void visit_backwards(Trades *trades, size_t sort, size_t component)
{
    if (trades->component[sort] != 0) {
        return;
    }
    trades->component[sort] = component;
    for (size_t previous = 0; previous < trades->count; previous++) {
        if (trades->arcs[previous * trades->count + sort]) {
            visit_backwards(trades, previous, component);
        }
    }
}

/* A slot can take another sort only if a ring of trades gives its own piece a slot again, that is,
 * if both sorts lie in one strongly connected component. Kosaraju's two passes find those. */
void matching_narrow(Matching *matching)
{
    const size_t sorts = matching->stock.count;
    const size_t entries = matching->kind->slot_count * sorts;
    Arena arena = {0};
    Trades trades = {.count = sorts,
                     .arcs = arena_alloc(&arena, sorts * sorts, sizeof(bool)),
                     .seen = arena_alloc(&arena, sorts, sizeof(bool)),
                     .finished = arena_alloc(&arena, sorts, sizeof(size_t)),
                     .component = arena_alloc(&arena, sorts, sizeof(size_t))};
    for (size_t i = 0; i < entries; i++) {
        trades.arcs[matching->sort_of[i / sorts] * sorts + i % sorts] |= matching->fits[i];
    }
    for (size_t sort = 0; sort < sorts; sort++) {
        if (!trades.seen[sort]) {
            visit_forwards(&trades, sort);
        }
    }
    for (size_t i = sorts; i > 0; i--) {
        visit_backwards(&trades, trades.finished[i - 1], i);
    }
    for (size_t i = 0; i < entries; i++) {
        matching->fits[i] &=
            trades.component[matching->sort_of[i / sorts]] == trades.component[i % sorts];
    }
    arena_free(&arena);
}

void matching_locate(const Matching *matching, const Label *solved, const Label *colours, Point *to)
{
    const Kind *kind = matching->kind;
    bool *taken = mem_alloc(kind->slot_count, sizeof *taken);
    for (size_t slot = 0; slot < kind->slot_count; slot++) {
        const Look shown = kind_read(kind, slot, colours);
        for (size_t home = 0; matching->sort_of[slot] != SIZE_MAX && home < kind->slot_count;
             home++) {
            const Look look = kind_read(kind, home, solved);
            const size_t twist = taken[home] ? SIZE_MAX : kind_fit(kind, &shown, &look);
            if (twist == SIZE_MAX) {
                continue;
            }
            taken[home] = true;
            for (size_t i = 0; i < kind->size; i++) {
                to[kind->places[home * kind->size + i]] =
                    kind->places[slot * kind->size + kind->twists[twist].to[i]];
            }
            break;
        }
    }
    free(taken);
}

static void suspect(const Matching *matching, size_t slot, bool *suspects)
{
    suspects[slot] = true;
    const bool *fits = matching->fits + slot * matching->stock.count;
    for (size_t other = 0; other < matching->kind->slot_count; other++) {
        const size_t sort = matching->sort_of[other];
        if (!suspects[other] && sort != SIZE_MAX && fits[sort]) {
            suspect(matching, other, suspects);
        }
    }
}

bool *matching_suspects(const Matching *matching)
{
    bool *suspects = mem_alloc(matching->kind->slot_count, sizeof *suspects);
    for (size_t slot = 0; slot < matching->kind->slot_count; slot++) {
        if (matching->sort_of[slot] == SIZE_MAX) {
            suspect(matching, slot, suspects);
        }
    }
    return suspects;
}
