// Flat shapes, text and images.
layout(location = 0) in vec2 at;
layout(location = 1) in vec2 texel;
layout(location = 2) in vec4 colour;

uniform vec2 texture_size;

noperspective out vec2 source;
noperspective out vec4 tint;

void main()
{
    source = texel / texture_size;
    tint = premultiplied(colour);
    gl_Position = to_clip(at, 1.0);
}
