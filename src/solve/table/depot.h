/* The pools while they are being filled: which words are worth keeping, and where. */
#ifndef CUBESIFT_TABLE_DEPOT_H
#define CUBESIFT_TABLE_DEPOT_H

#include "solve/table/bucket.h"

enum { SIZE_CLASSES = 5 };

typedef struct Shelf {
    const Element *best; /* NULL for an empty box */
    uint32_t best_cost;
    Bucket buckets[SIZE_CLASSES];
} Shelf;

typedef struct DepotColumn {
    Shelf **shelves;   /* by source, or NULL */
    uint16_t *sources; /* of the filled boxes */
    size_t filled;
    uint32_t capacity;    /* of a bucket */
    uint32_t *class_best; /* by size class; shared by the columns of one orbit */
    Bucket *parities;     /* the shortest words of each parity that no shelf took */
} DepotColumn;

typedef struct Waiting {
    Element *element;
    uint32_t cost;
} Waiting;

typedef struct Depot {
    const Lineup *lineup;
    Speller speller;
    DepotColumn *columns;
    uint32_t *class_bests;
    Cells *masks;  /* if loose: by column, all ones at the places of earlier columns */
    size_t filled; /* boxes */
    Slabs slabs;
    size_t memory; /* that the slabs may take */
    uint32_t most_cost;
    bool lean; /* take only words that beat the best of their box or size class */

    Waiting *queue; /* a heap by cost */
    size_t queue_length, queue_room;
} Depot;

/* In an exact depot a column's words fix the earlier pivots. In a `loose` one they may also
 * exchange those that look alike, so more and shorter words qualify. */
Depot *depot_new(const Lineup *lineup, bool loose, uint32_t capacity, size_t memory);
void depot_free(Depot *depot);

/* These two only read, so threads may call them together. */

/* Finds a member's address, and returns the greatest cost at which it would be taken. The identity
 * gets 0, and an address where no piece is moved. */
uint32_t depot_bid(const Depot *depot, const Cells *cells, uint8_t parity, Address *address);

/* Sets the element's tag. Returns the cost at which its member is held, or UINT32_MAX. */
uint32_t depot_held(const Depot *depot, Element *element, Cells *scratch);

/* Files and queues a copy of an element whose tag is set, if it is still good enough. */
void depot_admit(Depot *depot, const Element *candidate);

/* Starts to fetch what depot_admit() or a product will read. */
void depot_expect(const Depot *depot, Address address);
void depot_fetch(const Depot *depot, const Element *element);

/* Whether an element is among the longest of a large bucket that is full. */
bool depot_is_marginal(const Depot *depot, const Element *element);

/* Drops all but the shortest word of each bucket, to make room. */
void depot_thin(Depot *depot);

/* The shortest element that waits, or NULL. It stays valid until depot_release(). */
Element *depot_next(Depot *depot);
void depot_release(Depot *depot, Element *element);

/* Calls `visit` for each word of a column that is still worth keeping. */
typedef void ElementVisitor(void *context, const Element *element);
void depot_visit(const Depot *depot, size_t column, ElementVisitor *visit, void *context);

#endif
