#include "session/study/sifting.h"

#include "base/memory.h"

#include <stdlib.h>

Sifting sifting_record(const Table *table, const Perm *perm)
{
    Sifting sifting = {.perm = perm_clone(perm),
                       .boxes = mem_alloc(table_column_count(table) + 1, sizeof(Box))};
    Perm *remainder = perm_clone(perm);
    SiftResult result = SIFT_DIVIDED;
    while (result == SIFT_DIVIDED) {
        result = table_sift_step(table, remainder, &sifting.boxes[sifting.count]);
        sifting.count += result != SIFT_DONE;
    }
    sifting.stuck = result == SIFT_EMPTY_BOX;
    perm_free(remainder);
    return sifting;
}

void sifting_free(Sifting *sifting)
{
    perm_free(sifting->perm);
    free(sifting->boxes);
    *sifting = (Sifting){0};
}

Perm *sifting_remainder(const Sifting *sifting, const Table *table, size_t index,
                        Position *position)
{
    Perm *remainder = perm_clone(sifting->perm);
    Perm *inverse = perm_new(remainder->degree);
    for (size_t i = 0; i < index; i++) {
        table_box_inverse(table, sifting->boxes[i], inverse);
        perm_multiply(remainder, remainder, inverse);
        position_permute(position, inverse);
    }
    perm_free(inverse);
    return remainder;
}
