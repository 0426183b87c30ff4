/* A fast 64-bit hash (XXH3) for cache keys, checksums and hash tables. */
#ifndef CUBESIFT_BASE_HASH_H
#define CUBESIFT_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* To hash several parts, pass each result as the next `seed`. */
uint64_t hash_bytes(const void *bytes, size_t length, uint64_t seed);

#endif
