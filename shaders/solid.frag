// A sticker is all that lies within one corner radius of a smaller polygon, its core. Measuring
// that distance here gives round corners and smooth edges at any size, from a few triangles.
in vec3 facing;    // in the camera's space
in vec3 from_core; // past either end of the nearest edge, and across it
flat in vec4 sticker_colour;
flat in vec4 plastic_colour;
out vec4 result;

const vec3 LIGHT = vec3(-0.1, 0.62, 0.778);     // above the eye, and a little to its left
const vec3 HALFWAY = vec3(-0.12, 0.42, 0.9); // between the light and the eye

void main()
{
    float reach = length(vec2(max(max(from_core.x, from_core.y), 0.0), from_core.z));
    float pixel = max(length(vec2(dFdx(reach), dFdy(reach))), 1e-4);
    float cover = clamp((1.0 - reach) / pixel + 0.5, 0.0, 1.0);

    vec3 normal = normalize(facing);
    float lit = dot(normal, LIGHT);
    float gloss = max(dot(normal, HALFWAY), 0.0);
    gloss *= gloss;
    gloss *= gloss;
    gloss *= gloss;
    gloss *= gloss;

    // Stickers are never very dark, so that a colour is the same colour on every face.
    vec4 sticker = sticker_colour;
    sticker.rgb = sticker.rgb * min(0.84 + 0.22 * lit, 1.0) + 0.04 * gloss * sticker.a;
    vec4 plastic = plastic_colour;
    plastic.rgb *= 0.9 + 0.45 * max(lit, 0.0) + 1.9 * gloss;
    result = mix(plastic, sticker, cover);
}
