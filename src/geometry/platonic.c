#include "geometry/platonic.h"

#define THIRD (1.0 / 3)
#define RING 0.4472135954999579 /* 1 / sqrt(5) */
#define CAP 0.7946544722917661  /* sqrt((5 + 2 sqrt(5)) / 15) */
#define BELT 0.1875924740850799 /* sqrt((5 - 2 sqrt(5)) / 15) */

static const FacePlan TETRAHEDRON[] = {
    {"F", "front", "green", THIRD, 0, NULL},
    {"L", "left", "red", THIRD, -120, "F"},
    {"R", "right", "blue", THIRD, 120, "F"},
    {"D", "bottom", "yellow", -1, 0, "F"},
};

static const FacePlan CUBE[] = {
    {"U", "top", "white", 1, 0, "F"},     {"R", "right", "red", 0, 90, "F"},
    {"F", "front", "green", 0, 0, NULL},  {"D", "bottom", "yellow", -1, 0, "F"},
    {"L", "left", "orange", 0, -90, "F"}, {"B", "back", "blue", 0, 180, "R"},
};

static const FacePlan OCTAHEDRON[] = {
    {"U", "top", "white", 1, 0, "R"},
    {"F", "front", "green", -THIRD, 0, NULL},
    {"L", "left", "purple", THIRD, -60, "F"},
    {"R", "right", "red", THIRD, 60, "F"},
    {"BL", "back left", "orange", -THIRD, -120, "L"},
    {"BR", "back right", "grey", -THIRD, 120, "R"},
    {"B", "back", "blue", THIRD, 180, "BR"},
    {"D", "bottom", "yellow", -1, 0, "F"},
};

static const FacePlan DODECAHEDRON[] = {
    {"U", "top", "white", 1, 0, "F"},
    {"F", "front", "green", RING, 0, NULL},
    {"L", "left", "purple", RING, -72, "U"},
    {"R", "right", "red", RING, 72, "U"},
    {"BL", "back left", "yellow", RING, -144, "U"},
    {"BR", "back right", "blue", RING, 144, "U"},
    {"FL", "front left", "sky", -RING, -36, "D"},
    {"FR", "front right", "cream", -RING, 36, "D"},
    {"DL", "lower left", "orange", -RING, -108, "D"},
    {"DR", "lower right", "pink", -RING, 108, "R"},
    {"B", "back", "lime", -RING, 180, "D"},
    {"D", "bottom", "grey", -1, 0, "DR"},
};

static const FacePlan ICOSAHEDRON[] = {
    {"A", "A", "white", CAP, -144, "F"},     {"B", "B", "red", CAP, -72, "G"},
    {"C", "C", "green", CAP, 0, "H"},        {"D", "D", "yellow", CAP, 72, "I"},
    {"E", "E", "orange", CAP, 144, "J"},     {"F", "F", "blue", BELT, -144, NULL},
    {"G", "G", "purple", BELT, -72, "K"},    {"H", "H", "pink", BELT, 0, "L"},
    {"I", "I", "lime", BELT, 72, "M"},       {"J", "J", "grey", BELT, 144, "N"},
    {"K", "K", "cream", -BELT, -108, "F"},   {"L", "L", "sky", -BELT, -36, "G"},
    {"M", "M", "brown", -BELT, 36, "H"},     {"N", "N", "teal", -BELT, 108, "I"},
    {"O", "O", "lavender", -BELT, 180, "J"}, {"P", "P", "crimson", -CAP, -108, "K"},
    {"Q", "Q", "navy", -CAP, -36, "L"},      {"R", "R", "olive", -CAP, 36, "M"},
    {"S", "S", "mint", -CAP, 108, "N"},      {"T", "T", "charcoal", -CAP, 180, "O"},
};

const Platonic *platonic(SolidKind kind)
{
    static const Platonic solids[SOLID_KIND_COUNT] = {
        [SOLID_TETRAHEDRON] = {"tetrahedron", TETRAHEDRON, 4},
        [SOLID_CUBE] = {"cube", CUBE, 6},
        [SOLID_OCTAHEDRON] = {"octahedron", OCTAHEDRON, 8},
        [SOLID_DODECAHEDRON] = {"dodecahedron", DODECAHEDRON, 12},
        [SOLID_ICOSAHEDRON] = {"icosahedron", ICOSAHEDRON, 20},
    };
    return &solids[kind];
}
