// Places and lights one vertex of a model. Shared by model.vert and crowd.vert.
uniform mat4 u_to_eye;
uniform mat4 u_projection;
uniform vec3 u_sun;
uniform vec3 u_up;
uniform vec4 u_shadow;  // Replaces the colour when its alpha is not zero.

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec4 a_paint;  // Alpha is the share that the instance's colour replaces.

flat out vec4 v_colour;

vec3 turned(vec4 quaternion, vec3 v) {
    return v + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, v) + quaternion.w * v);
}

void place_model(vec3 position, vec4 orientation, vec3 size, vec3 colour) {
    vec3 normal = turned(orientation, normalize(a_normal / size));
    vec3 light = vec3(0.44, 0.48, 0.57) + 0.12 * dot(normal, u_up) +
                 vec3(0.62, 0.56, 0.44) * max(dot(normal, u_sun), 0.0);
    v_colour = u_shadow.a > 0.0 ? u_shadow : vec4(mix(a_paint.rgb, colour, a_paint.a) * light, 1.0);
    vec3 place = position + turned(orientation, a_position * size);
    gl_Position = u_projection * (u_to_eye * vec4(place, 1.0));
}
