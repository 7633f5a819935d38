#include "motion/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "engine_paths/assert.hpp"
#include "numerics/roots.hpp"

namespace engine_paths::detail {
namespace {

ValueAndSlope moved(const std::array<double, 5>& c, double x) {
    return {x * (c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4])))),
            c[0] + x * (2.0 * c[1] + x * (3.0 * c[2] + x * (4.0 * c[3] + x * 5.0 * c[4])))};
}

}  // namespace

void Schedule::add(double end_time, double end_distance, double duration,
                   const std::array<double, 5>& powers) {
    end_distance = std::max(end_distance, distances_.back());
    if (end_time <= times_.back()) {  // Too brief for the clock to tell.
        if (!pieces_.empty()) distances_.back() = end_distance;
        return;
    }
    times_.push_back(end_time);
    distances_.push_back(end_distance);
    pieces_.push_back({powers, 1.0 / duration});
}

void Schedule::stand(double seconds, double distance) {
    if (pieces_.empty()) distance = 0.0;
    distances_.back() = distance;
    for (std::size_t i = distances_.size() - 1; i > 0 && distances_[i - 1] > distance; --i) {
        distances_[i - 1] = distance;
    }
    add(duration() + seconds, distance, seconds, {});
}

bool Schedule::is_sound() const {
    const auto is_finite = [](const Polynomial& piece) {
        double size = 0.0;
        for (const double power : piece.powers) size += std::abs(power);
        return std::isfinite(size * piece.rate * piece.rate);
    };
    return !pieces_.empty() && duration() < 1e100 &&
           std::all_of(pieces_.begin(), pieces_.end(), is_finite);
}

Progress Schedule::at(double time) const {
    const auto after = std::upper_bound(times_.begin() + 1, times_.end() - 1, time);
    return in_piece(after - times_.begin() - 1, time);
}

Progress Schedule::in_piece(std::size_t piece, double time) const {
    ENGINE_PATHS_ASSERT(piece < pieces_.size(), "the schedule has that piece");
    const auto& [c, rate] = pieces_[piece];
    const bool at_end = time >= times_[piece + 1];
    const double x = at_end ? 1.0 : std::clamp((time - times_[piece]) * rate, 0.0, 1.0);
    const ValueAndSlope step = moved(c, x);
    const double bend = 2.0 * c[1] + x * (6.0 * c[2] + x * (12.0 * c[3] + x * 20.0 * c[4]));
    const double from = distances_[piece];
    const double to = distances_[piece + 1];
    double distance = at_end ? to : std::max(from + step.value, from);
    // Creeping up to a stop, rounding would arrive early and so flicker round a corner there.
    if (!at_end && distance >= to) distance = std::nextafter(to, from);
    return {distance, std::max(step.slope * rate, 0.0), bend * rate * rate};
}

double Schedule::time_at(double distance) const {
    const auto reached = std::lower_bound(distances_.begin(), distances_.end() - 1, distance);
    const std::size_t next = reached - distances_.begin();
    if (*reached <= distance || next == 0) return times_[next];

    const Polynomial& piece = pieces_[next - 1];
    const double step = distance - distances_[next - 1];
    const double guess = step / (*reached - distances_[next - 1]);
    const double x = rising_root(0.0, 1.0, guess, [&](double at) {
        const ValueAndSlope so_far = moved(piece.powers, at);
        return ValueAndSlope{so_far.value - step, so_far.slope};
    });
    return std::min(times_[next - 1] + x / piece.rate, times_[next]);
}

}  // namespace engine_paths::detail
