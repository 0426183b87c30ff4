#include "gui/widgets/rect.h"

#include <math.h>

static float within(float amount, float most)
{
    return fmaxf(0, fminf(amount, most));
}

Rect rect_cut_left(Rect *rest, float width)
{
    Rect strip = {rest->x, rest->y, within(width, rest->width), rest->height};
    rest->x += strip.width;
    rest->width -= strip.width;
    return strip;
}

Rect rect_cut_right(Rect *rest, float width)
{
    width = within(width, rest->width);
    rest->width -= width;
    return (Rect){rest->x + rest->width, rest->y, width, rest->height};
}

Rect rect_cut_top(Rect *rest, float height)
{
    Rect strip = {rest->x, rest->y, rest->width, within(height, rest->height)};
    rest->y += strip.height;
    rest->height -= strip.height;
    return strip;
}

Rect rect_cut_bottom(Rect *rest, float height)
{
    height = within(height, rest->height);
    rest->height -= height;
    return (Rect){rest->x, rest->y + rest->height, rest->width, height};
}

Rect rect_column(Rect rect, size_t index, size_t count, float gap)
{
    float pitch = (rect.width + gap) / (float)count;
    return (Rect){rect.x + pitch * (float)index, rect.y, fmaxf(0, pitch - gap), rect.height};
}

Rect rect_row(Rect rect, size_t index, size_t count, float gap)
{
    float pitch = (rect.height + gap) / (float)count;
    return (Rect){rect.x, rect.y + pitch * (float)index, rect.width, fmaxf(0, pitch - gap)};
}

Rect rect_inset(Rect rect, float x, float y)
{
    return rect_centred(rect, fmaxf(0, rect.width - 2 * x), fmaxf(0, rect.height - 2 * y));
}

Rect rect_centred(Rect outer, float width, float height)
{
    return (Rect){outer.x + (outer.width - width) / 2, outer.y + (outer.height - height) / 2, width,
                  height};
}

Rect rect_intersect(Rect a, Rect b)
{
    float x = fmaxf(a.x, b.x);
    float y = fmaxf(a.y, b.y);
    return (Rect){x, y, fmaxf(0, fminf(a.x + a.width, b.x + b.width) - x),
                  fmaxf(0, fminf(a.y + a.height, b.y + b.height) - y)};
}

Spot rect_centre(Rect rect)
{
    return (Spot){rect.x + rect.width / 2, rect.y + rect.height / 2};
}

bool rect_contains(Rect rect, Spot spot)
{
    return spot.x >= rect.x && spot.y >= rect.y && spot.x < rect.x + rect.width &&
           spot.y < rect.y + rect.height;
}

bool rect_is_empty(Rect rect)
{
    return !(rect.width > 0 && rect.height > 0);
}

Spot spot_along(Spot from, Spot direction, float amount)
{
    return (Spot){from.x + direction.x * amount, from.y + direction.y * amount};
}

Spot spot_between(Spot from, Spot to, float fraction)
{
    return spot_along(from, (Spot){to.x - from.x, to.y - from.y}, fraction);
}

float spot_distance(Spot a, Spot b)
{
    return sqrtf((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

Spot spot_direction(Spot from, Spot to)
{
    float length = spot_distance(from, to);
    return length > 1e-6F ? (Spot){(to.x - from.x) / length, (to.y - from.y) / length} : (Spot){0};
}

float polygon_area(const Spot *spots, size_t count)
{
    float twice = 0;
    for (size_t i = 1; i + 1 < count; i++) {
        twice += (spots[i].x - spots[0].x) * (spots[i + 1].y - spots[0].y) -
                 (spots[i].y - spots[0].y) * (spots[i + 1].x - spots[0].x);
    }
    return twice / 2;
}

float clamp(float value, float low, float high)
{
    return fmaxf(low, fminf(value, high));
}

Rect flow_next(Flow *flow, float width)
{
    width = fminf(width, flow->area.width);
    if (flow->next.x > 0 && flow->next.x + width > flow->area.width + 0.01F) {
        flow->next = (Spot){0, flow->next.y + flow->row_height + flow->gap};
    }
    Rect box = {flow->area.x + flow->next.x, flow->area.y + flow->next.y, width, flow->row_height};
    flow->next.x += width + flow->gap;
    return box;
}

float flow_height(const Flow *flow)
{
    return flow->next.x > 0 ? flow->next.y + flow->row_height : 0;
}
