uniform mat4 u_to_eye;
uniform mat4 u_projection;

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec2 a_uv;
layout(location = 2) in vec4 a_colour;

out vec3 v_place;
out vec3 v_from_eye;
out vec2 v_uv;
out vec3 v_colour;

void main() {
    v_place = a_position;
    v_from_eye = (u_to_eye * vec4(a_position, 1.0)).xyz;
    v_uv = a_uv;
    v_colour = a_colour.rgb;
    gl_Position = u_projection * vec4(v_from_eye, 1.0);
}
