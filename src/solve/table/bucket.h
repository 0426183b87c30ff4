/* Words of one kind, shortest first. */
#ifndef CUBESIFT_TABLE_BUCKET_H
#define CUBESIFT_TABLE_BUCKET_H

#include "solve/table/lineup.h"
#include "solve/table/slabs.h"
#include "solve/table/speller.h"

#include <wchar.h>

/* Where a member is filed. */
typedef struct Address {
    uint16_t column;
    uint16_t source; /* the place, within its block, from which it brings the pivot */
    uint16_t moved;  /* pieces */
    uint8_t size_class, parity;
} Address;

/* A word and the member that it spells. */
typedef struct Element {
    Spelling spelling;
    const Cells *cells;
    Address address;
    wchar_t tag;         /* a hash of the cells */
    bool spare;          /* kept only for its parity */
    bool queued, fallen; /* it waits to be bred from; it has lost its place meanwhile */
} Element;

/* Sorted by cost. Tags are wchar_t so that wmemchr(), which libc vectorises, can search them. */
typedef struct Bucket {
    Element **elements;
    wchar_t *tags;
    uint32_t *costs;
    uint32_t count, room;
    uint32_t worst;
} Bucket;

/* Adds an element after those of the same cost. The bucket must hold fewer than `capacity`. */
void bucket_insert(Bucket *bucket, Slabs *slabs, uint32_t capacity, Element *element);
Element *bucket_remove(Bucket *bucket, size_t index);
void bucket_free(Bucket *bucket, Slabs *slabs); /* but not its elements */

#endif
