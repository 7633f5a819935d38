// A level, lit so that its shape reads indoors too: by the sun, the sky and a lamp at the eye.
uniform mat4 u_to_eye;
uniform vec3 u_sun;
uniform vec3 u_up;
uniform float u_cut;    // The height, from the origin, above which nothing is drawn.
uniform float u_cell;   // Of the lines on a plain surface.
uniform float u_reach;  // The lamp fades over about this distance.
uniform int u_look;     // 0: plain, 1: coloured, 2: textured.
uniform sampler2D u_texture;

in vec3 v_place;
in vec3 v_from_eye;
in vec2 v_uv;
in vec3 v_colour;
out vec4 o_colour;

// Lines give a bare surface its scale and slope. They fade out as they crowd together.
float lines(vec3 normal) {
    vec3 place = v_place / u_cell + 0.37;
    vec3 per_pixel = max(fwidth(place), 1e-6);
    vec3 line = clamp(1.0 - abs(fract(place) - 0.5) / per_pixel, 0.0, 1.0) *
                clamp(1.0 - 6.0 * per_pixel, 0.0, 1.0) * step(abs(normal), vec3(0.9));
    return max(line.x, max(line.y, line.z));
}

void main() {
    // Always the side that is seen, since levels are not wound consistently.
    vec3 facing = normalize(cross(dFdx(v_from_eye), dFdy(v_from_eye)));
    vec3 normal = transpose(mat3(u_to_eye)) * facing;
    float upwards = dot(normal, u_up);
    vec4 paint = u_look == 2 ? texture(u_texture, v_uv) : vec4(1.0);
    if (u_look == 0) {
        paint.rgb = mix(vec3(0.7, 0.66, 0.6), vec3(0.42, 0.49, 0.58), smoothstep(0.5, 0.9, upwards));
        paint.rgb *= 1.0 - 0.2 * lines(normal);
    }
    if (dot(v_place, u_up) > u_cut || paint.a < 0.5) discard;

    float away = length(v_from_eye);
    float lamp = abs(dot(facing, v_from_eye)) / away * u_reach / (u_reach + away);
    float light = 0.42 + 0.1 * upwards + 0.3 * max(dot(normal, u_sun), 0.0) +
                  0.08 * dot(normal, cross(u_sun, u_up)) + 0.5 * lamp;
    o_colour = vec4(paint.rgb * v_colour * light, 1.0);
}
