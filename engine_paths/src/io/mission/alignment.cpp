// An edit distance, by dynamic programming over what lies between the common start and end.
// Inserting or deleting a point costs 1. Moving one costs from 1 to 1.5, more the farther it goes:
// less than deleting it and inserting another, and least for the nearest candidate.
#include "io/mission/alignment.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "io/text.hpp"

namespace engine_paths::io::detail {
namespace {

// Of the table of costs. This many take 64 MB and a tenth of a second.
constexpr std::size_t max_alignment_cells = 16'000'000;

float move_cost(const glm::dvec3& from, const glm::dvec3& to) {
    // Metres: the distance that costs halfway between the least and the most.
    constexpr double usual_move = 50.0;
    const double distance = glm::distance(from, to);
    if (distance < unmoved) return 0.0f;
    return static_cast<float>(1.5 - 0.5 * usual_move / (distance + usual_move));
}

// A survey that is dragged by one lane lands on its own points, and would otherwise pass for one
// that lost a lane and gained another. Its commands would then be on the wrong lanes.
bool moved_together(std::span<const glm::dvec3> before, std::span<const glm::dvec3> after) {
    for (std::size_t i = 0; i < before.size(); ++i) {
        const glm::dvec3 shift = after[i] - before[i];
        if (glm::length(shift) >= unmoved &&
            glm::distance(shift, after[0] - before[0]) >= unmoved) {
            return false;
        }
    }
    return true;
}

}  // namespace

Result<std::vector<std::optional<std::size_t>>> align_points(std::span<const glm::dvec3> before,
                                                             std::span<const glm::dvec3> after) {
    std::vector<std::optional<std::size_t>> sources(after.size());
    std::size_t start = 0;
    std::size_t n = before.size();
    std::size_t m = after.size();
    for (; start < std::min(n, m) && move_cost(before[start], after[start]) == 0.0f; ++start) {
        sources[start] = start;
    }
    while (start < std::min(n, m) && move_cost(before[n - 1], after[m - 1]) == 0.0f) {
        sources[--m] = --n;
    }
    n -= start;
    m -= start;
    if (n == m && moved_together(before.subspan(start, n), after.subspan(start, n))) {
        for (std::size_t i = start; i < start + n; ++i) sources[i] = i;
        return sources;
    }
    if ((n + 1) * (m + 1) > max_alignment_cells) {
        return Error{ErrorCode::too_large, std::nullopt,
                     "the first and last edits are over 4,000 waypoints apart, which is too far "
                     "to match them to items; export after editing each part of the mission"};
    }
    const std::size_t row = m + 1;
    std::vector<float> costs((n + 1) * row);
    const auto cost = [&](std::size_t i, std::size_t j) -> float& { return costs[i * row + j]; };
    const auto by_move = [&](std::size_t i, std::size_t j) {
        return cost(i - 1, j - 1) + move_cost(before[start + i - 1], after[start + j - 1]);
    };
    for (std::size_t i = 0; i <= n; ++i) {
        for (std::size_t j = 0; j <= m; ++j) {
            cost(i, j) =
                i == 0 || j == 0
                    ? static_cast<float>(i + j)
                    : std::min({by_move(i, j), cost(i - 1, j) + 1.0f, cost(i, j - 1) + 1.0f});
        }
    }
    while (n > 0 && m > 0) {
        if (by_move(n, m) <= std::min(cost(n - 1, m), cost(n, m - 1)) + 1.0f) {
            sources[start + --m] = start + --n;
        } else if (cost(n - 1, m) <= cost(n, m - 1)) {
            --n;
        } else {
            --m;
        }
    }
    return sources;
}

}  // namespace engine_paths::io::detail
