// Each instance is a segment, drawn as a strip of four vertices a fixed number of pixels wide.
uniform mat4 u_to_eye;
uniform mat4 u_projection;
uniform vec2 u_half_size;  // Of the view, in window units.
uniform float u_nearest;   // Eye-space z beyond which segments are cut off.
uniform float u_scale;

layout(location = 0) in vec3 a_from;
layout(location = 1) in vec3 a_to;
layout(location = 2) in vec4 a_colour;
layout(location = 3) in float a_width;

out vec2 v_place;  // Pixels along and across the segment.
flat out vec2 v_size;  // Its length and half width.
flat out vec4 v_colour;

vec3 to_screen(vec4 eye) {
    vec4 clip = u_projection * eye;
    return vec3(clip.xy * u_half_size, clip.z) / clip.w;
}

void main() {
    vec4 from = u_to_eye * vec4(a_from, 1.0);
    vec4 to = u_to_eye * vec4(a_to, 1.0);
    bool hidden = from.z > u_nearest && to.z > u_nearest;
    if (!hidden && from.z > u_nearest) from = mix(from, to, (u_nearest - from.z) / (to.z - from.z));
    if (!hidden && to.z > u_nearest) to = mix(to, from, (u_nearest - to.z) / (from.z - to.z));

    vec3 start = to_screen(from);
    vec3 end = to_screen(to);
    float span = distance(start.xy, end.xy);
    vec2 along = span > 1e-4 ? (end.xy - start.xy) / span : vec2(1.0, 0.0);
    v_size = vec2(span, 0.5 * a_width * u_scale);
    float margin = v_size.y + 1.0;
    bool at_end = gl_VertexID >= 2;
    v_place = vec2(at_end ? span + margin : -margin, (gl_VertexID & 1) == 0 ? margin : -margin);
    v_colour = a_colour;

    vec2 pixel = start.xy + v_place.x * along + v_place.y * vec2(-along.y, along.x);
    gl_Position = hidden ? vec4(2.0, 2.0, 2.0, 1.0)
                         : vec4(pixel / u_half_size, at_end ? end.z : start.z, 1.0);
}
