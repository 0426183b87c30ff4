/* Permutations of any degree. Points count from 0 here and from 1 wherever a user sees them. */
#ifndef CUBESIFT_GROUP_PERM_H
#define CUBESIFT_GROUP_PERM_H

#include "base/text.h"

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint16_t Point;

/* What tells stickers apart: a colour, or a class of stickers that may replace each other. */
typedef uint16_t Label;
enum { LABEL_ANY = UINT16_MAX };

/* Sends the sticker at place i to place to[i]. */
typedef struct Perm {
    size_t degree;
    Point to[];
} Perm;

Perm *perm_new(size_t degree); /* the identity */
Perm *perm_clone(const Perm *perm);
void perm_free(Perm *perm);

void perm_set_identity(Perm *perm);
void perm_set(Perm *result, const Perm *perm);
bool perm_is_identity(const Perm *perm);
bool perm_equal(const Perm *a, const Perm *b);
bool perm_commutes(const Perm *a, const Perm *b);

/* `first`, then `second`. `result` may be `first` but not `second`. */
void perm_multiply(Perm *result, const Perm *first, const Perm *second);

/* `result` must be another permutation than `perm`. */
void perm_invert(Perm *result, const Perm *perm);
void perm_power(Perm *result, const Perm *perm, int64_t power);

void perm_order(const Perm *perm, mpz_t order);
uint32_t perm_small_order(const Perm *perm); /* 0 if the order is above INT32_MAX */

/* Moves labels as the stickers move: result[to[i]] = labels[i]. The arrays must not overlap. */
void perm_carry(const Perm *perm, const Label *labels, Label *result);

/* Adds cycles, as "(1 4 2 3)(5 6)" with `separator` between points, or "()" for the identity. */
void perm_write_cycles(const Perm *perm, const char *separator, Text *text);

#endif
