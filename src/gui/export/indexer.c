/* Splits the box of colours with the greatest error at its mean, until there are enough boxes. */
#include "gui/export/indexer.h"

#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Seven bits a channel: with fewer, the shadow on a dark background shows bands. */
enum { BITS = 7, CELLS = 1 << (3 * BITS), UNKNOWN = INDEXER_COLOURS };

typedef struct Shade {
    float channels[3];
    float weight;
} Shade;

typedef struct Cluster {
    Shade *shades;
    size_t count;
    float mean[3], error;
    size_t widest; /* channel */
} Cluster;

struct Indexer {
    Rgba colours[INDEXER_COLOURS];
    size_t colour_count;
    uint16_t counts[CELLS];
    uint8_t nearest[CELLS];
};

static size_t cell_of(Rgba colour)
{
    enum { DROPPED = 8 - BITS };
    return (size_t)(colour.red >> DROPPED) << 2 * BITS | (size_t)(colour.green >> DROPPED) << BITS |
           (size_t)(colour.blue >> DROPPED);
}

Indexer *indexer_new(Rgba background)
{
    Indexer *indexer = mem_alloc(1, sizeof *indexer);
    indexer->colours[indexer->colour_count++] = background;
    return indexer;
}

void indexer_free(Indexer *indexer)
{
    free(indexer);
}

void indexer_study(Indexer *indexer, const Image *image)
{
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++) {
        uint16_t *count = &indexer->counts[cell_of(image->pixels[i])];
        *count = (uint16_t)(*count + (*count < UINT16_MAX));
    }
}

static Cluster make_cluster(Shade *shades, size_t count)
{
    Cluster cluster = {.shades = shades, .count = count};
    for (size_t c = 0; c < 3; c++) {
        double weight = 0;
        double sum = 0;
        double squares = 0;
        for (const Shade *shade = shades; shade < shades + count; shade++) {
            weight += shade->weight;
            sum += (double)shade->weight * shade->channels[c];
            squares += (double)shade->weight * shade->channels[c] * shade->channels[c];
        }
        cluster.mean[c] = count > 0 ? (float)(sum / weight) : 0;
        float error = count > 1 ? (float)(squares - sum * sum / weight) : 0;
        if (error > cluster.error) {
            cluster.error = error;
            cluster.widest = c;
        }
    }
    return cluster;
}

/* Leaves the lower part in `cluster` and returns the upper. */
static Cluster split(Cluster *cluster)
{
    Shade *shades = cluster->shades;
    size_t lower = 0;
    for (size_t i = 0; i < cluster->count; i++) {
        if (shades[i].channels[cluster->widest] < cluster->mean[cluster->widest]) {
            Shade shade = shades[i];
            shades[i] = shades[lower];
            shades[lower++] = shade;
        }
    }
    Cluster upper = make_cluster(shades + lower, cluster->count - lower);
    *cluster = make_cluster(shades, lower);
    return upper;
}

static Shade *list_shades(const Indexer *indexer, size_t *count)
{
    enum { MASK = (1 << BITS) - 1, STEP = 1 << (8 - BITS) };
    Shade *shades = mem_alloc(1, sizeof *shades);
    size_t capacity = 1;
    for (size_t cell = 0; cell < CELLS; cell++) {
        if (indexer->counts[cell] > 0) {
            shades = mem_reserve(shades, &capacity, *count + 1, sizeof *shades);
            shades[(*count)++] =
                (Shade){{(float)((cell >> 2 * BITS) * STEP), (float)((cell >> BITS & MASK) * STEP),
                         (float)((cell & MASK) * STEP)},
                        indexer->counts[cell]};
        }
    }
    return shades;
}

size_t indexer_choose(Indexer *indexer, uint8_t rgb[3 * INDEXER_COLOURS])
{
    size_t shade_count = 0;
    Shade *shades = list_shades(indexer, &shade_count);
    Cluster clusters[INDEXER_COLOURS - 1] = {make_cluster(shades, shade_count)};
    size_t count = 1;
    while (count < INDEXER_COLOURS - 1) {
        Cluster *worst = clusters;
        for (size_t i = 1; i < count; i++) {
            worst = clusters[i].error > worst->error ? &clusters[i] : worst;
        }
        if (worst->error < 1) {
            break;
        }
        clusters[count++] = split(worst);
    }
    for (size_t i = 0; i < count; i++) {
        const float *mean = clusters[i].mean;
        indexer->colours[indexer->colour_count++] =
            (Rgba){(uint8_t)lroundf(mean[0]), (uint8_t)lroundf(mean[1]), (uint8_t)lroundf(mean[2]),
                   UINT8_MAX};
    }
    free(shades);
    for (size_t i = 0; i < indexer->colour_count; i++) {
        rgb[3 * i] = indexer->colours[i].red;
        rgb[3 * i + 1] = indexer->colours[i].green;
        rgb[3 * i + 2] = indexer->colours[i].blue;
    }
    for (size_t cell = 0; cell < CELLS; cell++) {
        indexer->nearest[cell] = UNKNOWN;
    }
    indexer->nearest[cell_of(indexer->colours[0])] = 0;
    return indexer->colour_count;
}

static uint8_t find_nearest(const Indexer *indexer, Rgba colour)
{
    size_t best = 0;
    int least = INT_MAX;
    for (size_t i = 0; i < indexer->colour_count; i++) {
        int red = colour.red - indexer->colours[i].red;
        int green = colour.green - indexer->colours[i].green;
        int blue = colour.blue - indexer->colours[i].blue;
        int distance = red * red + green * green + blue * blue;
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    return (uint8_t)best;
}

void indexer_apply(Indexer *indexer, const Image *image, uint8_t *indices)
{
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++) {
        uint8_t *nearest = &indexer->nearest[cell_of(image->pixels[i])];
        if (*nearest == UNKNOWN) {
            *nearest = find_nearest(indexer, image->pixels[i]);
        }
        indices[i] = *nearest;
    }
}
