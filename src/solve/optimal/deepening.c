#include "solve/optimal/deepening.h"

#include <math.h>

enum { SHARED_WORK = 16384 }; /* about a millisecond: less does not pay for starting threads */

/* What the next pass should take, from the passes so far. */
typedef struct Forecast {
    double work;   /* with the tables as they are */
    double growth; /* of the work for each further move, or each filter fewer */
} Forecast;

static void grow_tables(Deepening *deepening, Forecast *forecast)
{
    double start = clock_now();
    while (pruning_radius(deepening->pruning) + 1 < deepening->descent.cost &&
           pruning_grow(deepening->pruning, forecast->work, &deepening->effort)) {
        forecast->work /= forecast->growth;
    }
    deepening->building += clock_now() - start;
}

bool deepening_run(Deepening *deepening, Word *word)
{
    Descent *descent = &deepening->descent;
    Forecast forecast = {0, fmax((double)descent->space->move_count, 2)};
    descent->pruning = deepening->pruning;
    for (descent->cost = 0; descent->cost <= deepening->max_cost; descent->cost++) {
        job_report(deepening->effort.job, (Progress){.activity = "proving the shortest",
                                                     .fraction = -1,
                                                     .at_least = descent->cost});
        if ((double)descent->work + forecast.work / forecast.growth > deepening->max_work ||
            job_cancelled(deepening->effort.job)) {
            return false;
        }
        grow_tables(deepening, &forecast);
        uint64_t before = descent->work;
        Outcome outcome =
            descent_first(descent, &deepening->effort, forecast.work >= SHARED_WORK, word);
        pruning_charge(deepening->pruning, descent->work - before);
        if (outcome != OUTCOME_NONE) {
            return outcome == OUTCOME_FOUND;
        }
        double work = (double)(descent->work - before);
        /* The forecast was the last pass times the growth, so its error corrects the growth. */
        if (forecast.work > 0 && work > 0) {
            forecast.growth = fmax(forecast.growth * sqrt(work / forecast.work), 1);
            forecast.growth = fmin(forecast.growth, fmax((double)descent->space->move_count, 2));
        }
        forecast.work = work * forecast.growth;
    }
    return false;
}
