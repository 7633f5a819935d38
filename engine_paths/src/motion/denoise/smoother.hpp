// Smooths a noisy signal against time, as a body whose jerk is white noise.
//
// That is a quintic smoothing spline, computed here by a Kalman filter and de Jong's backward pass
// ("Smoothing and Interpolation with the State-Space Model"), which stay accurate however stiff
// the spline is and give the likelihood as well. The likeliest stiffness is sought for the whole
// signal. It is then adjusted locally by MacKay's update ("Bayesian Interpolation"), so that a
// sudden stop does not make a long cruise noisy.
#pragma once

#include <glm/ext/vector_double4.hpp>
#include <optional>
#include <vector>

namespace engine_paths::detail {

struct Signal {
    /// Increasing, in units of about one step.
    std::vector<double> times;
    /// Each component has the same noise.
    std::vector<glm::dvec4> values;
    /// Of each value's noise, as a multiple of the signal's.
    std::vector<double> variances;
    /// How many independent components carry noise.
    double dimensions = 3.0;
    /// If the noise is estimated, changes quicker than this count as noise, however regular.
    double quickest = 0.0;
};

struct Smoothed {
    std::vector<glm::dvec4> values;
    std::vector<glm::dvec4> rates;
    /// The standard deviation of each component of the rate, over that of the noise.
    std::vector<double> rate_errors;
    /// The noise's standard deviation, as given or as estimated.
    double noise = 0.0;
};

/// Needs five or more values.
Smoothed smooth_signal(const Signal& signal, std::optional<double> noise);

}  // namespace engine_paths::detail
