#include "io/logs.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "io/numbers.hpp"

namespace engine_paths::io::detail {
namespace {

/// Fewer points than this were probably placed by hand.
constexpr std::size_t fewest_in_log = 20;
/// In gravities: a typical acceleration above this, which also keeps reversing, is noise.
constexpr double absurd_accel = 0.5;
/// A path this many times as long as its legs has been tied in loops.
constexpr double looped_stretch = 1.25;

struct Jitter {
    double median_accel = 0.0;
    /// The share of points whose acceleration opposes the one before. White noise gives over 0.7.
    double reversals = 0.0;
};

Jitter jitter_of(const std::vector<Waypoint>& log) {
    const auto velocity = [&log](std::size_t i) {
        return (log[i + 1].position - log[i].position) / (*log[i + 1].time - *log[i].time);
    };
    std::vector<double> sizes;
    glm::dvec3 last(0.0);
    double reversals = 0.0;
    for (std::size_t i = 1; i + 1 < log.size(); ++i) {
        const glm::dvec3 accel =
            2.0 * (velocity(i) - velocity(i - 1)) / (*log[i + 1].time - *log[i - 1].time);
        if (glm::dot(accel, last) < 0.0) reversals += 1.0;
        last = accel;
        if (const double size = glm::length(accel); size >= 0.0) sizes.push_back(size);
    }
    if (sizes.empty()) return {};
    const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() / 2);
    std::nth_element(sizes.begin(), middle, sizes.end());
    return {*middle, reversals / static_cast<double>(sizes.size())};
}

}  // namespace

Result<CleanedPath> clean_log(const DocumentPath& path) {
    auto cleaned = denoise(path.waypoints, *path.denoise);
    if (!cleaned) return cleaned.error();
    CleanedPath result{path, std::move(cleaned->warnings)};
    result.path.denoise.reset();
    std::vector<Waypoint>& points = result.path.waypoints = std::move(cleaned->waypoints);
    // A lap's closing point must stay its first.
    if (path.curve.closed && path.waypoints.back().position == path.waypoints.front().position) {
        const glm::dvec3 last = points.back().position;
        for (auto point = points.rbegin(); point != points.rend() && point->position == last;
             ++point) {
            point->position = points.front().position;
        }
    }
    if (!path.denoise->noise) {
        result.warnings.push_back("the noise was estimated at " + short_text(cleaned->noise) +
                                  " in each coordinate");
    }
    return result;
}

std::optional<std::string> raw_log_warning(const DocumentPath& path, const Fit& fit) {
    const std::vector<Waypoint>& log = path.waypoints;
    const auto has_time = [](const Waypoint& point) { return point.time.has_value(); };
    if (log.size() < fewest_in_log || !std::all_of(log.begin(), log.end(), has_time)) {
        return std::nullopt;
    }
    const std::string advice = "; if this is a noisy log, denoise it (--denoise auto)";
    double legs = path.curve.closed ? glm::distance(log.back().position, log[0].position) : 0.0;
    for (std::size_t i = 1; i < log.size(); ++i) {
        legs += glm::distance(log[i].position, log[i - 1].position);
    }
    if (path.curve.max_curvature < CurveOptions{}.max_curvature && !fit.speed &&
        fit.path.length() > looped_stretch * legs) {
        return "the curvature limit has tied the path in loops" + advice;
    }
    const Jitter jitter = jitter_of(log);
    if (std::holds_alternative<ArrivalTimes>(path.timing) && jitter.reversals > 0.6 &&
        jitter.median_accel > absurd_accel * path.gravity) {
        return "the points and their times imply accelerations of about " +
               short_text(jitter.median_accel) + " that keep changing direction" + advice;
    }
    return std::nullopt;
}

}  // namespace engine_paths::io::detail
