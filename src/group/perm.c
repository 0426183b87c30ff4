#include "group/perm.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static size_t perm_bytes(size_t degree)
{
    return sizeof(Perm) + degree * sizeof(Point);
}

Perm *perm_new(size_t degree)
{
    Perm *perm = mem_alloc(1, perm_bytes(degree));
    perm->degree = degree;
    perm_set_identity(perm);
    return perm;
}

Perm *perm_clone(const Perm *perm)
{
    return mem_copy(perm, 1, perm_bytes(perm->degree));
}

void perm_free(Perm *perm)
{
    free(perm);
}

void perm_set_identity(Perm *perm)
{
    for (size_t i = 0; i < perm->degree; i++) {
        perm->to[i] = (Point)i;
    }
}

void perm_set(Perm *result, const Perm *perm)
{
    memmove(result->to, perm->to, perm->degree * sizeof(Point));
}

bool perm_is_identity(const Perm *perm)
{
    for (size_t i = 0; i < perm->degree; i++) {
        if (perm->to[i] != i) {
            return false;
        }
    }
    return true;
}

bool perm_equal(const Perm *a, const Perm *b)
{
    return a->degree == b->degree && memcmp(a->to, b->to, a->degree * sizeof(Point)) == 0;
}

bool perm_commutes(const Perm *a, const Perm *b)
{
    for (size_t i = 0; i < a->degree; i++) {
        if (a->to[b->to[i]] != b->to[a->to[i]]) {
            return false;
        }
    }
    return true;
}

void perm_multiply(Perm *result, const Perm *first, const Perm *second)
{
    for (size_t i = 0; i < first->degree; i++) {
        result->to[i] = second->to[first->to[i]];
    }
}

void perm_invert(Perm *result, const Perm *perm)
{
    for (size_t i = 0; i < perm->degree; i++) {
        result->to[perm->to[i]] = (Point)i;
    }
}

static size_t cycle_length(const Perm *perm, size_t start)
{
    size_t length = 1;
    for (size_t i = perm->to[start]; i != start; i = perm->to[i]) {
        length++;
    }
    return length;
}

/* Cycle by cycle, so that the cost does not depend on the power. */
void perm_power(Perm *result, const Perm *perm, int64_t power)
{
    const Point unset = UINT16_MAX;
    memset(result->to, 0xFF, perm->degree * sizeof(Point));
    for (size_t start = 0; start < perm->degree; start++) {
        if (result->to[start] != unset) {
            continue;
        }
        const int64_t length = (int64_t)cycle_length(perm, start);
        Point ahead = (Point)start;
        for (int64_t shift = (power % length + length) % length; shift > 0; shift--) {
            ahead = perm->to[ahead];
        }
        for (size_t i = start; result->to[i] == unset; i = perm->to[i]) {
            result->to[i] = ahead;
            ahead = perm->to[ahead];
        }
    }
}

void perm_order(const Perm *perm, mpz_t order)
{
    bool *seen = mem_alloc(perm->degree, sizeof *seen);
    mpz_set_ui(order, 1);
    for (size_t start = 0; start < perm->degree; start++) {
        unsigned long length = 0;
        for (size_t i = start; !seen[i]; i = perm->to[i]) {
            seen[i] = true;
            length++;
        }
        if (length > 1) {
            mpz_lcm_ui(order, order, length);
        }
    }
    free(seen);
}

uint32_t perm_small_order(const Perm *perm)
{
    mpz_t order;
    mpz_init(order);
    perm_order(perm, order);
    const uint32_t small = mpz_cmp_ui(order, INT32_MAX) <= 0 ? (uint32_t)mpz_get_ui(order) : 0;
    mpz_clear(order);
    return small;
}

void perm_carry(const Perm *perm, const Label *labels, Label *result)
{
    for (size_t i = 0; i < perm->degree; i++) {
        result[perm->to[i]] = labels[i];
    }
}

void perm_write_cycles(const Perm *perm, const char *separator, Text *text)
{
    if (perm_is_identity(perm)) {
        text_add(text, "()");
        return;
    }
    bool *seen = mem_alloc(perm->degree, sizeof *seen);
    for (size_t start = 0; start < perm->degree; start++) {
        if (seen[start] || perm->to[start] == start) {
            continue;
        }
        for (size_t i = start; !seen[i]; i = perm->to[i]) {
            seen[i] = true;
            text_printf(text, "%s%zu", i == start ? "(" : separator, i + 1);
        }
        text_add_char(text, ')');
    }
    free(seen);
}
