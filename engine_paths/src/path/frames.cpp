#include "engine_paths/frames.hpp"

#include "path/errors.hpp"
#include "path/level_frames.hpp"
#include "path/sampling.hpp"
#include "path/section.hpp"
#include "path/up.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// NaN if `up` is.
ENGINE_PATHS_IN_LINE SectionAxes axes_under(const dvec3& tangent, const dvec3& up) {
    const dvec3 across = glm::cross(tangent, up);
    const double size2 = glm::dot(across, across);
    if (size2 <= 1e-18) [[unlikely]] {
        const dvec3 right = any_perpendicular(tangent);
        return {right, glm::cross(right, tangent)};
    }
    const double scale = inverse_size(size2);
    return {across * scale, glm::cross(across, tangent) * scale};
}

/// `q` need not have unit length. NaN if it is not an orientation.
ENGINE_PATHS_IN_LINE dvec3 up_of(const glm::dquat& q) {
    // A length of nearly 1 will do, since axes_under normalises.
    double scale = 1.0;
    if (!(std::abs(glm::dot(q, q) - 1.0) < nearly_one)) {
        scale = is_orientation(q) ? 1.0 / glm::dot(q, q) : std::nan("");
    }
    return {2.0 * (q.x * q.y - q.w * q.z) * scale,
            (q.w * q.w - q.x * q.x + q.y * q.y - q.z * q.z) * scale,
            2.0 * (q.y * q.z + q.w * q.x) * scale};
}

/// Takes only the roll from `q`.
SectionAxes section_axes(const dvec3& tangent, const glm::dquat& q) {
    return axes_under(tangent, up_of(q));
}

SectionAxes axes_at(const Path& path, const Frames& frames, double distance, const dvec3& tangent) {
    return frames ? section_axes(tangent, frames(distance)) : axes_under(tangent, path.up());
}

}  // namespace

SectionFrames::SectionFrames(const Path& path, const Frames& frames) : frames_(frames) {
    if (!frames) level_.emplace(path, path.up());
}

SectionAxes SectionFrames::at(double distance, const dvec3& tangent) const {
    if (!level_) return section_axes(tangent, frames_(distance));
    const Frame frame = level_->at(distance, tangent);
    return {frame.right, frame.up()};
}

void SectionFrames::at(std::span<const double> distances, const Sample* samples,
                       SectionAxes* axes) const {
    ENGINE_PATHS_ASSERT(distances.size() <= max_batch, "a batch fits its scratch arrays");
    if (level_) {
        for (std::size_t i = 0; i < distances.size(); ++i)
            axes[i] = at(distances[i], samples[i].tangent);
        return;
    }
    // Calls that follow one another overlap, as long as nothing waits on their results.
    std::array<glm::dquat, max_batch> turns;
    for (std::size_t i = 0; i < distances.size(); ++i) {
        make_in(turns[i], [&] { return frames_(distances[i]); });
    }
    std::array<dvec3, max_batch> ups;
    for (std::size_t i = 0; i < distances.size(); ++i) {
        make_in(ups[i], [&] { return up_of(turns[i]); });
    }
    for (std::size_t i = 0; i < distances.size(); ++i) {
        make_in(axes[i], [&] { return axes_under(samples[i].tangent, ups[i]); });
    }
}

Error bad_frame_error(double distance) {
    return make_error(ErrorCode::invalid_option,
                      "the frame at distance " + number_text(distance) +
                          " is zero or not finite; make `frames` return a rotation");
}

}  // namespace detail

Result<Frames> level_frames(const Path& path, const glm::dvec3& up) {
    if (!detail::is_direction(up)) {
        return detail::make_error(ErrorCode::invalid_option,
                                  "`up` is zero or not finite; give a direction");
    }
    auto level = std::make_shared<const detail::LevelFrames>(path, detail::chosen_up(path, up));
    return Frames([path, level](double distance) {
        const double along = detail::PathAccess::data(path).normalised(distance);
        return detail::to_orientation(
            level->at(along, detail::tangent_at(detail::PathAccess::data(path), along)));
    });
}

PathCoordinates to_path_coordinates(const Path& path, const Frames& frames, const glm::dvec3& point,
                                    double distance) {
    const double along = detail::PathAccess::data(path).normalised(distance);
    const Sample at = path.sample(along);
    const detail::SectionAxes axes = detail::axes_at(path, frames, along, at.tangent);
    const glm::dvec3 offset = point - at.position;
    return {along, glm::dot(offset, axes.right), glm::dot(offset, axes.up),
            glm::dot(offset, at.tangent)};
}

glm::dvec3 to_world(const Path& path, const Frames& frames, const PathCoordinates& coordinates) {
    const double along = detail::PathAccess::data(path).normalised(coordinates.distance);
    const Sample at = path.sample(along);
    const detail::SectionAxes axes = detail::axes_at(path, frames, along, at.tangent);
    return at.position +
           (axes.offset({coordinates.right, coordinates.above}) + coordinates.ahead * at.tangent);
}

}  // namespace engine_paths
