// Follows model.glsl.
layout(location = 3) in vec3 a_place;
layout(location = 4) in vec4 a_orientation;
layout(location = 5) in vec3 a_size;
layout(location = 6) in vec4 a_colour;

void main() {
    place_model(a_place, a_orientation, a_size, a_colour.rgb);
}
