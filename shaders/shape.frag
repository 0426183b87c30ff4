// The glyph atlas gives its one channel as all four, so it reads as a premultiplied image does.
uniform sampler2D image;

noperspective in vec2 source;
noperspective in vec4 tint;
out vec4 result;

void main()
{
    result = tint * texture(image, source);
}
