#include "engine_paths/frames.hpp"

#include "numerics/double_pair.hpp"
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
    const double scale = is_orientation(q) ? 1.0 / glm::dot(q, q) : std::nan("");
    return {2.0 * (q.x * q.y - q.w * q.z) * scale,
            (q.w * q.w - q.x * q.x + q.y * q.y - q.z * q.z) * scale,
            2.0 * (q.y * q.z + q.w * q.x) * scale};
}

/// Takes only the roll from `q`.
SectionAxes section_axes(const dvec3& tangent, const glm::dquat& q) {
    return axes_under(tangent, up_of(q));
}

/// section_axes() for two frames at once, if each one's up has unit length and is at right angles
/// to its tangent, as a road's frames are. False if not.
ENGINE_PATHS_IN_LINE bool find_true_axes(const VectorPair& tangents, const glm::dquat& a,
                                         const glm::dquat& b, SectionAxes& of_a,
                                         SectionAxes& of_b) {
    const DoublePair w{a.w, b.w};
    const DoublePair x{a.x, b.x};
    const DoublePair y{a.y, b.y};
    const DoublePair z{a.z, b.z};
    const VectorPair ups{2.0 * (x * y - w * z), w * w - x * x + y * y - z * z,
                         2.0 * (y * z + w * x)};
    const VectorPair across = each_cross(tangents, ups);
    const DoublePair excess = each_dot(across, across) - 1.0;
    if (!(std::abs(excess[0]) + std::abs(excess[1]) < nearly_one)) return false;
    const VectorPair right = (1.0 - 0.5 * excess) * across;
    const VectorPair up = each_cross(right, tangents);
    const auto lane = [&](int k) {
        return SectionAxes{{right.x[k], right.y[k], right.z[k]}, {up.x[k], up.y[k], up.z[k]}};
    };
    make_in(of_a, [&] { return lane(0); });
    make_in(of_b, [&] { return lane(1); });
    return true;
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
    for (std::size_t i = 0; i < distances.size(); i += 2) {
        const std::size_t j = std::min(i + 1, distances.size() - 1);
        const VectorPair tangents = pair_of(samples[i].tangent, samples[j].tangent);
        if (find_true_axes(tangents, turns[i], turns[j], axes[i], axes[j])) [[likely]]
            continue;
        make_in(axes[i], [&] { return section_axes(samples[i].tangent, turns[i]); });
        make_in(axes[j], [&] { return section_axes(samples[j].tangent, turns[j]); });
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
