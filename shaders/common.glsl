// Goes before every shader. Places come in pixels from the top left.
#version 330 core

uniform vec2 target_size;

vec4 to_clip(vec2 at, float distance)
{
    return vec4((at / target_size * 2.0 - 1.0) * vec2(distance, -distance), 0.0, distance);
}

vec4 premultiplied(vec4 colour)
{
    return vec4(colour.rgb * colour.a, colour.a);
}
