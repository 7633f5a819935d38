// The sky, and the endless ground with its grid. Lengths are in grid cells, with z up.
uniform mat3 u_origin;     // Takes (screen x, screen y, 1) to the start of that pixel's ray,
uniform mat3 u_direction;  // and to its direction.
uniform float u_reach;     // The ground fades into the horizon at about this distance.

in vec2 v_screen;
out vec4 o_colour;

const vec3 ground = vec3(0.135, 0.157, 0.192);
const vec3 horizon = vec3(0.235, 0.285, 0.365);
const vec3 zenith = vec3(0.085, 0.125, 0.215);

// Lines fade out as they crowd together.
float grid(vec2 place, vec2 per_pixel) {
    vec2 pixels_away = abs(fract(place + 0.5) - 0.5) / per_pixel;
    vec2 line = clamp(1.0 - pixels_away, 0.0, 1.0) * clamp(1.0 - 6.0 * per_pixel, 0.0, 1.0);
    return max(line.x, line.y);
}

void main() {
    vec3 origin = u_origin * vec3(v_screen, 1.0);
    vec3 direction = normalize(u_direction * vec3(v_screen, 1.0));
    float distance = origin.z / max(-direction.z, 1e-5);
    vec2 place = origin.xy + distance * direction.xy;
    vec2 per_pixel = max(fwidth(place), 1e-6);

    float lines = max(0.05 * grid(place, per_pixel), 0.09 * grid(0.1 * place, 0.1 * per_pixel));
    float haze = distance * distance / (distance * distance + u_reach * u_reach);
    vec3 land = mix(ground + lines, horizon, haze);
    vec3 sky = mix(horizon, zenith, sqrt(clamp(direction.z, 0.0, 1.0)));
    o_colour = vec4(direction.z < 0.0 ? land : sky, 1.0);
}
