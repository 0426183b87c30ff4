#include "solve/table/litter.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void litter_add(Litter *litter, const Element *element, size_t cell_bytes)
{
    const size_t step_bytes = element->spelling.length * sizeof(Step);
    litter->elements =
        mem_reserve(litter->elements, &litter->room, litter->count + 1, sizeof(Element));
    litter->elements[litter->count++] = *element;
    litter->contents = mem_reserve(litter->contents, &litter->byte_room,
                                   litter->bytes + cell_bytes + step_bytes, 1);
    memcpy(litter->contents + litter->bytes, element->cells, cell_bytes);
    memcpy(litter->contents + litter->bytes + cell_bytes, element->spelling.steps, step_bytes);
    litter->bytes += cell_bytes + step_bytes;
}

void litter_admit(Litter *litter, Depot *depot)
{
    enum { AHEAD = 4 };
    const size_t cell_bytes = depot->lineup->frame.bytes;
    for (size_t offset = 0, i = 0; i < litter->count; i++) {
        if (i + AHEAD < litter->count) {
            depot_expect(depot, litter->elements[i + AHEAD].address);
        }
        Element *element = &litter->elements[i];
        element->cells = litter->contents + offset;
        element->spelling.steps = (const void *)(element->cells + cell_bytes);
        offset += cell_bytes + element->spelling.length * sizeof(Step);
        depot_admit(depot, element);
    }
    litter->count = litter->bytes = 0;
    litter->work = 0;
}

void litter_free(Litter *litter)
{
    free(litter->elements);
    free(litter->contents);
}
