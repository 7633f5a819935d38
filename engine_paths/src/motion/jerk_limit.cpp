// Acceleration must not jump, and it can jump in two ways.
//
// Where it jumps up, as at the foot of a braking zone, the profile is left along an arc of full
// positive jerk until the arc meets it again: once forwards, and once with time reversed.
//
// That leaves only jumps down, which are bridged by arcs of full negative jerk that touch the
// profile from below at both ends. Such an arc is fixed by its summit: the distance and speed at
// which its acceleration passes zero. For each summit distance, each phase allows a highest summit
// speed, and a bridge is where the lowest of these changes from one phase to a later one. A stack
// finds them all in linear time, as it does for a convex hull.
//
// Every step is a closed form or a root in one variable, so no limit is broken between samples.
#include "motion/jerk_limit.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/roots.hpp"
#include "numerics/vector.hpp"

namespace engine_paths::detail {
namespace {

using Phases = std::vector<Phase>;

void append(Phases& phases, const Phase& phase) {
    if (phase.duration > 0.0) phases.push_back(phase);
}

Moment moment_at_distance(const Phase& phase, double distance) {
    if (distance <= phase.from.distance) return start_of(phase);
    if (distance >= phase.to.distance) return end_of(phase);
    const double step = distance - phase.from.distance;
    const Progress start{0.0, phase.from.speed, phase.from.accel};
    const double guess = phase.duration * step / (phase.to.distance - phase.from.distance);
    Moment moment = moment_of(phase, rising_root(0.0, phase.duration, guess, [&](double time) {
                                  const Progress state = after(start, phase.jerk, time);
                                  return ValueAndSlope{state.distance - step, state.speed};
                              }));
    moment.state.distance = distance;
    return moment;
}

void reverse_time(Phases& phases) {
    std::reverse(phases.begin(), phases.end());
    for (Phase& phase : phases) {
        std::swap(phase.from, phase.to);
        std::swap(phase.grip.accel, phase.grip.brake);
        for (Progress* state : {&phase.from, &phase.to}) {
            state->distance = -state->distance;
            state->accel = -state->accel;
        }
    }
}

/// Goes on from `state` as hard as the limits allow, until `distance` or full acceleration.
Phase climb(const Progress& state, double distance, double jerk, const Grip& grip) {
    const double max_accel = grip.accel;
    const double step = distance - state.distance;
    Phase phase{state, state, 0.0, 0.0, grip};
    if (state.accel >= max_accel) {
        phase.from.accel = max_accel;
        const double end_speed = std::sqrt(square(state.speed) + 2.0 * max_accel * step);
        phase.duration = 2.0 * step / (state.speed + end_speed);
        phase.to = {distance, end_speed, max_accel};
        return phase;
    }
    phase.jerk = jerk;
    phase.duration = (max_accel - state.accel) / jerk;
    phase.to = after(state, jerk, phase.duration);
    phase.to.accel = max_accel;
    return part_of(phase, start_of(phase), moment_at_distance(phase, distance));
}

/// Climbs from `state` beneath `ceiling`, and follows the ceiling from where it meets it.
/// Returns whether it did. Speed² along a climb is convex, so it can cross only once.
bool climb_under(Phases& out, Progress state, const Phase& ceiling, double jerk) {
    while (state.distance < ceiling.to.distance) {
        const Phase phase = climb(state, ceiling.to.distance, jerk, ceiling.grip);
        const auto excess = [&](const Progress& at) {
            const Progress above = moment_at_distance(ceiling, at.distance).state;
            return ValueAndSlope{square(at.speed) - square(above.speed),
                                 2.0 * at.speed * (at.accel - above.accel)};
        };
        const ValueAndSlope at_end = excess(phase.to);
        if (at_end.value >= 0.0 && at_end.slope > 0.0) {
            const double time = rising_root(0.0, phase.duration, phase.duration, [&](double t) {
                return excess(moment_of(phase, t).state);
            });
            const Moment meeting = moment_of(phase, time);
            append(out, part_of(phase, start_of(phase), meeting));
            const Moment joined = moment_at_distance(ceiling, meeting.state.distance);
            append(out, part_of(ceiling, joined, end_of(ceiling)));
            return true;
        }
        append(out, phase);
        state = phase.to;
    }
    return false;
}

/// Removes every jump up to a positive acceleration.
Phases soften_rises(const Phases& ceilings, double jerk) {
    Phases out;
    out.reserve(ceilings.size());
    bool below = false;
    double last_accel = 0.0;
    for (const Phase& ceiling : ceilings) {
        const double carried = std::max(last_accel, 0.0);
        if (below) {
            below = !climb_under(out, out.back().to, ceiling, jerk);
        } else if (ceiling.from.accel > carried) {
            const std::size_t known = out.size();
            const Progress start{ceiling.from.distance, ceiling.from.speed, carried};
            below = !climb_under(out, start, ceiling, jerk);
            // A ceiling too short for distances to resolve still sets where the climb starts.
            if (out.size() == known) out.push_back({start, start, 0.0, jerk, ceiling.grip});
        } else {
            out.push_back(ceiling);
        }
        last_accel = below ? out.back().to.accel : ceiling.to.accel;
    }
    return out;
}

/// Finds the bridges of negative jerk.
class Hull {
public:
    Hull(const Phases& phases, double jerk) : phases_(phases), jerk_(jerk) {
        const Phase& first = phases.front();
        stack_.push_back({0, -unlimited, start_of(first), start_of(first)});
        for (std::size_t i = 1; i < phases.size(); ++i) push(i);
    }

    Phases bridged() const {
        Phases out;
        for (std::size_t i = 0; i < stack_.size(); ++i) {
            const Entry& entry = stack_[i];
            const Phase& phase = phases_[entry.phase];
            if (i > 0) {
                const Progress& from = entry.left_previous.state;
                const Progress& to = entry.joined.state;
                append(out, {from, to, (from.accel - to.accel) / jerk_, -jerk_});
            }
            const Moment left = i + 1 < stack_.size() ? stack_[i + 1].left_previous : end_of(phase);
            append(out, part_of(phase, entry.joined, left));
        }
        return out;
    }

private:
    /// A phase that the result touches, and the bridge by which it is reached.
    struct Entry {
        std::size_t phase;
        double summit;
        Moment left_previous;
        Moment joined;
    };

    double summit_distance(const Progress& at) const {
        const double time = at.accel / jerk_;
        return at.distance + time * (at.speed + time * at.accel / 3.0);
    }

    /// The summit's speed, and its rate of change with the summit's distance.
    ValueAndSlope summit_speed(const Progress& at) const {
        const double rise = square(at.accel) / jerk_;
        return {at.speed + 0.5 * rise, at.accel == 0.0 ? 0.0 : at.accel / (at.speed + rise)};
    }

    /// The arc with this summit that passes through a state's distance and speed.
    Moment through(Moment moment, double summit) const {
        // Solves speed * t + jerk * t³ / 3 = reach. Either term alone gives too long a time.
        const double reach = summit - moment.state.distance;
        const double size = std::abs(reach);
        const double speed = std::max(moment.state.speed, 0.0);
        const double most =
            std::min(std::cbrt(3.0 * size / jerk_), speed > 0 ? size / speed : unlimited);
        const double time = rising_root(0.0, most, most, [&](double t) {
            return ValueAndSlope{t * (speed + jerk_ * t * t / 3.0) - size, speed + jerk_ * t * t};
        });
        moment.state.accel = std::copysign(jerk_ * time, reach);
        return moment;
    }

    /// Where the highest arc with this summit distance touches the phase: along it, or at an end.
    Moment contact(const Phase& phase, double summit) const {
        const double first = summit_distance(phase.from);
        const double last = summit_distance(phase.to);
        if (summit == first) return start_of(phase);
        if (summit == last) return end_of(phase);
        if (summit < first) return through(start_of(phase), summit);
        if (summit > last) return through(end_of(phase), summit);
        const double guess = phase.duration * (summit - first) / (last - first);
        return moment_of(phase, rising_root(0.0, phase.duration, guess, [&](double time) {
                             const Progress at = moment_of(phase, time).state;
                             const double rate = at.speed + square(at.accel) / jerk_;
                             return ValueAndSlope{summit_distance(at) - summit,
                                                  rate * (1.0 + phase.jerk / jerk_)};
                         }));
    }

    /// How much lower the later phase holds the arc than the earlier one does.
    ValueAndSlope advantage(const Phase& earlier, const Phase& later, double summit) const {
        const ValueAndSlope a = summit_speed(contact(earlier, summit).state);
        const ValueAndSlope b = summit_speed(contact(later, summit).state);
        return {a.value - b.value, a.slope - b.slope};
    }

    /// The summit, no earlier than `low`, of the arc that touches both phases.
    double shared_summit(const Phase& earlier, const Phase& later, double low) const {
        const auto lead = [&](double summit) { return advantage(earlier, later, summit); };
        const auto [least, most] =
            std::minmax({summit_distance(earlier.from), summit_distance(earlier.to),
                         summit_distance(later.from), summit_distance(later.to)});
        constexpr int most_doublings = 60;
        double reach = std::max(most - least, later.to.distance - earlier.from.distance);
        if (low == -unlimited) {
            low = least;
            for (int i = 0; i < most_doublings && lead(low).value > 0.0; ++i) low -= reach *= 2.0;
        }
        double high = std::max(most, low);
        for (int i = 0; i < most_doublings && lead(high).value < 0.0; ++i) high += reach *= 2.0;
        const double guess = 0.5 * (summit_distance(earlier.to) + summit_distance(later.from));
        return rising_root(low, high, guess, lead);
    }

    void push(std::size_t index) {
        const Phase& phase = phases_[index];
        const Phase& previous = phases_[index - 1];
        if (previous.to.accel <= phase.from.accel) {  // No jump, so nothing to bridge.
            const double summit = summit_distance(phase.from);
            if (summit >= stack_.back().summit) {
                stack_.push_back({index, summit, end_of(previous), start_of(phase)});
                return;
            }
        }
        while (stack_.size() > 1 &&
               advantage(phases_[stack_.back().phase], phase, stack_.back().summit).value >= 0.0) {
            stack_.pop_back();
        }
        const Phase& earlier = phases_[stack_.back().phase];
        const double summit = shared_summit(earlier, phase, stack_.back().summit);
        stack_.push_back({index, summit, contact(earlier, summit), contact(phase, summit)});
    }

    const Phases& phases_;
    double jerk_;
    std::vector<Entry> stack_;
};

Phases limit_between_ends(Phases phases, const Limits& limits) {
    phases = soften_rises(phases, limits.jerk);
    reverse_time(phases);
    phases = soften_rises(phases, limits.jerk);
    reverse_time(phases);
    return Hull(phases, limits.jerk).bridged();
}

/// A lap's slowest point keeps its speed, with no acceleration. So two laps are solved from there,
/// and the one between the seams is kept.
Phases limit_round_lap(const Phases& lap, const Limits& limits) {
    const double length = lap.back().to.distance;
    const auto slowest = std::min_element(
        lap.begin(), lap.end(),
        [](const Phase& a, const Phase& b) { return a.from.speed < b.from.speed; });
    Phases laps;
    const auto add_shifted = [&laps](auto first, auto last, double shift) {
        for (; first != last; ++first) {
            laps.push_back(*first);
            laps.back().from.distance += shift;
            laps.back().to.distance += shift;
        }
    };
    add_shifted(slowest, lap.end(), -length);
    add_shifted(lap.begin(), lap.end(), 0.0);
    add_shifted(lap.begin(), slowest, length);

    Phases kept;
    for (const Phase& phase : limit_between_ends(std::move(laps), limits)) {
        append(kept,
               part_of(phase, moment_at_distance(phase, 0.0), moment_at_distance(phase, length)));
    }
    return kept;
}

}  // namespace

Phases limit_jerk(Phases phases, const Limits& limits, bool closed) {
    const bool crosses_seam = closed && phases.front().from.speed > 0.0;
    return crosses_seam ? limit_round_lap(phases, limits)
                        : limit_between_ends(std::move(phases), limits);
}

}  // namespace engine_paths::detail
