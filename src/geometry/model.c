#include "geometry/model.h"

#include <stdlib.h>

void model_free(Model *model)
{
    if (model) {
        arena_free(&model->arena);
        free(model);
    }
}

bool turn_carries(const Turn *turn, Vector centre)
{
    const double height = vector_dot(centre, turn->axis);
    return turn->low < height && height < turn->high;
}
