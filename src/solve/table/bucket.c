#include "solve/table/bucket.h"

#include <string.h>

/* Its three arrays lie in one block. */
static size_t bucket_bytes(size_t room)
{
    return room * (sizeof(Element *) + sizeof(wchar_t) + sizeof(uint32_t));
}

static void move_entries(Bucket *to, size_t at, const Bucket *from, size_t first, size_t count)
{
    if (count > 0) {
        memmove(to->elements + at, from->elements + first, count * sizeof(Element *));
        wmemmove(to->tags + at, from->tags + first, count);
        memmove(to->costs + at, from->costs + first, count * sizeof(uint32_t));
    }
}

void bucket_free(Bucket *bucket, Slabs *slabs)
{
    if (bucket->room > 0) {
        slabs_give(slabs, bucket->elements, bucket_bytes(bucket->room));
    }
}

static void widen(Bucket *bucket, Slabs *slabs, uint32_t room)
{
    Bucket old = *bucket;
    bucket->room = room;
    bucket->elements = slabs_take(slabs, bucket_bytes(room));
    bucket->tags = (wchar_t *)(bucket->elements + room);
    bucket->costs = (uint32_t *)(bucket->tags + room);
    move_entries(bucket, 0, &old, 0, old.count);
    bucket_free(&old, slabs);
}

void bucket_insert(Bucket *bucket, Slabs *slabs, uint32_t capacity, Element *element)
{
    if (bucket->count == bucket->room) {
        const uint32_t room = bucket->room ? 4 * bucket->room : 4;
        widen(bucket, slabs, room < capacity ? room : capacity);
    }
    const uint32_t cost = element->spelling.cost;
    size_t at = bucket->count;
    while (at > 0 && bucket->costs[at - 1] > cost) {
        at--;
    }
    move_entries(bucket, at + 1, bucket, at, bucket->count - at);
    bucket->count++;
    bucket->elements[at] = element;
    bucket->tags[at] = element->tag;
    bucket->costs[at] = cost;
    bucket->worst = bucket->costs[bucket->count - 1];
}

Element *bucket_remove(Bucket *bucket, size_t index)
{
    Element *element = bucket->elements[index];
    bucket->count--;
    move_entries(bucket, index, bucket, index + 1, bucket->count - index);
    bucket->worst = bucket->count > 0 ? bucket->costs[bucket->count - 1] : 0;
    return element;
}
