// One instance for each agent. Follows track.glsl and model.glsl.
uniform bool u_on_gpu;
uniform usamplerBuffer u_track;
uniform uint u_clock;
uniform vec3 u_origin;  // Relative to the track's.
uniform float u_size;
uniform float u_spread;
uniform vec2 u_least_size;  // Keeps far agents visible: x + y * depth.

layout(location = 3) in vec3 a_place;  // These two come from the batch kernel, unless u_on_gpu.
layout(location = 4) in vec4 a_orientation;
layout(location = 5) in vec2 a_offset;
layout(location = 6) in vec4 a_colour;
layout(location = 7) in uvec2 a_start_and_pace;

void main() {
    vec3 place = a_place;
    vec4 orientation = a_orientation;
    if (u_on_gpu) {
        uint tick = a_start_and_pace.x + a_start_and_pace.y * u_clock;
        EpPose pose = ep_track_pose(u_track, tick, u_origin);
        place = pose.position;
        orientation = pose.orientation;
    }
    float depth = -(u_to_eye * vec4(place, 1.0)).z;
    float size = max(u_size, u_least_size.x + u_least_size.y * depth);
    // Cars that are drawn too large for their lanes move apart to suit.
    vec2 offset = a_offset * (a_offset.y == 0.0 ? max(1.0, u_spread * size / u_size) : 1.0);
    place += turned(orientation, vec3(offset, 0.0));
    place_model(place, orientation, vec3(size), a_colour.rgb);
}
