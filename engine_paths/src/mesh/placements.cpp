#include "engine_paths/mesh.hpp"
#include "mesh/tolerance.hpp"
#include "path/errors.hpp"
#include "path/section.hpp"
#include "query/segments.hpp"

namespace engine_paths {
namespace detail {
namespace {

struct Spacing {
    double step;
    std::size_t count;
};

Result<Spacing> spacing_of(const Path& path, const PlacementOptions& options) {
    if (options.spacing.has_value() == options.count.has_value() || options.count == 0U) {
        return make_error(ErrorCode::invalid_option,
                          "give either a spacing, or a count of 1 or more");
    }
    if (!(options.start >= 0.0 && options.start <= path.length())) {
        return make_error(ErrorCode::invalid_option, "the start is " + number_text(options.start) +
                                                         "; give a distance from 0 to " +
                                                         number_text(path.length()));
    }
    const double room = path.closed() ? path.length() : path.length() - options.start;
    if (options.count) {
        if (*options.count > max_output_count) return too_many("placements", "ask for fewer");
        const std::size_t steps = path.closed() ? *options.count : *options.count - 1;
        return Spacing{steps > 0 ? room / static_cast<double>(steps) : 0.0, *options.count};
    }
    if (auto error = check_positive("the spacing", *options.spacing)) return *error;
    // One that lands on the end, give or take rounding, belongs on an open path but not on a loop.
    const double slack = (path.closed() ? -1e-9 : 1e-9) * path.length();
    const double steps = std::floor((room + slack) / *options.spacing);
    if (!(steps < max_output_count)) return too_many("placements", "use a larger spacing");
    return Spacing{steps > 0.0 ? *options.spacing : 0.0, static_cast<std::size_t>(steps) + 1};
}

}  // namespace
}  // namespace detail

Result<std::vector<Placement>> place_along(const Path& path, const PlacementOptions& options) {
    const Result<detail::Spacing> spacing = detail::spacing_of(path, options);
    if (!spacing) return spacing.error();
    const Frames frames = options.frames ? options.frames : *level_frames(path);
    std::vector<Placement> placements;
    placements.reserve(spacing->count);
    for (std::size_t i = 0; i < spacing->count; ++i) {
        const double distance = detail::PathAccess::data(path).normalised(
            options.start + static_cast<double>(i) * spacing->step);
        const glm::dquat orientation = frames(distance);
        if (!detail::is_orientation(orientation)) return detail::bad_frame_error(distance);
        placements.push_back(
            {distance, path.sample(distance).position, glm::normalize(orientation)});
    }
    return placements;
}

}  // namespace engine_paths
