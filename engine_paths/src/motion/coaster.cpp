// Taken literally, the felt force would flip the train over on each crest that lifts riders from
// their seats, and spin it wherever they are weightless. So the roll is planned in three steps, at
// even times:
//
// 1. The force's line is followed, whichever way along it the force points. As a complex number
//    across the track, its square has that line's angle doubled, and can be averaged. Where there
//    is little force, the line stays as it was.
// 2. Up is put at one end of that line or the other, for the least time spent hanging from the
//    seat, with a price on each half roll. Two states make that a shortest path.
// 3. The angle is smoothed, and each half roll is spread out.
#include "motion/coaster.hpp"

#include <array>
#include <complex>

#include "path/path_data.hpp"

namespace engine_paths::detail {
namespace {

/// Steps to each side of a sample over which it is averaged: half the settling time.
constexpr int coaster_reach = 4;
/// In gravities: a weaker force than this has little say, by its fourth power. With less, a slight
/// sideways force at the top of a crest rolls the train right round.
constexpr double weightless = 0.65;
/// The price of a half roll, in gravities times settling times. By default a crest must hang riders
/// at 1 g for 3 s before the train rolls over and back.
constexpr double half_roll_price = 3.0;
/// Steps that a half roll takes: three settling times.
constexpr int half_roll_steps = 6 * coaster_reach;

/// Averaged under a triangle, which narrows at the ends so that a steady trend is kept.
template <class Value>
std::vector<Value> averaged(const std::vector<Value>& values) {
    const auto count = static_cast<std::ptrdiff_t>(values.size());
    std::vector<Value> result(values.size());
    for (std::ptrdiff_t i = 0; i < count; ++i) {
        const auto reach = std::min<std::ptrdiff_t>({coaster_reach, i + 1, count - i});
        for (std::ptrdiff_t k = 1 - reach; k < reach; ++k) {
            result[i] += values[i + k] * (static_cast<double>(reach - std::abs(k)) /
                                          static_cast<double>(reach * reach));
        }
    }
    return result;
}

/// Forces are in gravities, with the real part along the frame's up and the other along its right.
std::vector<double> force_lines(const std::vector<std::complex<double>>& forces) {
    std::vector<std::complex<double>> squares;
    squares.reserve(forces.size());
    for (const std::complex<double>& force : forces) squares.push_back(force * force);
    std::vector<double> angles;
    angles.reserve(forces.size());
    double angle = 0.0;
    for (const std::complex<double>& mean : averaged(squares)) {
        const double inertia = angles.empty() ? 0.0 : square(square(weightless));
        angle += 0.5 * std::arg(std::abs(mean) * mean * std::polar(1.0, -2.0 * angle) + inertia);
        angles.push_back(angle);
    }
    return angles;
}

/// Whether up is at the far end of each line.
std::vector<bool> choose_ends(const std::vector<std::complex<double>>& forces,
                              const std::vector<double>& lines) {
    constexpr double price = half_roll_price * 2.0 * coaster_reach;
    std::array<double, 2> cost{};
    std::vector<std::array<bool, 2>> rolled_into(forces.size());
    for (std::size_t i = 0; i < forces.size(); ++i) {
        const double load = (forces[i] * std::polar(1.0, -lines[i])).real();
        rolled_into[i] = {cost[1] + price < cost[0], cost[0] + price < cost[1]};
        cost = {std::min(cost[0], cost[1] + price) + std::max(-load, 0.0),
                std::min(cost[1], cost[0] + price) + std::max(load, 0.0)};
    }
    std::vector<bool> far(forces.size());
    bool state = cost[1] < cost[0];
    for (std::size_t i = forces.size(); i-- > 0;) {
        far[i] = state;
        state = state != rolled_into[i][state ? 1 : 0];
    }
    return far;
}

std::vector<double> plan_rolls(const std::vector<std::complex<double>>& forces) {
    const std::vector<double> lines = force_lines(forces);
    const std::vector<bool> far = choose_ends(forces, lines);
    std::vector<double> rolls = averaged(lines);
    const auto count = static_cast<std::ptrdiff_t>(rolls.size());
    for (std::ptrdiff_t i = 0; i < count; ++i) {
        if (far[i]) rolls[i] += pi;
        if (i == 0 || far[i] == far[i - 1]) continue;
        const std::ptrdiff_t first = i - half_roll_steps / 2;
        for (auto k = std::max<std::ptrdiff_t>(first, 0);
             k < std::min(first + half_roll_steps, count); ++k) {
            const double done =
                smooth_step((static_cast<double>(k - first) + 0.5) / half_roll_steps);
            rolls[k] += (far[i] ? pi : -pi) * (done - (k >= i ? 1.0 : 0.0));
        }
    }
    return rolls;
}

}  // namespace

NumberKeys coaster_roll(const Travel& travel, const TransportFrames& frames, const Gravity& gravity,
                        double settle_time) {
    const Path& path = travel.path;
    const double duration = travel.schedule.duration();
    // A crawl gets longer steps, so that time and memory follow the path and not the clock.
    const double most_steps =
        4096.0 + 32.0 * static_cast<double>(PathAccess::data(path).pieces.size());
    const auto steps = static_cast<std::size_t>(
        std::clamp(2.0 * coaster_reach * duration / settle_time, 32.0, most_steps));

    std::vector<double> distances;
    std::vector<std::complex<double>> forces;
    for (std::size_t i = 0; i <= steps; ++i) {
        const Progress at =
            travel.schedule.at(duration * (static_cast<double>(i) / static_cast<double>(steps)));
        const Sample sample = path.sample(at.distance);
        const Frame frame = frames.at(at.distance, sample);
        dvec3 felt = square(at.speed) / gravity.strength * sample.curvature + gravity.up;
        if (!(largest_component(felt) < 1e50)) felt = gravity.up;
        distances.push_back(at.distance);
        forces.emplace_back(glm::dot(felt, frame.up()), glm::dot(felt, frame.right));
    }
    // A loop is planned over three laps, and the middle one is kept.
    const std::size_t first = path.closed() ? steps : 0;
    for (std::size_t i = 0; i < 2 * first; ++i) forces.push_back(forces[i + 1]);
    const std::vector<double> rolls = plan_rolls(forces);
    const double mismatch =
        path.closed() ? std::remainder(rolls[first + steps] - rolls[first], 2.0 * pi) : 0.0;

    KeyList<double> keys{{.length = path.length(), .closed = path.closed()}};
    for (std::size_t i = 0; i < (path.closed() ? steps : steps + 1); ++i) {
        if (i > 0 && distances[i] <= distances[i - 1]) continue;
        if (path.closed() && distances[i] >= path.length()) break;
        keys.add({distances[i]}, rolls[first + i] - mismatch * distances[i] / path.length());
    }
    return {std::move(keys), NumberKeys::Kind::angle};
}

}  // namespace engine_paths::detail
