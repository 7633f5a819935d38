/* The C API (C99), in the shared library engine_paths_c. See docs/integration.md.
 *
 * It mirrors the C++ API, whose headers say more about each field. Lengths are in any one unit,
 * times in seconds, angles in radians.
 *
 * - In every struct that you fill in, zero means the default. Options start with their own size,
 *   so that later versions can add fields: ep_fit_options options = {.size = sizeof options};
 *   A null pointer to options means all the defaults. Structs with no size never change.
 * - A call that makes an object returns null on failure, and fills `error` if that is not null.
 * - Objects are immutable and independent: share them among threads, and free them in any order.
 *   Nothing else that you pass is kept.
 * - A null object is safe everywhere, and reads as zeros.
 * - Calls that fill a buffer never write past its capacity. Only those that make an object, and
 *   ep_track_to_bytes and ep_track_gpu_table, allocate.
 */
#ifndef ENGINE_PATHS_ENGINE_PATHS_H
#define ENGINE_PATHS_ENGINE_PATHS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(ENGINE_PATHS_C_EXPORTS)
#define EP_API __declspec(dllexport)
#elif defined(_WIN32)
#define EP_API __declspec(dllimport)
#else
#define EP_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ep_path ep_path;
typedef struct ep_index ep_index;
typedef struct ep_motion ep_motion;
typedef struct ep_track ep_track;

typedef struct ep_vec3 {
    double x, y, z;
} ep_vec3;

/* An orientation maps local -Z to forward and +Y to up. */
typedef struct ep_quat {
    double x, y, z, w;
} ep_quat;

enum { EP_OK, EP_INVALID_INPUT, EP_INVALID_OPTION, EP_NO_SOLUTION, EP_TOO_LARGE, EP_BAD_FORMAT };

typedef struct ep_error {
    int32_t code;      /* EP_OK, EP_INVALID_INPUT... */
    int32_t waypoint;  /* The one at fault, from 0; or -1. */
    char message[504]; /* UTF-8, always terminated: what is wrong and what to change. */
} ep_error;

/* The library's version, such as "1.0.0". */
EP_API const char* ep_version(void);

/* ---- Fitting ---- */

enum { EP_SIDE_ANY, EP_SIDE_LEFT, EP_SIDE_RIGHT };

/* Calls take sizeof(ep_waypoint) beside the array, so this too can grow. */
typedef struct ep_waypoint {
    ep_vec3 position;
    double time;            /* Read if has_time. */
    ep_vec3 direction;      /* In which the path leaves; any length. Zero: free. */
    double weight;          /* Smoothing: how hard the point pulls, > 0. Zero: 1. */
    double roll;            /* Read if has_roll. Positive lowers the right side. */
    ep_quat orientation;    /* A keyed orientation. Zero: none. */
    const double* channels; /* Null, or one value for each channel that the motion names. */
    int32_t winding;        /* Clothoid: whole turns added here, -2 to 2. */
    int32_t bulge;          /* Timed: the EP_SIDE_ to which the next leg bulges. */
    bool has_time;
    bool has_roll;
    bool corner;        /* The path may turn on the spot. */
    bool straight;      /* Holds the next leg straight. */
    uint32_t reserved;  /* Zero. */
    double turn_radius; /* Taut and rounded. Zero: none of its own; `corner` makes it sharp. */
} ep_waypoint;

enum {
    EP_CURVE_CLOTHOID,
    EP_CURVE_TIMED,
    EP_CURVE_SMOOTH,
    EP_CURVE_ELASTICA,
    EP_CURVE_QUADRATIC,
    EP_CURVE_TAUT,
    EP_CURVE_ROUNDED
};

typedef struct ep_fit_options {
    uint32_t size;
    int32_t curve; /* EP_CURVE_ */
    bool closed;
    bool has_start_curvature;
    bool has_end_curvature;
    bool chord_steps;       /* Quadratic: skips the reparameterisation. */
    double start_curvature; /* Clothoid: positive to the left. Read if has_start_curvature. */
    double end_curvature;
    double max_curvature;    /* 1 / the smallest turning radius. Zero: no limit. */
    double max_stretch;      /* Clothoid: the longest leg over its chord, >= 1.01. Zero: 3. */
    double speed;            /* Timed. Zero: the lowest that suits. */
    double rms;              /* Smooth: root mean square distance to the waypoints. */
    ep_vec3 up;              /* The path's own up, and its "left". Zero: +z. */
    const ep_path* previous; /* Clothoid and timed: the fit before a small edit, or null. */
    double radius;           /* Rounded. Zero: as widely as the legs allow. */
    double within;       /* Rounded: the furthest that it passes from a point. Zero: no limit. */
    const ep_path* keep; /* Taut: a path through the first waypoints to append to, or null. */
} ep_fit_options;

typedef struct ep_sample {
    ep_vec3 position;
    ep_vec3 tangent;   /* Unit length. */
    ep_vec3 curvature; /* Points to the centre of the turn; its length is 1 / radius. */
} ep_sample;

EP_API ep_path* ep_fit(const ep_waypoint* waypoints, size_t count, size_t waypoint_size,
                       const ep_fit_options* options, ep_error* error);
/* A path between two poses. It reads max_curvature, max_stretch and up from the options, and
 * matches a pose's curvature if has_start_curvature or has_end_curvature is set. */
EP_API ep_path* ep_connect(const ep_sample* from, const ep_sample* to,
                           const ep_fit_options* options, ep_error* error);
EP_API void ep_path_free(ep_path* path);

EP_API double ep_path_length(const ep_path* path);
EP_API bool ep_path_closed(const ep_path* path);
/* The fit's up, at unit length. */
EP_API ep_vec3 ep_path_up(const ep_path* path);
/* Open paths clamp the distance; closed paths wrap it. */
EP_API ep_sample ep_path_sample(const ep_path* path, double distance);
/* The distance at each waypoint. Writes as many as fit, and returns how many there are. */
EP_API size_t ep_path_stations(const ep_path* path, double* stations, size_t capacity);
EP_API double ep_path_energy(const ep_path* path);
EP_API double ep_path_max_curvature(const ep_path* path);
/* The speed that meets a timed fit's times; 0 for other curves. */
EP_API double ep_path_speed(const ep_path* path);
EP_API size_t ep_path_added_knots(const ep_path* path);
/* The fit's warnings, from 0, then null. Each lives as long as the path. */
EP_API const char* ep_path_warning(const ep_path* path, size_t number);

/* ---- Closest points ---- */

typedef struct ep_closest {
    double distance; /* Along the path. */
    ep_vec3 position;
    double gap; /* From there to the point. */
} ep_closest;

EP_API ep_index* ep_index_make(const ep_path* path, ep_error* error);
EP_API void ep_index_free(ep_index* index);
/* The nearest point of the whole path. */
EP_API ep_closest ep_index_closest(const ep_index* index, ep_vec3 point);
/* Follows an agent from the distance `hint`, and never jumps to another branch. */
EP_API ep_closest ep_path_closest_from(const ep_path* path, ep_vec3 point, double hint);

/* ---- Motion ---- */

enum { EP_TIMING_CONSTANT_SPEED, EP_TIMING_ARRIVAL_TIMES, EP_TIMING_FASTEST };
/* By default a closed path loops and an open one plays once. */
enum { EP_PLAY_DEFAULT, EP_PLAY_ONCE, EP_PLAY_LOOP, EP_PLAY_PING_PONG };
enum { EP_FRAME_LEVEL, EP_FRAME_TRANSPORT, EP_FRAME_BANK };

typedef struct ep_motion_options {
    uint32_t size;
    int32_t timing;    /* EP_TIMING_ */
    int32_t playback;  /* EP_PLAY_ */
    int32_t frame;     /* EP_FRAME_ */
    bool rest_at_ends; /* Arrival times: starts and ends at rest. */
    bool flying;       /* Fastest: does not stop at the ends. */
    double start_time; /* Constant speed and fastest. */

    /* Constant speed. Zero speed: a timed fit's own, or else 1. The eases are in seconds. */
    double speed, ease_in, ease_out;
    /* Fastest. Zero: no limit, but for max_brake, which is then max_accel. */
    double max_speed, max_accel, max_brake, max_lateral_accel, max_jerk;

    ep_vec3 up;      /* Zero: the path's own. */
    double gravity;  /* Zero: 9.80665. */
    double max_bank; /* Up to pi / 2. Zero: 80 degrees. */
    /* At most one of these: what to face, instead of along the path. */
    const ep_vec3* look_at_point;
    const ep_motion* look_at_motion;

    const char* const* channel_names;
    size_t channel_count;
} ep_motion_options;

typedef struct ep_state {
    double time, distance, speed;
    ep_vec3 position, tangent, curvature, velocity, acceleration;
    ep_quat orientation;
} ep_state;

typedef struct ep_event {
    size_t waypoint;
    double time;
} ep_event;

/* The waypoints are those of the fit. They give times, roll, keyed orientations and channels; pass
 * none (null, 0, 0) if none of those is wanted. */
EP_API ep_motion* ep_motion_make(const ep_path* path, const ep_waypoint* waypoints, size_t count,
                                 size_t waypoint_size, const ep_motion_options* options,
                                 ep_error* error);
EP_API void ep_motion_free(ep_motion* motion);

EP_API double ep_motion_start_time(const ep_motion* motion);
EP_API double ep_motion_duration(const ep_motion* motion);
EP_API ep_state ep_motion_at_time(const ep_motion* motion, double time);
EP_API ep_state ep_motion_at_distance(const ep_motion* motion, double distance);
EP_API double ep_motion_channel_at_time(const ep_motion* motion, size_t channel, double time);
/* The waypoints reached after `from` and no later than `to`. Writes as many as fit, and returns
 * how many there are. */
EP_API size_t ep_motion_waypoints_passed(const ep_motion* motion, double from, double to,
                                         ep_event* events, size_t capacity);

/* ---- Tracks ---- */

/* Zero: 0.001 for each. */
typedef struct ep_track_options {
    uint32_t size;
    double tolerance;         /* Of positions. */
    double angle_tolerance;   /* Of tangents and orientations, 1e-5 to 0.1. */
    double channel_tolerance; /* As a fraction of a channel's range, 1e-5 to 0.1. */
} ep_track_options;

/* Where a batch writes. Null arrays are skipped, and cost nothing. */
typedef struct ep_batch {
    uint32_t size;
    size_t capacity;       /* The samples that each array has room for. */
    float* positions;      /* x, y, z for each sample, relative to `origin`. */
    float* tangents;       /* x, y, z */
    float* orientations;   /* x, y, z, w */
    float* channels;       /* ep_track_channel_count values for each sample. */
    const ep_vec3* origin; /* Null: ep_track_origin. Floats are finest near their origin. */
    uint64_t portable;     /* 1: the plain kernel, whose bits are the same on every platform. */
} ep_batch;

EP_API ep_track* ep_track_bake(const ep_motion* motion, const ep_track_options* options,
                               ep_error* error);
/* Checks all of the bytes, and refuses damaged ones. */
EP_API ep_track* ep_track_load(const void* bytes, size_t size, ep_error* error);
EP_API void ep_track_free(ep_track* track);

/* These two return the room needed, and write only if all of it fits. */
EP_API size_t ep_track_to_bytes(const ep_track* track, void* bytes, size_t capacity);
/* What track.glsl reads. */
EP_API size_t ep_track_gpu_table(const ep_track* track, uint32_t* words, size_t capacity);
/* A distance as track.glsl takes it. */
EP_API uint32_t ep_track_gpu_tick(const ep_track* track, double distance);

EP_API double ep_track_length(const ep_track* track);
EP_API bool ep_track_closed(const ep_track* track);
EP_API double ep_track_start_time(const ep_track* track);
EP_API double ep_track_duration(const ep_track* track);
EP_API ep_vec3 ep_track_origin(const ep_track* track);
EP_API size_t ep_track_channel_count(const ep_track* track);
/* Null past the last. Each lives as long as the track. */
EP_API const char* ep_track_channel_name(const ep_track* track, size_t channel);

/* One at a time, in world coordinates. */
EP_API ep_sample ep_track_sample(const ep_track* track, double distance);
EP_API ep_state ep_track_at_time(const ep_track* track, double time);

/* As ep_index_closest and ep_path_closest_from, on the baked shape. */
EP_API ep_closest ep_track_closest(const ep_track* track, ep_vec3 point);
EP_API ep_closest ep_track_closest_from(const ep_track* track, ep_vec3 point, double hint);
/* False for bytes in format version 1, which hold no waypoints: the next two then report none. */
EP_API bool ep_track_has_stations(const ep_track* track);
/* As ep_path_stations and ep_motion_waypoints_passed. */
EP_API size_t ep_track_stations(const ep_track* track, double* stations, size_t capacity);
EP_API size_t ep_track_waypoints_passed(const ep_track* track, double from, double to,
                                        ep_event* events, size_t capacity);

/* Many at a time. Each returns how many it did. Threads may each take a part of the arrays. */
EP_API size_t ep_track_at_distances(const ep_track* track, const double* distances, size_t count,
                                    const ep_batch* batch);
EP_API size_t ep_track_at_times(const ep_track* track, const double* times, size_t count,
                                const ep_batch* batch);
/* Adds speed * seconds to each distance, and clamps or wraps it. */
EP_API size_t ep_track_advance(const ep_track* track, double* distances, const float* speeds,
                               size_t count, double seconds);

#ifdef __cplusplus
}
#endif

#endif
