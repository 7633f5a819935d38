// At speed² u and curvature k, a circle of radius A leaves sqrt(A² - (u k)²) for changing speed.
// The path is cut into cells over which that changes little. A forward sweep gives each cell the
// acceleration that is still allowed at the speed with which it is left, and a backward sweep does
// the same for braking. From there on, the solver is the one for fixed limits.
//
// A jerk limit bridges each fall in acceleration with an arc that starts early and ends late. So
// that no arc overruns, the grip is first lowered until it falls no faster than the arcs do.
#include "motion/friction_circle.hpp"

#include <array>

#include "path/path_data.hpp"

namespace engine_paths::detail {
namespace {

/// The most that the share taken by turning may change across a cell. The time lost is about a
/// quarter of this; less makes more cells.
constexpr double cell_change = 0.004;
/// The share of the circle that is always left for changing speed. The first overruns it by 0.02%.
/// The second is kept back from turning, since a jerk limit meets each bend below its top speed.
constexpr double least_grip = 0.02;
constexpr double least_grip_with_jerk = 0.2;

struct GripCells {
    std::vector<SpeedCap> caps;
    /// The most in each cap.
    std::vector<double> curvatures;
};

class GripCutter {
public:
    GripCutter(const Path& path, const Limits& limits)
        : path_(PathAccess::data(path)), limits_(limits) {}

    /// `bound` is the most that speed² can be anywhere in the cap.
    void cut(const SpeedCap& cap, double bound) {
        cap_ = cap;
        bound_ = bound;
        for (double from = cap.from; from < cap.to;) {
            piece_ = path_.piece_at(from);
            const double to = std::min(cap.to, path_.starts[piece_ + 1]);
            halve(from, to,
                  {curvature_at(from), curvature_at(0.5 * (from + to)), curvature_at(to)});
            from = to;
        }
    }

    GripCells cells;

private:
    double curvature_at(double distance) const {
        return glm::length(
            evaluate(path_.pieces[piece_], distance - path_.starts[piece_]).curvature);
    }

    double cap_at(double distance) const {
        if (distance == cap_.to || cap_.at_from == cap_.at_to) return cap_.at_to;
        return std::lerp(cap_.at_from, cap_.at_to, (distance - cap_.from) / (cap_.to - cap_.from));
    }

    void halve(double from, double to, const std::array<double, 3>& curvature) {
        const double width = to - from;
        const double middle = from + 0.5 * width;
        const double early = curvature_at(from + 0.25 * width);
        const double late = curvature_at(from + 0.75 * width);
        const auto [least, most] =
            std::minmax({curvature[0], early, curvature[1], late, curvature[2]});
        const double speed2 = std::min(
            {bound_, std::max(cap_at(from), cap_at(to)), limits_.total / std::max(most, 1e-300)});
        // Where turning takes little of the circle, a change in its share costs less still.
        const double share = speed2 * most / limits_.total;
        const double change = speed2 * (most - least) / limits_.total + 2.0 * width * most;
        // A cell holds its neighbours' grip down for as long as it takes to cross.
        const bool is_slow = limits_.jerk < unlimited &&
                             width * limits_.jerk > 0.1 * limits_.total * std::sqrt(speed2) &&
                             width > (path_.starts[piece_ + 1] - path_.starts[piece_]) / 48.0;
        if ((change * share > cell_change || is_slow) && width > 1e-9 * path_.length() &&
            cells.caps.size() <= most_caps) {
            halve(from, middle, {curvature[0], early, curvature[1]});
            halve(middle, to, {curvature[1], late, curvature[2]});
            return;
        }
        cells.caps.push_back({from, to, cap_at(from), cap_at(to),
                              cap_.starts_at_rest && from == cap_.from, cap_.grip});
        cells.curvatures.push_back(most);
    }

    const PathData& path_;
    Limits limits_;
    SpeedCap cap_{};
    double bound_ = 0.0;
    std::size_t piece_ = 0;
};

/// What the circle leaves at this speed² and curvature.
double grip_left(double speed2, double curvature, const Limits& limits) {
    const double least = limits.jerk < unlimited ? least_grip_with_jerk : least_grip;
    const double share = curvature > 0.0 ? speed2 * curvature / limits.total : 0.0;
    return limits.total * std::sqrt(std::max(1.0 - square(share), square(least)));
}

/// Sweeps in one direction, setting the grip for it. Returns the most speed² in each cell.
std::vector<double> sweep_grip(GripCells& cells, std::span<const double> bounds,
                               const Limits& limits, bool wraps, bool forwards) {
    const std::size_t count = cells.caps.size();
    std::vector<double> peaks(count);
    double speed2 = unlimited;
    for (std::size_t step = 0; step < (wraps ? 2 : 1) * count; ++step) {
        const std::size_t i = forwards ? step % count : count - 1 - step % count;
        SpeedCap& cap = cells.caps[i];
        const double curvature = cells.curvatures[i];
        const double width = cap.to - cap.from;
        const double most = forwards ? limits.accel : limits.brake;
        speed2 = std::min(speed2, bounds[forwards ? i : i + 1]);

        // The exit e solves (e - speed2)² = 4 width² (A² - (e curvature)²).
        const double bend = square(2.0 * width * curvature);
        const double room =
            square(2.0 * width * limits.total) * (1.0 + bend) - bend * square(speed2);
        const double exit = (speed2 + std::sqrt(std::max(room, 0.0))) / (1.0 + bend);
        const double top = std::max(cap.at_from, cap.at_to);
        const double reach = std::min({std::max(exit, speed2), speed2 + 2.0 * width * most, top});
        const double grip = std::min(most, grip_left(reach, curvature, limits));
        (forwards ? cap.grip.accel : cap.grip.brake) = grip;
        speed2 += 2.0 * width * grip;
        peaks[i] = std::min(speed2, top);
    }
    return peaks;
}

/// `peaks` bound speed² in each cell, so the grip left there holds for any slower profile too.
void ease_grip(GripCells& cells, std::span<const double> peaks, const Limits& limits, bool wraps) {
    const std::size_t count = cells.caps.size();
    for (const bool forwards : {true, false}) {
        double allowed = unlimited;
        for (std::size_t step = 0; step < (wraps ? 2 : 1) * count; ++step) {
            const std::size_t i = forwards ? step % count : count - 1 - step % count;
            SpeedCap& cap = cells.caps[i];
            const double left = grip_left(peaks[i], cells.curvatures[i], limits);
            // Braking is held down after a tight place, and acceleration before one.
            (forwards ? cap.grip.brake : cap.grip.accel) =
                std::min({forwards ? limits.brake : limits.accel, left, allowed});
            allowed =
                std::min(left, allowed + limits.jerk * (cap.to - cap.from) / std::sqrt(peaks[i]));
        }
    }
}

}  // namespace

double lateral_share(const Limits& limits) {
    return limits.jerk < unlimited ? std::sqrt(1.0 - square(least_grip_with_jerk)) : 1.0;
}

Result<std::vector<SpeedCap>> share_grip(const Path& path, std::span<const SpeedCap> caps,
                                         const Limits& limits) {
    std::vector<double> bounds = reachable_speeds2(caps, limits, path.closed());
    if (*std::max_element(bounds.begin(), bounds.end()) == unlimited) {
        return std::vector(caps.begin(), caps.end());  // The caller refuses these.
    }
    GripCutter cutter(path, limits);
    for (std::size_t i = 0; i < caps.size(); ++i) {
        const double width = caps[i].to - caps[i].from;
        cutter.cut(caps[i], std::min(bounds[i] + 2.0 * limits.accel * width,
                                     bounds[i + 1] + 2.0 * limits.brake * width));
    }
    GripCells& cells = cutter.cells;
    if (cells.caps.size() > most_caps) return too_many_caps();

    bounds = reachable_speeds2(cells.caps, limits, path.closed());
    const bool wraps = path.closed() && !limits.start_speed;
    std::vector<double> peaks = sweep_grip(cells, bounds, limits, wraps, true);
    const std::vector<double> braking = sweep_grip(cells, bounds, limits, wraps, false);
    if (limits.jerk < unlimited) {
        for (std::size_t i = 0; i < peaks.size(); ++i) peaks[i] = std::min(peaks[i], braking[i]);
        ease_grip(cells, peaks, limits, wraps);
    }
    return std::move(cells.caps);
}

}  // namespace engine_paths::detail
