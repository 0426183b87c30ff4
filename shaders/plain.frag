// Shapes with no text. Without a GPU, not reading a texture makes large ones much quicker.
noperspective in vec4 tint;
out vec4 result;

void main()
{
    result = tint;
}
