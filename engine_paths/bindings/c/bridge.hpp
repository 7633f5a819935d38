// What the C functions share: the objects behind the handles, and conversions both ways.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <span>
#include <vector>

#include "engine_paths/clearance.hpp"
#include "engine_paths/closest.hpp"
#include "engine_paths/engine_paths.h"
#include "engine_paths/fit.hpp"
#include "engine_paths/frames.hpp"
#include "engine_paths/motion.hpp"
#include "engine_paths/track.hpp"

struct ep_path {
    engine_paths::Fit value;
};
struct ep_index {
    engine_paths::PathIndex value;
};
struct ep_motion {
    engine_paths::Motion value;
    /// Those of a replanned path, which has no handle of its own yet.
    std::vector<std::string> warnings = {};
};
struct ep_track {
    engine_paths::Track value;
};
struct ep_frames {
    engine_paths::Frames value;
};

namespace engine_paths::c {

inline glm::dvec3 from_c(const ep_vec3& v) {
    return {v.x, v.y, v.z};
}

inline ep_vec3 to_c(const glm::dvec3& v) {
    return {v.x, v.y, v.z};
}

inline ep_quat to_c(const glm::dquat& q) {
    return {q.x, q.y, q.z, q.w};
}

inline ep_sample to_c(const Sample& sample) {
    return {to_c(sample.position), to_c(sample.tangent), to_c(sample.curvature)};
}

inline ep_closest to_c(const Closest& closest) {
    return {closest.distance, to_c(closest.position), closest.gap};
}

ep_state to_c(const MotionState& state);

inline std::int32_t to_c(Playback playback) {
    return EP_PLAY_ONCE + static_cast<std::int32_t>(playback);
}

inline Frames frames_of(const ep_frames* frames) {
    return frames ? frames->value : Frames();
}

/// Writes as many as fit, and returns how many there are.
inline std::size_t copy_stations(std::span<const double> all, double* out, std::size_t capacity) {
    if (out) std::copy_n(all.begin(), std::min(all.size(), capacity), out);
    return all.size();
}

/// A number whose default is 0, so that EP_ZERO means the same there as everywhere.
inline double number(double value) {
    return value == EP_ZERO ? 0.0 : value;
}

/// In the C structs, zero stands for the default.
template <class Setting>
void set_unless_zero(Setting& setting, double value) {
    if (value != 0.0) setting = number(value);
}

template <class Setting>
void set_unless_zero(Setting& setting, const ep_quat& q) {
    if (q.x != 0.0 || q.y != 0.0 || q.z != 0.0 || q.w != 0.0) {
        setting = glm::dquat(q.w, q.x, q.y, q.z);
    }
}

template <class Setting>
void set_unless_zero(Setting& setting, const ep_vec3& value) {
    if (from_c(value) != glm::dvec3(0.0)) setting = from_c(value);
}

/// Empty if the pointer is null, whatever the count.
template <class T>
std::span<T> view(T* first, std::size_t count) {
    return {first, first ? count : 0};
}

Error null_argument(const char* name);
Error unknown_choice(const char* field, const char* prefix);

/// Reads a struct of `size` bytes, from a caller built against any version of the header. Fields
/// that the caller lacks stay zero. False if the size is absurd or a field unknown here is set.
bool read_versioned(void* ours, std::size_t our_size, const void* theirs, std::size_t size);

/// Copies a struct that starts with its size. Null gives the defaults.
template <class Options>
Result<Options> read_options(const Options* given) {
    Options options{};
    if (given && !read_versioned(&options, sizeof options, given, given->size)) {
        return Error{ErrorCode::invalid_option, std::nullopt,
                     "the options have the wrong size, or need a newer library; set their `size` "
                     "to their sizeof"};
    }
    return options;
}

/// Takes `channel_count` values from each waypoint that has channels.
Result<std::vector<Waypoint>> read_waypoints(const ep_waypoint* waypoints, std::size_t count,
                                             std::size_t waypoint_size, std::size_t channel_count);

/// `timed_speed` is that of a timed fit, which is a constant speed's default.
Result<MotionOptions> read_motion(const ep_motion_options& given,
                                  std::optional<double> timed_speed);

/// Empty if there are none.
Obstacles read_obstacles(const ep_obstacles& given);

void report(ep_error* error, std::int32_t code, std::int32_t waypoint, const char* message);
void report(ep_error* error, const Error& failure);

void report_no_memory(ep_error* error);

/// Returns the pointer that `make` returns, or null if memory runs out on the way.
template <class Make>
auto guarded([[maybe_unused]] ep_error* error, const Make& make) -> decltype(make()) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    try {
        return make();
    } catch (const std::exception&) {  // Only allocation throws, and nothing may unwind into C.
        report_no_memory(error);
        return {};
    }
#else
    return make();  // WebAssembly, where a failed allocation traps.
#endif
}

/// Wraps the Result of `make` in a new handle, or reports why there is none.
template <class Handle, class Make>
Handle* make_handle(ep_error* error, const Make& make) {
    return guarded(error, [&]() -> Handle* {
        auto result = make();
        if (!result) {
            report(error, result.error());
            return nullptr;
        }
        report(error, EP_OK, -1, "");
        return new Handle{*std::move(result)};
    });
}

/// A handle to a path that no fitter made, and so has no report.
template <class Make>
ep_path* make_path(ep_error* error, const Make& make) {
    return make_handle<ep_path>(error, [&]() -> Result<Fit> {
        const Result<Path> path = make();
        if (!path) return path.error();
        return Fit{*path};
    });
}

/// Converts the vector in the Result of `make` to a new array, for ep_array_free.
template <class Element, class Make, class Convert>
Element* make_array(std::size_t* count, ep_error* error, const Make& make, const Convert& convert) {
    if (count) *count = 0;
    return guarded(error, [&]() -> Element* {
        const auto result = count ? make() : null_argument("count");
        if (!result) {
            report(error, result.error());
            return nullptr;
        }
        // One spare, so that an empty array is not null.
        auto* array = static_cast<Element*>(std::calloc(result->size() + 1, sizeof(Element)));
        if (!array) {
            report_no_memory(error);
            return nullptr;
        }
        std::transform(result->begin(), result->end(), array, convert);
        *count = result->size();
        report(error, EP_OK, -1, "");
        return array;
    });
}

/// Fills `outputs` with `evaluate` of each input, and returns how many it did.
template <class Input, class Output, class Evaluate>
std::size_t evaluate_many(const void* object, const Input* inputs, std::size_t count,
                          Output* outputs, const Evaluate& evaluate) {
    if (!object || !inputs || !outputs) return 0;
    std::transform(inputs, inputs + count, outputs, evaluate);
    return count;
}

}  // namespace engine_paths::c
