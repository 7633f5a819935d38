#include "io/write/job.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "engine_paths/io/road.hpp"
#include "engine_paths/queries.hpp"
#include "io/heading.hpp"
#include "io/room.hpp"

namespace engine_paths::io::detail {

std::optional<std::size_t> find_channel(const Motion& motion, std::string_view keys) {
    const auto names = motion.channel_names();
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (is_one_of(split_heading(names[i]).key, keys)) return i;
    }
    return std::nullopt;
}

double plain_width(const Job& job) {
    return job.options.width.value_or(std::min(job.motion.path().length() / 100.0, 8.0));
}

Result<Mesh> road_mesh(const Job& job) {
    Motion motion = job.motion;
    if (const auto centre = road_centre(job.path)) {
        const auto built = build_path({{*centre}, job.document.up});
        if (!built) return built.error();
        motion = built->motion;
    }
    MeshOptions options{.width = plain_width(job),
                        .frames = [&](double distance) { return motion.frame(distance); },
                        .tolerance = job.options.samples.tolerance};
    const auto whole = find_channel(motion, whole_width_keys);
    const auto left = find_channel(motion, left_width_keys);
    const auto right = find_channel(motion, right_width_keys);
    const auto metres = [&](std::size_t channel) {
        const std::string unit = split_heading(motion.channel_names()[channel]).unit;
        return [&motion, channel,
                size = unit_size(unit, Quantity::length).value_or(1.0)](double distance) {
            return size * motion.channel_at_distance(channel, distance);
        };
    };
    if (!job.options.width && left && right) {
        options.width_at = [to_left = metres(*left), to_right = metres(*right)](double distance) {
            return Width(to_left(distance), to_right(distance));
        };
    } else if (!job.options.width && whole) {
        options.width_at = metres(*whole);
    }
    return sweep_road(job.document, &job.path - job.document.paths.data(), motion, options);
}

glm::dvec3 float_origin(const Path& path) {
    const Bounds box = bounds(path);
    const glm::dvec3 centre = (box.min + box.max) / 2.0;
    const bool far = glm::length(centre) > std::max(1e4, 10.0 * glm::distance(box.min, box.max));
    return far ? glm::round(centre) : glm::dvec3(0.0);
}

}  // namespace engine_paths::io::detail
