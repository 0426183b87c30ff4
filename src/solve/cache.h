/* Tables kept between runs. A missing, damaged or unwritable cache costs only time. */
#ifndef CUBESIFT_SOLVE_CACHE_H
#define CUBESIFT_SOLVE_CACHE_H

#include "base/file.h"

typedef struct CacheKey {
    const char *folder; /* NULL for no cache */
    const char *kind;   /* such as "pools" */
    uint32_t version;   /* of the layout, and of whatever else decides the content */
    uint64_t content;   /* a hash of what it was built from */
} CacheKey;

typedef struct CacheEntry {
    const void *bytes; /* read-only, aligned to 64 */
    size_t length;
    void *mapping;
} CacheEntry;

/* Maps the entry into memory if it is there and its checksum is right. */
bool cache_open(const CacheKey *key, CacheEntry *entry);
void cache_close(CacheEntry *entry);

/* Stores the parts end to end, atomically. Returns false if it could not. */
bool cache_store(const CacheKey *key, const FilePart *parts, size_t count);

#endif
