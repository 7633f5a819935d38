uniform mat4 u_to_eye;
uniform mat4 u_projection;

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec3 a_marking;

out vec3 v_normal;
out vec3 v_marking;

void main() {
    v_normal = a_normal;
    v_marking = a_marking;
    gl_Position = u_projection * (u_to_eye * vec4(a_position, 1.0));
}
