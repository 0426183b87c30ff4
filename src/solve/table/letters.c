#include "solve/table/letters.h"

#include "base/memory.h"

#include <stdlib.h>

Letters letters_new(const Depot *depot)
{
    const Lineup *lineup = depot->lineup;
    const Alphabet *alphabet = lineup->problem->alphabet;
    const size_t generator_count = lineup->problem->group->generators->count;
    Letters letters = {
        .elements = mem_alloc(alphabet->count + 1, sizeof(Element)),
        .count = alphabet->count,
        .deepest = mem_alloc(alphabet->count + 1, sizeof(uint32_t)),
        .fixing = mem_alloc(lineup->column_count + 1, sizeof(size_t)),
        .first = mem_alloc(generator_count + 1, sizeof(uint32_t)),
    };
    for (size_t i = 0; i < alphabet->count; i++) {
        const Letter *letter = &alphabet->letters[i];
        Element *element = &letters.elements[i];
        element->spelling = speller_describe(&depot->speller, &letter->step, 1);
        element->cells = lineup_letter(lineup, i);
        depot_bid(depot, element->cells, lineup_parity(lineup, letter->perm), &element->address);
        letters.first[letter->step.move + 1]++;
    }
    for (size_t move = 0; move < generator_count; move++) {
        letters.first[move + 1] += letters.first[move];
    }
    for (size_t listed = 0, column = lineup->column_count; column-- > 0;) {
        for (uint32_t i = 0; i < alphabet->count; i++) {
            if (letters.elements[i].address.column == column) {
                letters.deepest[listed++] = i;
            }
        }
        letters.fixing[column] = listed;
    }
    return letters;
}

void letters_free(Letters *letters)
{
    free(letters->elements);
    free(letters->deepest);
    free(letters->fixing);
    free(letters->first);
}

const Element *letters_find(const Letters *letters, Step step)
{
    for (size_t i = letters->first[step.move]; i < letters->first[step.move + 1]; i++) {
        if (letters->elements[i].spelling.steps->power == step.power) {
            return &letters->elements[i];
        }
    }
    return NULL;
}
