// Fitting and sampling.
#include "bridge.hpp"
#include "engine_paths/relaxed.hpp"

using namespace engine_paths;
using namespace engine_paths::c;

namespace {

/// Fills in whichever of the shared settings a fitter's options have.
template <class Options>
Options with_shared(Options options, const ep_fit_options& given) {
    set_unless_zero(options.max_curvature, given.max_curvature);
    if constexpr (requires { options.closed; }) options.closed = given.closed;
    if constexpr (requires { options.up; }) set_unless_zero(options.up, given.up);
    if constexpr (requires { options.max_stretch; }) {
        set_unless_zero(options.max_stretch, given.max_stretch);
    }
    if constexpr (requires { options.previous; }) {
        if (given.previous) options.previous = &given.previous->value;
    }
    return options;
}

RelaxedOptions relaxed_options(const ep_fit_options& given, std::size_t waypoint_count) {
    RelaxedOptions options{.margin = number(given.margin),
                           .obstacles = read_obstacles(given.obstacles),
                           .clearance = number(given.clearance),
                           .keep_height = given.keep_height != 0};
    set_unless_zero(options.radius, given.radius);
    set_unless_zero(options.within, given.within);
    for (const ep_width& width : view(given.widths, waypoint_count)) {
        options.widths.emplace_back(number(width.left), number(width.right));
    }
    if (given.progress) {
        options.progress = [&given](double done) {
            return given.progress(given.progress_context, done);
        };
    }
    return options;
}

Result<Fit> fit_curve(std::span<const Waypoint> waypoints, const ep_fit_options& given) {
    switch (given.curve) {
        case EP_CURVE_TAUT: {
            const TautOptions options{.keep = given.keep ? &given.keep->value.path : nullptr};
            return fit_taut(waypoints, with_shared(options, given));
        }
        case EP_CURVE_ROUNDED: {
            RoundedOptions options;
            set_unless_zero(options.radius, given.radius);
            set_unless_zero(options.within, given.within);
            return fit_rounded(waypoints, with_shared(options, given));
        }
        case EP_CURVE_RELAXED:
            return fit_relaxed(waypoints,
                               with_shared(relaxed_options(given, waypoints.size()), given));
        case EP_CURVE_CLOTHOID: {
            ClothoidOptions options;
            if (given.has_start_curvature) options.start_curvature = given.start_curvature;
            if (given.has_end_curvature) options.end_curvature = given.end_curvature;
            return fit_clothoid(waypoints, with_shared(options, given));
        }
        case EP_CURVE_TIMED: {
            TimedOptions options;
            set_unless_zero(options.speed, given.speed);
            return fit_timed(waypoints, with_shared(options, given));
        }
        case EP_CURVE_SMOOTH:
            return fit_smooth(waypoints,
                              with_shared(SmoothOptions{.rms = number(given.rms)}, given));
        case EP_CURVE_ELASTICA:
            return fit_elastica(waypoints, with_shared(ElasticaOptions{}, given));
        case EP_CURVE_QUADRATIC:
            return fit_quadratic(
                waypoints,
                with_shared(QuadraticOptions{.reparameterise = !given.chord_steps}, given));
        default:
            return unknown_choice("curve", "EP_CURVE_");
    }
}

Endpoint endpoint(const ep_sample& pose, bool match_curvature) {
    Endpoint end{from_c(pose.position), from_c(pose.tangent), std::nullopt};
    if (match_curvature) end.curvature = from_c(pose.curvature);
    return end;
}

}  // namespace

ep_path* ep_fit(const ep_waypoint* waypoints, size_t count, size_t waypoint_size,
                const ep_fit_options* options, ep_error* error) {
    return make_handle<ep_path>(error, [&]() -> Result<Fit> {
        const auto given = read_options(options);
        if (!given) return given.error();
        const auto points = read_waypoints(waypoints, count, waypoint_size, 0);
        if (!points) return points.error();
        return fit_curve(*points, *given);
    });
}

ep_path* ep_connect(const ep_sample* from, const ep_sample* to, const ep_fit_options* options,
                    ep_error* error) {
    return make_handle<ep_path>(error, [&]() -> Result<Fit> {
        if (!from || !to) return null_argument("the poses");
        const auto given = read_options(options);
        if (!given) return given.error();
        return connect(endpoint(*from, given->has_start_curvature),
                       endpoint(*to, given->has_end_curvature),
                       with_shared(ConnectOptions{}, *given));
    });
}

void ep_path_free(ep_path* path) {
    delete path;
}

double ep_path_length(const ep_path* path) {
    return path ? path->value.path.length() : 0.0;
}

bool ep_path_closed(const ep_path* path) {
    return path && path->value.path.closed();
}

ep_vec3 ep_path_up(const ep_path* path) {
    return path ? to_c(path->value.path.up()) : ep_vec3{};
}

ep_sample ep_path_sample(const ep_path* path, double distance) {
    return path ? to_c(path->value.path.sample(distance)) : ep_sample{};
}

size_t ep_path_sample_many(const ep_path* path, const double* distances, size_t count,
                           ep_sample* samples) {
    return evaluate_many(path, distances, count, samples,
                         [&](double distance) { return to_c(path->value.path.sample(distance)); });
}

size_t ep_path_corners(const ep_path* path, double* corners, size_t capacity) {
    return path ? copy_stations(path->value.path.corners(), corners, capacity) : 0;
}

size_t ep_path_stations(const ep_path* path, double* stations, size_t capacity) {
    return path ? copy_stations(path->value.path.stations(), stations, capacity) : 0;
}

double ep_path_energy(const ep_path* path) {
    return path ? path->value.path.energy() : 0.0;
}

double ep_path_max_curvature(const ep_path* path) {
    return path ? path->value.path.max_curvature() : 0.0;
}

double ep_path_speed(const ep_path* path) {
    return path ? path->value.speed.value_or(0.0) : 0.0;
}

size_t ep_path_added_knots(const ep_path* path) {
    return path ? path->value.added_knots : 0;
}

const char* ep_path_warning(const ep_path* path, size_t number) {
    if (!path || number >= path->value.warnings.size()) return nullptr;
    return path->value.warnings[number].c_str();
}
