#include "solve/table/pairs.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A term is -PAIR_WEIGHT * ln(PAIR_FLOOR + (1 - PAIR_FLOOR) * seen / expected) moves, with
 * PAIR_PRIOR added to both counts so that rare colours say little. */
static const double PAIR_WEIGHT = 0.52;
static const double PAIR_FLOOR = 0.1;
static const double PAIR_PRIOR = 3;

/* In nats. A weaker edge would cost the beam more time than it saves. */
static const double LEAST_INFORMATION = 0.002;

/* Counting colours for every two places would take too long, so each is tried with the few that are
 * most often wrong together with it. */
enum { PARTNERS = 6, MOST_COLOURS = 64 };

typedef struct Edge {
    uint16_t a, b;
    float information;
    size_t term;
} Edge;

typedef struct Graph {
    PairList *list;
    const SampleRow *rows;
    size_t row_count;
    Edge *edges;
} Graph;

PairList pairs_new(size_t sample_count, unsigned threads)
{
    float *entropies = mem_alloc(sample_count + 1, sizeof *entropies);
    for (size_t n = 1; n <= sample_count; n++) {
        entropies[n] = (float)((double)n * log((double)n));
    }
    return (PairList){.sample_count = sample_count, .threads = threads, .entropies = entropies};
}

void pairs_free(PairList *list)
{
    free(list->entropies);
    free(list->terms);
    free(list->costs);
}

static bool can_pair(const SampleRow *row)
{
    return row->colour_count <= MOST_COLOURS && row->wrong_count > 0;
}

/* Without a popcount instruction, which not every x86-64 has. */
static uint64_t count_bits(uint64_t bits)
{
    bits -= bits >> 1 & 0x5555555555555555U;
    bits = (bits & 0x3333333333333333U) + (bits >> 2 & 0x3333333333333333U);
    return ((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >> 56;
}

/* The correlation of "is wrong" at two places. */
static float together(const SampleRow *a, const SampleRow *b, size_t sample_count)
{
    uint64_t both = 0;
    for (size_t i = 0; i < sample_count / 64; i++) {
        both += count_bits(a->wrong[i] & b->wrong[i]);
    }
    const double p = (a->wrong_count + 0.5) / (double)(sample_count + 1);
    const double q = (b->wrong_count + 0.5) / (double)(sample_count + 1);
    return (float)(((double)both / (double)sample_count - p * q) / sqrt(p * (1 - p) * q * (1 - q)));
}

static void shortlist(void *context, size_t a, unsigned thread)
{
    (void)thread;
    const Graph *graph = context;
    Edge *best = graph->edges + a * PARTNERS;
    for (size_t b = 0; b < graph->row_count && can_pair(&graph->rows[a]); b++) {
        if (b == a || !can_pair(&graph->rows[b])) {
            continue;
        }
        Edge edge = {.a = (uint16_t)(a < b ? a : b),
                     .b = (uint16_t)(a < b ? b : a),
                     .information =
                         2 + together(&graph->rows[a], &graph->rows[b], graph->list->sample_count)};
        for (size_t i = 0; i < PARTNERS; i++) {
            if (edge.information > best[i].information) {
                const Edge beaten = best[i];
                best[i] = edge;
                edge = beaten;
            }
        }
    }
}

static void count_together(const Graph *graph, const Edge *edge, uint32_t *counts)
{
    const SampleRow *a = &graph->rows[edge->a];
    const SampleRow *b = &graph->rows[edge->b];
    const size_t width = b->colour_count;
    const uint8_t *first = a->colours;
    const uint8_t *second = b->colours;
    memset(counts, 0, a->colour_count * width * sizeof *counts);
    for (size_t i = 0, count = graph->list->sample_count; i < count; i++) {
        counts[first[i] * width + second[i]]++;
    }
}

/* The sum of n ln n, less the Miller-Madow estimate of what chance adds to it. */
static double sum_entropies(const PairList *list, const uint32_t *counts, size_t count)
{
    double sum = 0.5;
    for (size_t i = 0; i < count; i++) {
        sum += list->entropies[counts[i]] - (counts[i] > 0 ? 0.5 : 0);
    }
    return sum;
}

static void measure(void *context, size_t index, unsigned thread)
{
    (void)thread;
    const Graph *graph = context;
    const PairList *list = graph->list;
    Edge *edge = &graph->edges[index];
    const SampleRow *a = &graph->rows[edge->a];
    const SampleRow *b = &graph->rows[edge->b];
    uint32_t counts[MOST_COLOURS * MOST_COLOURS];
    count_together(graph, edge, counts);
    const double total = sum_entropies(list, counts, (size_t)a->colour_count * b->colour_count) -
                         sum_entropies(list, a->counts, a->colour_count) -
                         sum_entropies(list, b->counts, b->colour_count) +
                         list->entropies[list->sample_count];
    edge->information = (float)(total / (double)list->sample_count);
}

static void write_costs(void *context, size_t index, unsigned thread)
{
    (void)thread;
    const Graph *graph = context;
    const Edge *edge = &graph->edges[index];
    const SampleRow *a = &graph->rows[edge->a];
    const SampleRow *b = &graph->rows[edge->b];
    uint32_t counts[MOST_COLOURS * MOST_COLOURS];
    count_together(graph, edge, counts);
    int8_t *costs = graph->list->costs + graph->list->terms[edge->term].first_cost;
    for (size_t i = 0; i < a->colour_count; i++) {
        const double share = (double)a->counts[i] / (double)graph->list->sample_count;
        for (size_t j = 0; j < b->colour_count; j++) {
            const size_t cell = i * b->colour_count + j;
            const double ratio = (counts[cell] + PAIR_PRIOR) / (share * b->counts[j] + PAIR_PRIOR);
            const double cost = -PAIR_WEIGHT * logf((float)(PAIR_FLOOR + (1 - PAIR_FLOOR) * ratio));
            costs[cell] = (int8_t)lrint(fmax(INT8_MIN, cost * MOVE_SCORE));
        }
    }
}

static int compare_edges(const void *first, const void *second)
{
    const Edge *x = first;
    const Edge *y = second;
    if (x->information != y->information) {
        return x->information > y->information ? -1 : 1;
    }
    return x->a != y->a ? x->a - y->a : x->b - y->b;
}

static size_t drop_repeats(Edge *edges, size_t count)
{
    qsort(edges, count, sizeof *edges, compare_edges);
    size_t kept = 0;
    for (size_t i = 0; i < count && edges[i].information > 0; i++) {
        if (kept == 0 || edges[kept - 1].a != edges[i].a || edges[kept - 1].b != edges[i].b) {
            edges[kept++] = edges[i];
        }
    }
    return kept;
}

static size_t find_root(const uint16_t *parents, size_t row)
{
    while (parents[row] != row) {
        row = parents[row];
    }
    return row;
}

/* Kruskal's method, on sorted edges. Moves those of the forest to the front, and counts them. */
static size_t take_forest(Edge *edges, size_t count)
{
    uint16_t parents[MOST_ROWS];
    for (size_t row = 0; row < MOST_ROWS; row++) {
        parents[row] = (uint16_t)row;
    }
    size_t taken = 0;
    for (size_t i = 0; i < count && edges[i].information >= LEAST_INFORMATION; i++) {
        const Edge edge = edges[i];
        const size_t root = find_root(parents, edge.a);
        if (root != find_root(parents, edge.b)) {
            parents[root] = (uint16_t)find_root(parents, edge.b);
            edges[i] = edges[taken];
            edges[taken++] = edge;
        }
    }
    return taken;
}

void pairs_learn(PairList *list, const SampleRow *rows, size_t row_count)
{
    Graph graph = {list, rows, row_count, mem_alloc(row_count * PARTNERS + 1, sizeof(Edge))};
    parallel_for(row_count, list->threads, shortlist, &graph);
    const size_t count = drop_repeats(graph.edges, row_count * PARTNERS);
    parallel_for(count, list->threads, measure, &graph);
    qsort(graph.edges, count, sizeof(Edge), compare_edges);
    const size_t taken = take_forest(graph.edges, count);
    list->terms = mem_reserve(list->terms, &list->room, list->count + taken + 1, sizeof(PairTerm));
    for (Edge *edge = graph.edges; edge < graph.edges + taken; edge++) {
        const SampleRow *a = &rows[edge->a];
        const SampleRow *b = &rows[edge->b];
        edge->term = list->count++;
        list->terms[edge->term] =
            (PairTerm){a->place, b->place, b->colour_count, (uint32_t)list->cost_count};
        list->cost_count += (size_t)a->colour_count * b->colour_count;
    }
    list->costs = mem_reserve(list->costs, &list->cost_room, list->cost_count + 1, 1);
    parallel_for(taken, list->threads, write_costs, &graph);
    free(graph.edges);
}
