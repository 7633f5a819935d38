// Finds where a smoothed log stands still, and makes it do so exactly.
#pragma once

#include "motion/denoise/smoother.hpp"

namespace engine_paths::detail {

struct Standstill {
    /// Indices of its first and last values.
    std::size_t first;
    std::size_t last;
    glm::dvec4 place;
    /// It leaves more than a right angle from the way that it came.
    bool turns_back = false;
};

/// Changes `smoothed.values`. `shortest` is the least time that counts as standing.
std::vector<Standstill> settle_standstills(const Signal& signal, Smoothed& smoothed,
                                           double shortest);

}  // namespace engine_paths::detail
