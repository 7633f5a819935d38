// The orientation rules: frames that face along the path.
#pragma once

#include <optional>
#include <variant>

#include "engine_paths/motion.hpp"
#include "motion/keys.hpp"
#include "motion/travel.hpp"
#include "path/level_frames.hpp"
#include "path/sampling.hpp"
#include "path/transport_frames.hpp"

namespace engine_paths::detail {

struct Gravity {
    /// Unit length.
    dvec3 up;
    double strength;

    /// The roll from level at which nothing is felt sideways, positive in a turn to the right.
    double coordinated_bank(const Sample& sample, double speed) const;
};

class Road {
public:
    Road(const Travel& travel, const Gravity& gravity, const OrientationOptions& options);

    bool depends_on_speed() const { return max_bank_ > 0.0; }
    /// `sample` is the path's, at a distance in [0, length].
    Frame at(double distance, const Sample& sample, double speed) const;
    /// The same, with no more of the path's sample than the rule needs.
    ENGINE_PATHS_IN_LINE Frame at(const Path& path, double distance, double speed) const {
        const LevelFrames* level = level_unbanked();
        if (level == nullptr) return at(distance, path.sample(distance), speed);
        return level->at(distance, tangent_at(PathAccess::data(path), distance));
    }
    /// The same for a batch, under a rule that does not depend on speed.
    void at(const Path& path, std::span<const double> distances, Frame* frames) const;
    void append_breaks(std::vector<double>& breaks) const;

private:
    using Frames = std::variant<LevelFrames, TransportFrames>;

    const LevelFrames* level_unbanked() const {
        return depends_on_speed() ? nullptr : std::get_if<LevelFrames>(&frames_);
    }

    Frames frames_;
    Gravity gravity_;
    /// 0 unless the rule is `bank`.
    double max_bank_;
    /// From the transported frame, if the rule is `coaster`.
    std::optional<NumberKeys> roll_;
};

}  // namespace engine_paths::detail
