// Edits, bounds, crossings, closest points and frames.
#include "engine_paths/queries.hpp"

#include "bridge.hpp"

using namespace engine_paths;
using namespace engine_paths::c;

namespace {

/// `second` is null for a path's crossings of itself.
Result<std::vector<Crossing>> find_crossings(const ep_path* first, const ep_path* second,
                                             const ep_crossing_options* options) {
    if (!first) return null_argument("path");
    const auto given = read_options(options);
    if (!given) return given.error();
    CrossingOptions settings{.within = number(given->within)};
    set_unless_zero(settings.seen_along, given->seen_along);
    return second ? crossings(first->value.path, second->value.path, settings)
                  : self_crossings(first->value.path, settings);
}

ep_crossing crossing_to_c(const Crossing& crossing) {
    return {crossing.first, crossing.second, crossing.gap};
}

}  // namespace

ep_path* ep_path_trim(const ep_path* path, double from, double to, ep_error* error) {
    return make_path(error, [&]() -> Result<Path> {
        if (!path) return null_argument("path");
        return trim(path->value.path, from, to);
    });
}

ep_path* ep_path_reverse(const ep_path* path, ep_error* error) {
    return make_path(error, [&]() -> Result<Path> {
        if (!path) return null_argument("path");
        return reverse(path->value.path);
    });
}

ep_path* ep_path_join(const ep_path* const* paths, size_t count, bool closed, ep_error* error) {
    return make_path(error, [&]() -> Result<Path> {
        if (!paths) return null_argument("paths");
        std::vector<Path> parts;
        for (const ep_path* part : view(paths, count)) {
            if (!part) return null_argument("each path");
            parts.push_back(part->value.path);
        }
        return join(parts, {.closed = closed});
    });
}

ep_path* ep_path_transform(const ep_path* path, ep_quat rotation, ep_vec3 translation, ep_vec3 up,
                           ep_error* error) {
    return make_path(error, [&]() -> Result<Path> {
        if (!path) return null_argument("path");
        glm::dquat turn(1.0, 0.0, 0.0, 0.0);
        glm::dvec3 new_up = path->value.path.up();
        set_unless_zero(turn, rotation);
        set_unless_zero(new_up, up);
        return transform(path->value.path, turn, from_c(translation), new_up);
    });
}

ep_bounds ep_path_bounds(const ep_path* path) {
    if (!path) return {};
    const Bounds box = bounds(path->value.path);
    return {to_c(box.min), to_c(box.max)};
}

ep_plane_crossing* ep_path_plane_crossings(const ep_path* path, ep_vec3 point, ep_vec3 normal,
                                           size_t* count, ep_error* error) {
    return make_array<ep_plane_crossing>(
        count, error,
        [&]() -> Result<std::vector<PlaneCrossing>> {
            if (!path) return null_argument("path");
            return plane_crossings(path->value.path, from_c(point), from_c(normal));
        },
        [](const PlaneCrossing& at) { return ep_plane_crossing{at.distance, at.direction}; });
}

ep_crossing* ep_path_crossings(const ep_path* first, const ep_path* second,
                               const ep_crossing_options* options, size_t* count, ep_error* error) {
    return make_array<ep_crossing>(
        count, error, [&] { return find_crossings(second ? first : nullptr, second, options); },
        crossing_to_c);
}

ep_crossing* ep_path_self_crossings(const ep_path* path, const ep_crossing_options* options,
                                    size_t* count, ep_error* error) {
    return make_array<ep_crossing>(
        count, error, [&] { return find_crossings(path, nullptr, options); }, crossing_to_c);
}

ep_index* ep_index_make(const ep_path* path, ep_error* error) {
    return make_handle<ep_index>(error, [&]() -> Result<PathIndex> {
        if (!path) return null_argument("path");
        return PathIndex(path->value.path);
    });
}

void ep_index_free(ep_index* index) {
    delete index;
}

ep_closest ep_index_closest(const ep_index* index, ep_vec3 point) {
    return index ? to_c(index->value.closest(from_c(point))) : ep_closest{};
}

ep_closest ep_path_closest_from(const ep_path* path, ep_vec3 point, double hint) {
    return path ? to_c(closest_from(path->value.path, from_c(point), hint)) : ep_closest{};
}

size_t ep_index_closest_many(const ep_index* index, const ep_vec3* points, size_t count,
                             ep_closest* results) {
    return evaluate_many(index, points, count, results,
                         [&](const ep_vec3& point) { return ep_index_closest(index, point); });
}

ep_closest ep_index_closest_to_ray(const ep_index* index, ep_vec3 origin, ep_vec3 direction) {
    if (!index) return {};
    return to_c(index->value.closest_to_ray(from_c(origin), from_c(direction)));
}

ep_frames* ep_frames_level(const ep_path* path, ep_vec3 up, ep_error* error) {
    return make_handle<ep_frames>(error, [&]() -> Result<Frames> {
        if (!path) return null_argument("path");
        glm::dvec3 level_by = path->value.path.up();
        set_unless_zero(level_by, up);
        return level_frames(path->value.path, level_by);
    });
}

ep_frames* ep_frames_of_motion(const ep_motion* motion, ep_error* error) {
    return make_handle<ep_frames>(error, [&]() -> Result<Frames> {
        if (!motion) return null_argument("motion");
        return Frames([kept = motion->value](double distance) { return kept.frame(distance); });
    });
}

void ep_frames_free(ep_frames* frames) {
    delete frames;
}

ep_quat ep_frames_at(const ep_frames* frames, double distance) {
    return frames ? to_c(frames->value(distance)) : ep_quat{};
}

// These two must not copy the frames, which would allocate.

ep_coordinates ep_path_to_coordinates(const ep_path* path, const ep_frames* frames, ep_vec3 point,
                                      double distance) {
    if (!path) return {};
    const Frames level;
    const PathCoordinates at = to_path_coordinates(path->value.path, frames ? frames->value : level,
                                                   from_c(point), distance);
    return {at.distance, at.right, at.above, at.ahead};
}

ep_vec3 ep_path_to_world(const ep_path* path, const ep_frames* frames, ep_coordinates coordinates) {
    if (!path) return {};
    const Frames level;
    const auto& [distance, right, above, ahead] = coordinates;
    return to_c(to_world(path->value.path, frames ? frames->value : level,
                         {distance, right, above, ahead}));
}
