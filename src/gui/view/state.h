/* A viewport's state, shared by the file that draws it and the one that handles its input. */
#ifndef CUBESIFT_VIEW_STATE_H
#define CUBESIFT_VIEW_STATE_H

#include "gui/view/flat.h"
#include "gui/view/layers.h"
#include "gui/view/mesh.h"
#include "gui/view/viewport.h"

typedef enum Gesture {
    GESTURE_NONE,
    GESTURE_PRESSED, /* on a sticker, and not yet moved far enough to tell what is meant */
    GESTURE_TURNING,
    GESTURE_ORBITING,
    GESTURE_PAINTING
} Gesture;

struct Viewport {
    const Puzzle *puzzle;
    bool solid;
    Mesh *mesh;
    Layers *layers;
    Drawing drawing;

    Camera camera, target; /* the camera glides to the target */
    Spot pan;              /* of a flat view */
    float hints;
    double drawn_at, shaken_at;
    bool moving, shake_due;

    Gesture gesture;
    Spot pointer; /* in the last pass */
    Point place;  /* that was pressed, or last painted */
    Vector point;
    double began;

    /* The layer in the user's hand. Once let go, the move is made at once, and `angle` is what is
     * left of the snap. */
    Grip grip;
    double angle;
    uint64_t snap_position; /* a hash of the position that the snap ends in; 0 until it is seen */
};

Camera viewport_home(const Viewport *viewport);
Lens viewport_lens(const Viewport *viewport, Rect rect);
Placing viewport_placing(const Viewport *viewport, Rect rect);

#endif
