// Evaluates an engine_paths Track on the GPU. GLSL 330 or later, in any stage: put this text after
// your #version line. Upload Track::gpu_table() as a GL_RGBA32UI buffer texture, and pass that as
// `track`. See docs/tracks.md.
//
// WebGL2 and GLES 3.0 (#version 300 es) have no buffer textures. There `track` is a highp
// usampler2D: the same table in an RGBA32UI texture of any width, row after row, with NEAREST
// filters. Define EP_TRACK_2D first to have that form on the desktop too.
//
//     uniform usamplerBuffer track;
//     EpPose pose = ep_track_pose(track, ep_track_tick(track, travelled));
//     vec3 vertex = pose.position + ep_rotate(pose.orientation, model_vertex);
//
// Places along the track are ticks: 2^-32 of its length, as from Track::gpu_tick(). On a closed
// track, `start + step * frame` in uints wraps round the lap exactly, for ever.
#ifndef EP_TRACK_GLSL
#define EP_TRACK_GLSL

#if defined(GL_ES)
// Ticks need all 32 bits. These hold for the rest of the shader too, unless it says otherwise.
precision highp float;
precision highp int;
#define EP_TRACK_SAMPLER highp usampler2D
#elif defined(EP_TRACK_2D)
#define EP_TRACK_SAMPLER usampler2D
#else
#define EP_TRACK_SAMPLER usamplerBuffer
#endif

struct EpPose {
    vec3 position;     // Relative to Track::origin(), or to the origin given.
    vec3 tangent;      // Unit length.
    vec4 orientation;  // A unit quaternion (x, y, z, w): maps -Z to forward and +Y to up.
};

// Internals. Texel 0 is (length, closed, channel count, playback) and texel 1 is (duration, 0, 0,
// 0). Then comes a texel for each table: (first cell texel, first piece texel, root shift, 0).

const int ep_timing_table_ = 2;
const int ep_shape_table_ = 3;
const int ep_first_look_table_ = 4;  // Orientation, then the channels in fours.

uvec4 ep_texel_(EP_TRACK_SAMPLER track, int index) {
#if defined(GL_ES) || defined(EP_TRACK_2D)
    int width = textureSize(track, 0).x;
    return texelFetch(track, ivec2(index % width, index / width), 0);
#else
    return texelFetch(track, index);
#endif
}

struct EpValue_ {
    vec4 base;
    vec4 offset;
    vec4 slope;
};

EpValue_ ep_evaluate_(EP_TRACK_SAMPLER track, int table, uint tick) {
    uvec4 entry = ep_texel_(track, table);
    uint shift = entry.z;
    uint index = tick >> shift;
    uvec2 cell;
    for (int depth = 0; depth < 8; ++depth) {
        uvec4 pair = ep_texel_(track, int(entry.x + (index >> 1u)));
        cell = (index & 1u) == 0u ? pair.xy : pair.zw;
        if (cell.x < 0x80000000u) break;
        shift = max(shift, 4u) - 4u;
        index = (cell.x & 0x7fffffffu) + ((tick >> shift) & 15u);
    }
    int piece = int(entry.y + 8u * (cell.x + (tick > cell.y ? 1u : 0u)));

    uvec4 place = ep_texel_(track, piece + 7);
    float u = float(int(tick - place.x)) * uintBitsToFloat(place.y);
    vec4 offset = uintBitsToFloat(ep_texel_(track, piece + 5));
    vec4 slope = vec4(0.0);
    for (int power = 4; power >= 0; --power) {
        slope = slope * u + offset;
        offset = offset * u + uintBitsToFloat(ep_texel_(track, piece + power));
    }
    return EpValue_(uintBitsToFloat(ep_texel_(track, piece + 6)), offset, slope);
}

uint ep_tick_(float fraction, bool wraps) {
    if (wraps) fraction = fract(fraction);
    if (!(fraction > 0.0)) return 0u;
    return fraction < 1.0 ? uint(fraction * 4294967296.0) : 0xffffffffu;
}

// The interface.

float ep_track_length(EP_TRACK_SAMPLER track) {
    return uintBitsToFloat(ep_texel_(track, 0).x);
}

// Clamps or wraps a distance. Floats are good to about 2e-7 of it: for better, keep ticks.
uint ep_track_tick(EP_TRACK_SAMPLER track, float along) {
    return ep_tick_(along / ep_track_length(track), ep_texel_(track, 0).y != 0u);
}

// Where the baked motion is, `elapsed` seconds after Track::start_time(), with its playback.
uint ep_track_tick_at_time(EP_TRACK_SAMPLER track, float elapsed) {
    uint playback = ep_texel_(track, 0).w;
    float passes = elapsed / uintBitsToFloat(ep_texel_(track, 1).x);
    if (playback == 2u) passes = abs(passes - 2.0 * round(0.5 * passes));
    EpValue_ along = ep_evaluate_(track, ep_timing_table_, ep_tick_(passes, playback == 1u));
    return ep_tick_((along.base.x + along.offset.x) / ep_track_length(track), false);
}

// `origin` is relative to Track::origin(). In a large world, give a point near the camera.
EpPose ep_track_pose(EP_TRACK_SAMPLER track, uint tick, vec3 origin) {
    EpValue_ shape = ep_evaluate_(track, ep_shape_table_, tick);
    EpValue_ turn = ep_evaluate_(track, ep_first_look_table_, tick);
    return EpPose((shape.base.xyz - origin) + shape.offset.xyz, normalize(shape.slope.xyz),
                  normalize(turn.base + turn.offset));
}

EpPose ep_track_pose(EP_TRACK_SAMPLER track, uint tick) {
    return ep_track_pose(track, tick, vec3(0.0));
}

// `channel` indexes Track::channel_names(). One that does not exist reads 0.
float ep_track_channel(EP_TRACK_SAMPLER track, int channel, uint tick) {
    if (uint(channel) >= ep_texel_(track, 0).z) return 0.0;
    EpValue_ value = ep_evaluate_(track, ep_first_look_table_ + 1 + channel / 4, tick);
    return (value.base + value.offset)[channel % 4];
}

vec3 ep_rotate(vec4 orientation, vec3 v) {
    return v + 2.0 * cross(orientation.xyz, cross(orientation.xyz, v) + orientation.w * v);
}

#endif
