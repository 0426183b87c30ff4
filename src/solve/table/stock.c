#include "solve/table/stock.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Words that move few pieces are longer than the best of their box, but disturb less, so they have
 * buckets of their own and are measured against the best of their size in the orbit. */
static const uint16_t CLASS_PIECES[SIZE_CLASSES - 1] = {3, 6, 12, 28};
static const uint32_t CLASS_SLACK[SIZE_CLASSES] = {6, 2, 2, 0, 0};
static const uint32_t BOX_SLACK = 4;
static const uint32_t PARITY_CAPACITY = 8;

enum { UNBEATEN = 2 * SPELLING_MOST };

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static uint32_t greatest(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

Stock *stock_new(const Lineup *lineup, uint32_t capacity, size_t memory)
{
    const Problem *problem = lineup->problem;
    const size_t class_count = problem->group->anatomy->orbit_count * SIZE_CLASSES;
    Stock *stock = mem_alloc(1, sizeof *stock);
    *stock = (Stock){
        .lineup = lineup,
        .speller = speller_new(problem->group->generators, problem->alphabet->metric),
        .columns = mem_alloc(lineup->column_count + 1, sizeof(StockColumn)),
        .class_bests = mem_alloc(class_count + 1, sizeof(uint32_t)),
        .memory = memory,
        .most_cost = SPELLING_MOST - 1,
    };
    for (size_t i = 0; i < class_count; i++) {
        stock->class_bests[i] = UNBEATEN;
    }
    for (size_t i = 0; i < lineup->column_count; i++) {
        stock->columns[i] = (StockColumn){
            .shelves = mem_alloc(lineup->frame.span, sizeof(Shelf *)),
            .sources = mem_alloc(lineup->frame.span, sizeof(uint16_t)),
            .capacity = i < lineup->needed_count ? capacity : least(capacity, 2),
            .class_best = stock->class_bests + lineup_orbit(lineup, i) * SIZE_CLASSES,
            .parities = mem_alloc((size_t)1 << lineup->parity_bits, sizeof(Bucket)),
        };
    }
    return stock;
}

static void free_buckets(Bucket *buckets, size_t count)
{
    for (Bucket *bucket = buckets; bucket < buckets + count; bucket++) {
        for (size_t i = 0; i < bucket->count; i++) {
            free(bucket->elements[i]);
        }
        free(bucket->elements);
        free(bucket->tags);
    }
}

void stock_free(Stock *stock)
{
    if (!stock) {
        return;
    }
    for (size_t i = 0; i < stock->queue_length; i++) {
        stock_release(stock, stock->queue[i].element);
    }
    for (size_t i = 0; i < stock->lineup->column_count; i++) {
        StockColumn *column = &stock->columns[i];
        for (size_t box = 0; box < column->filled; box++) {
            free_buckets(column->shelves[column->sources[box]]->buckets, SIZE_CLASSES);
            free(column->shelves[column->sources[box]]);
        }
        free_buckets(column->parities, (size_t)1 << stock->lineup->parity_bits);
        free(column->parities);
        free(column->shelves);
        free(column->sources);
    }
    speller_free(&stock->speller);
    free(stock->columns);
    free(stock->class_bests);
    free(stock->queue);
    free(stock);
}

bool stock_address(const Stock *stock, const Cells *cells, uint8_t parity, Address *address)
{
    const Lineup *lineup = stock->lineup;
    const Survey survey = lineup->loops.survey(&lineup->frame, cells);
    if (survey.moved == 0) {
        return false;
    }
    unsigned size_class = 0;
    for (size_t i = 0; i < SIZE_CLASSES - 1; i++) {
        size_class += survey.moved > CLASS_PIECES[i];
    }
    *address = (Address){
        .column = survey.column,
        .source = (uint16_t)lineup_get(lineup, cells, lineup->pivot_place[survey.column]),
        .moved = survey.moved,
        .size_class = (uint8_t)size_class,
        .parity = parity,
    };
    return true;
}

static uint32_t near_best(const StockColumn *column, const Shelf *shelf, size_t size_class)
{
    return greatest(shelf->best_cost + BOX_SLACK,
                    column->class_best[size_class] + CLASS_SLACK[size_class]);
}

static uint32_t shelf_limit(const Stock *stock, Address address)
{
    const StockColumn *column = &stock->columns[address.column];
    const Shelf *shelf = column->shelves[address.source];
    if (stock->bytes >= stock->memory) {
        return 0;
    }
    if (!shelf) {
        return stock->most_cost;
    }
    const Bucket *bucket = &shelf->buckets[address.size_class];
    const uint32_t limit =
        stock->lean ? greatest(shelf->best_cost, column->class_best[address.size_class]) - 1
                    : near_best(column, shelf, address.size_class);
    const bool full = bucket->count >= (stock->lean ? 1 : column->capacity);
    return least(least(limit, stock->most_cost), full ? bucket->worst - 1 : UINT32_MAX);
}

static uint32_t parity_limit(const Stock *stock, Address address)
{
    if (address.parity == 0 || stock->bytes >= stock->memory) {
        return 0;
    }
    const StockColumn *column = &stock->columns[address.column];
    const Bucket *bucket = &column->parities[address.parity];
    const bool full = bucket->count >= (stock->lean ? 1 : least(PARITY_CAPACITY, column->capacity));
    return full ? least(bucket->worst - 1, stock->most_cost) : stock->most_cost;
}

uint32_t stock_limit(const Stock *stock, Address address)
{
    return greatest(shelf_limit(stock, address), parity_limit(stock, address));
}

static bool is_near_best(const Stock *stock, const Element *element)
{
    const StockColumn *column = &stock->columns[element->address.column];
    return element->spelling.cost <=
           near_best(column, column->shelves[element->address.source], element->address.size_class);
}

/* Two members of one bucket with the same tag count as the same: at worst a word is lost. */
static Bucket *find(const Stock *stock, const Element *element, size_t *index)
{
    const Address address = element->address;
    const StockColumn *column = &stock->columns[address.column];
    Shelf *shelf = column->shelves[address.source];
    Bucket *const buckets[2] = {shelf ? &shelf->buckets[address.size_class] : NULL,
                                &column->parities[address.parity]};
    for (size_t i = 0; shelf && i < 2; i++) {
        const Bucket *bucket = buckets[i];
        const wchar_t *tag =
            bucket->count ? wmemchr(bucket->tags, element->tag, bucket->count) : NULL;
        if (tag &&
            (i == 0 || bucket->elements[tag - bucket->tags]->address.source == address.source)) {
            *index = (size_t)(tag - bucket->tags);
            return buckets[i];
        }
    }
    return NULL;
}

uint32_t stock_held(const Stock *stock, Element *element)
{
    element->tag = (wchar_t)hash_bytes(element->cells, stock->lineup->frame.bytes, 0);
    size_t index = 0;
    const Bucket *bucket = find(stock, element, &index);
    return bucket ? bucket->elements[index]->spelling.cost : UINT32_MAX;
}

static size_t element_bytes(const Stock *stock, const Element *element)
{
    return sizeof(Element) + stock->lineup->frame.bytes + element->spelling.length * sizeof(Step);
}

Element *stock_copy(const Stock *stock, const Element *element)
{
    const size_t bytes = stock->lineup->frame.bytes;
    Element *copy = mem_resize(NULL, 1, element_bytes(stock, element));
    Cells *cells = (Cells *)(copy + 1);
    *copy = *element;
    copy->cells = memcpy(cells, element->cells, bytes);
    copy->spelling.steps =
        memcpy(cells + bytes, element->spelling.steps, element->spelling.length * sizeof(Step));
    return copy;
}

void stock_release(Stock *stock, Element *element)
{
    element->queued = false;
    if (element->fallen) {
        stock->bytes -= element_bytes(stock, element);
        free(element);
    }
}

static void drop(Stock *stock, Bucket *bucket, size_t index)
{
    Element *element = bucket->elements[index];
    const size_t later = --bucket->count - index;
    memmove(bucket->elements + index, bucket->elements + index + 1, later * sizeof(Element *));
    wmemmove(bucket->tags + index, bucket->tags + index + 1, later);
    element->fallen = true;
    if (!element->queued) {
        stock_release(stock, element);
    }
}

static void insert(Stock *stock, Bucket *bucket, uint32_t capacity, Element *element)
{
    if (bucket->count >= capacity) {
        drop(stock, bucket, bucket->count - 1);
    }
    if (bucket->count == bucket->room) {
        const uint32_t room = least(2 * bucket->room + 2, capacity);
        stock->bytes += (room - bucket->room) * (sizeof(Element *) + sizeof(wchar_t));
        bucket->elements = mem_resize(bucket->elements, room, sizeof(Element *));
        bucket->tags = mem_resize(bucket->tags, room, sizeof(wchar_t));
        bucket->room = room;
    }
    const uint32_t cost = element->spelling.cost;
    size_t low = cost >= bucket->worst ? bucket->count : 0;
    for (size_t high = bucket->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (bucket->elements[middle]->spelling.cost <= cost) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const size_t later = bucket->count++ - low;
    memmove(bucket->elements + low + 1, bucket->elements + low, later * sizeof(Element *));
    wmemmove(bucket->tags + low + 1, bucket->tags + low, later);
    bucket->elements[low] = element;
    bucket->tags[low] = element->tag;
    bucket->worst = bucket->elements[bucket->count - 1]->spelling.cost;
}

static void shelve(Stock *stock, Element *element)
{
    const Address address = element->address;
    StockColumn *column = &stock->columns[address.column];
    Shelf *shelf = column->shelves[address.source];
    if (!shelf) {
        shelf = column->shelves[address.source] = mem_alloc(1, sizeof *shelf);
        shelf->best_cost = UNBEATEN;
        column->sources[column->filled++] = address.source;
        stock->filled++;
        stock->bytes += sizeof *shelf;
    }
    const uint32_t cost = element->spelling.cost;
    insert(stock, &shelf->buckets[address.size_class], stock->lean ? 1 : column->capacity, element);
    if (cost < shelf->best_cost) {
        shelf->best = element;
        shelf->best_cost = cost;
    }
    column->class_best[address.size_class] = least(column->class_best[address.size_class], cost);
}

static void enqueue(Stock *stock, Element *element)
{
    stock->queue =
        mem_reserve(stock->queue, &stock->queue_room, stock->queue_length + 1, sizeof(Waiting));
    size_t at = stock->queue_length++;
    for (; at > 0 && stock->queue[(at - 1) / 2].cost > element->spelling.cost; at = (at - 1) / 2) {
        stock->queue[at] = stock->queue[(at - 1) / 2];
    }
    stock->queue[at] = (Waiting){element, element->spelling.cost};
    element->queued = true;
}

void stock_admit(Stock *stock, Element *element)
{
    const Address address = element->address;
    const uint32_t cost = element->spelling.cost;
    const bool shelved = cost <= shelf_limit(stock, address);
    const bool wanted = shelved || cost <= parity_limit(stock, address);
    size_t index = 0;
    Bucket *holder = wanted ? find(stock, element, &index) : NULL;
    if (!wanted || (holder && holder->elements[index]->spelling.cost <= cost)) {
        free(element);
        return;
    }
    if (holder) {
        drop(stock, holder, index);
    }
    stock->bytes += element_bytes(stock, element);
    element->spare = !shelved;
    if (shelved) {
        shelve(stock, element);
    } else {
        StockColumn *column = &stock->columns[address.column];
        insert(stock, &column->parities[address.parity], least(PARITY_CAPACITY, column->capacity),
               element);
    }
    enqueue(stock, element);
}

static Element *pop(Stock *stock)
{
    Waiting *queue = stock->queue;
    Element *top = queue[0].element;
    const Waiting last = queue[--stock->queue_length];
    size_t at = 0;
    for (size_t child = 1; child < stock->queue_length; at = child, child = 2 * at + 1) {
        child += child + 1 < stock->queue_length && queue[child + 1].cost < queue[child].cost;
        if (queue[child].cost >= last.cost) {
            break;
        }
        queue[at] = queue[child];
    }
    queue[at] = last;
    return top;
}

Element *stock_next(Stock *stock)
{
    while (stock->queue_length > 0) {
        Element *element = pop(stock);
        if (!element->fallen && (element->spare || is_near_best(stock, element))) {
            return element;
        }
        stock_release(stock, element);
    }
    return NULL;
}

void stock_visit(const Stock *stock, size_t column, ElementVisitor *visit, void *context)
{
    const StockColumn *at = &stock->columns[column];
    for (size_t box = 0; box < at->filled; box++) {
        const Bucket *buckets = at->shelves[at->sources[box]]->buckets;
        for (const Bucket *bucket = buckets; bucket < buckets + SIZE_CLASSES; bucket++) {
            for (size_t i = 0; i < bucket->count && is_near_best(stock, bucket->elements[i]); i++) {
                visit(context, bucket->elements[i]);
            }
        }
    }
    for (size_t parity = 1; parity < (size_t)1 << stock->lineup->parity_bits; parity++) {
        for (size_t i = 0; i < at->parities[parity].count; i++) {
            visit(context, at->parities[parity].elements[i]);
        }
    }
}
