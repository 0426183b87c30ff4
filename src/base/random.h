/* Seeded random numbers (xoshiro256**), the same on every platform. */
#ifndef CUBESIFT_BASE_RANDOM_H
#define CUBESIFT_BASE_RANDOM_H

#include <stdint.h>

typedef struct Random {
    uint64_t state[4];
} Random;

Random random_seeded(uint64_t seed);
uint64_t random_fresh_seed(void);
uint64_t random_next(Random *random);
uint32_t random_below(Random *random, uint32_t bound); /* exactly uniform; bound > 0 */
double random_unit(Random *random);                    /* in [0, 1) */

#endif
