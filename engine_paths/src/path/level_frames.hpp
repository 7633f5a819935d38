// Frames with no roll, for a direction that may pass through the vertical.
//
// A level frame's right is forward × up, which swings round in an instant as forward crosses the
// vertical. So each stretch that gets within 6° of it is found beforehand, out to 15° on either
// side, and across that stretch the right turns gradually from the way it came in to the way it
// leaves. Nothing outside the stretch depends on it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine_paths/path.hpp"
#include "numerics/hermite.hpp"
#include "path/frame.hpp"

namespace engine_paths::detail {

/// The sines of 6° and 15°, to compare with the length of forward × up.
inline constexpr double vertical_sine = 0.10452846326765347;
inline constexpr double steep_sine = 0.25881904510252074;

/// A unit vector for each value of a parameter, such as distance or time.
struct DirectionCurve {
    std::function<dvec3(double)> at;
    /// Rise from 0 to the last parameter, closely enough that the direction does little between.
    std::span<const double> seeds;
    bool periodic = false;
};

struct ParameterRange {
    double from;
    double to;
};

/// In order, where the direction is within 15° of the unit vector `up` or its opposite. A range
/// that crosses a seam comes as two.
std::vector<ParameterRange> steep_ranges(const DirectionCurve& curve, const dvec3& up);

class LevelFrames {
public:
    /// `up` is a unit vector.
    LevelFrames(const DirectionCurve& curve, const dvec3& up);
    /// For the path's tangent, by distance.
    LevelFrames(const Path& path, const dvec3& up);

    /// `forward` is the direction at `parameter`. Any other unit vector still gets a sound frame.
    ENGINE_PATHS_IN_LINE Frame at(double parameter, const dvec3& forward) const {
        const dvec3 level = glm::cross(forward, up_);
        const double sine2 = glm::dot(level, level);
        if (sine2 >= square(1.001 * steep_sine)) [[likely]]
            return {forward, level * inverse_size(sine2)};
        return {forward, steep_right(parameter, forward)};
    }

    /// Appends the parameters at which vertical stretches start and end.
    void append_breaks(std::vector<double>& breaks) const;

private:
    struct Stretch {
        double from;
        double to;  ///< Beyond the last parameter if the stretch crosses the seam.
        dvec3 start_right;
        Hermite<double> turn;  ///< About up.
    };

    dvec3 steep_right(double parameter, dvec3 forward) const;
    void add_stretch(const DirectionCurve& curve, double from, double to);

    dvec3 up_;
    double last_parameter_;
    bool periodic_;
    std::vector<Stretch> stretches_;
};

}  // namespace engine_paths::detail
