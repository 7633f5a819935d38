// Asphalt with edge lines, a circuit's kerbs in the bends, and concrete beyond the edges.
uniform vec3 u_sun;
uniform float u_racing;  // 1 to paint kerbs.
uniform vec4 u_shadow;  // Replaces the colour when its alpha is not zero.

in vec3 v_normal;
in vec3 v_marking;  // 0 to 1 across the road, road widths along it, and how sharply it bends.
out vec4 o_colour;

float beyond(float edge, float value) {
    return clamp((value - edge) / max(fwidth(value), 1e-6) + 0.5, 0.0, 1.0);
}

void main() {
    float outward = abs(2.0 * v_marking.x - 1.0);
    float stripe = beyond(0.5, abs(2.0 * fract(1.5 * v_marking.y) - 1.0));
    vec3 kerb = mix(vec3(0.92), vec3(0.8, 0.3, 0.27), stripe);
    // They taper in, since a sudden edge would show the triangles.
    float in_bend = u_racing * smoothstep(0.1, 0.22, v_marking.z);
    vec3 colour = mix(vec3(0.27, 0.29, 0.33), mix(vec3(0.74, 0.77, 0.82), kerb, in_bend),
                      beyond(mix(0.93, 0.82, in_bend), outward));
    if (outward > 2.0) colour = vec3(0.46, 0.47, 0.49);
    float light = 0.55 + 0.55 * abs(dot(normalize(v_normal), u_sun));
    o_colour = u_shadow.a > 0.0 ? u_shadow : vec4(colour * light, 1.0);
}
