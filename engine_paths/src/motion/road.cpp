#include "motion/road.hpp"

#include "motion/coaster.hpp"

namespace engine_paths::detail {

double Gravity::coordinated_bank(const Sample& sample, double speed) const {
    // Near the vertical there is no horizon to lean against, so the bank fades out.
    const dvec3 across = glm::cross(sample.tangent, up);
    const double sine = glm::length(across);
    if (sine <= vertical_sine) return 0.0;
    const double fade = smooth_step((sine - vertical_sine) / (steep_sine - vertical_sine));

    const Frame level{sample.tangent, across / sine};
    const dvec3 felt = speed * speed * sample.curvature + strength * up;
    // Over a crest the load can fall through zero, where the true angle would flip sides.
    const double load = std::max(glm::dot(felt, level.up()), 0.1 * strength);
    return fade * std::atan2(glm::dot(felt, level.right), load);
}

Road::Road(const Travel& travel, const Gravity& gravity, const OrientationOptions& options)
    : frames_(options.rule == FrameRule::transport || options.rule == FrameRule::coaster
                  ? Frames(TransportFrames(travel.path, gravity.up))
                  : Frames(LevelFrames(travel.path, gravity.up))),
      gravity_(gravity),
      max_bank_(options.rule == FrameRule::bank ? options.max_bank : 0.0) {
    if (options.rule != FrameRule::coaster) return;
    roll_ =
        coaster_roll(travel, *std::get_if<TransportFrames>(&frames_), gravity, options.settle_time);
}

Frame Road::at(double distance, const Sample& sample, double speed) const {
    if (const auto* transport = std::get_if<TransportFrames>(&frames_)) {
        return rolled(transport->at(distance, sample), roll_ ? roll_->at({distance}) : 0.0);
    }
    const Frame level = std::get_if<LevelFrames>(&frames_)->at(distance, sample.tangent);
    if (!depends_on_speed()) return level;
    return rolled(level,
                  std::clamp(gravity_.coordinated_bank(sample, speed), -max_bank_, max_bank_));
}

void Road::at(const Path& path, std::span<const double> distances, Frame* frames) const {
    ENGINE_PATHS_ASSERT(!depends_on_speed(), "a batch has no speeds");
    const LevelFrames* level = level_unbanked();
    if (level == nullptr) {
        for (const double distance : distances) *frames++ = at(path, distance, 0.0);
        return;
    }
    std::array<dvec3, max_batch> tangents;
    for (std::size_t i = 0; i < distances.size(); ++i) {
        make_in(tangents[i], [&] { return tangent_at(PathAccess::data(path), distances[i]); });
    }
    for (std::size_t i = 0; i < distances.size(); ++i) {
        make_in(frames[i], [&] { return level->at(distances[i], tangents[i]); });
    }
}

void Road::append_breaks(std::vector<double>& breaks) const {
    if (const auto* level = std::get_if<LevelFrames>(&frames_)) level->append_breaks(breaks);
    if (roll_) roll_->places().append_breaks(breaks);
}

}  // namespace engine_paths::detail
