// Coverage of a segment with round ends.
uniform float u_opacity;

in vec2 v_place;
flat in vec2 v_size;
flat in vec4 v_colour;
out vec4 o_colour;

void main() {
    float away = distance(v_place, vec2(clamp(v_place.x, 0.0, v_size.x), 0.0));
    float coverage = clamp(v_size.y + 0.5 - away, 0.0, 1.0);
    o_colour = vec4(v_colour.rgb, u_opacity * v_colour.a * coverage);
}
