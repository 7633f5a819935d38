// The lateral limit and the climb and descent rates each cap speed² at 1 / a "load" that depends
// only on the place. A first solution, with the load applied only at the ends of the path's pieces,
// bounds the speed from above. Each piece is then halved only where that bound could break the cap.
#include "motion/speed_caps.hpp"

#include <array>
#include <utility>

#include "motion/travel.hpp"
#include "path/errors.hpp"
#include "path/path_data.hpp"

namespace engine_paths::detail {
namespace {

/// How much speed² can change over a distance. Safe for no limit and no distance.
double gain(double accel, double distance) {
    return distance > 0.0 ? 2.0 * accel * distance : 0.0;
}

class CapBuilder {
public:
    CapBuilder(const Path& path, const Limits& limits, const Orders& orders, const dvec3& up)
        : path_(PathAccess::data(path)), limits_(limits), orders_(orders), up_(up) {}

    Result<std::vector<SpeedCap>> build() && {
        const std::vector<SpeedCap> coarse = coarse_caps();
        const std::vector<double> bounds = reachable_speeds2(coarse, limits_, path_.closed);
        for (std::size_t i = 0; i < coarse.size(); ++i) {
            const SpeedCap& whole = coarse[i];
            stop_pending_ |= whole.starts_at_rest;
            if (whole.to <= whole.from) continue;
            enter(whole.from);
            refine({whole.from, load_at(whole.from), bounds[i]},
                   load_at(0.5 * (whole.from + whole.to)),
                   {whole.to, load_at(whole.to), bounds[i + 1]}, 0);
            if (caps_.size() > most_caps) return too_many_caps();
        }
        return std::move(caps_);
    }

private:
    struct Node {
        double distance;
        double load;
        double bound;  ///< The final speed² is no higher.
    };

    /// Moves to the piece and the speed limit that leave a distance.
    void enter(double distance) {
        piece_ = path_.piece_at(distance);
        top_ = square(std::min(limits_.speed, orders_.speed_limits.at(distance)));
    }

    /// On the current piece. Rounding error on a straight or a level stretch reads as 0.
    double load_at(double distance) const {
        if (least_load_ == 0.0) return 0.0;
        const Sample sample = evaluate(path_.pieces[piece_], distance - path_.starts[piece_]);
        const double curvature = glm::length(sample.curvature);
        const double rise = glm::dot(sample.tangent, up_);
        const double rate = rise > 0.0 ? limits_.climb_rate : limits_.descent_rate;
        return std::max(curvature * path_.length() > 1e-9 ? curvature / limits_.lateral : 0.0,
                        std::abs(rise) > 1e-9 ? square(rise / rate) : 0.0);
    }

    static double cap_for(double load) { return load > 0.0 ? 1.0 / load : unlimited; }

    /// One for each piece, cut again at each stop and each change of speed limit.
    std::vector<SpeedCap> coarse_caps() {
        std::vector<double> rests = path_.corners;
        for (const Stop& stop : orders_.stops) rests.push_back(stop.distance);
        make_increasing(rests);
        std::vector<double> marks = orders_.speed_limits.edges;
        marks.insert(marks.end(), rests.begin(), rests.end());
        make_increasing(marks);
        std::vector<double> cuts(path_.starts.size() + marks.size());
        std::merge(path_.starts.begin(), path_.starts.end(), marks.begin(), marks.end(),
                   cuts.begin());

        std::vector<SpeedCap> caps;
        caps.reserve(cuts.size());
        auto rest = rests.begin();
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            const double from = cuts[i - 1];
            const double to = cuts[i];
            if (to <= from) continue;
            enter(from);
            SpeedCap cap{from, to, std::min(top_, cap_for(load_at(from))),
                         std::min(top_, cap_for(load_at(to)))};
            cap.grip = {limits_.accel, limits_.brake};
            for (; rest != rests.end() && *rest <= from; ++rest) cap.starts_at_rest = true;
            caps.push_back(cap);
        }
        return caps;
    }

    void refine(const Node& from, double middle_load, const Node& to, int depth) {
        constexpr double tolerance = 2e-4;
        constexpr int deepest = 40;
        const double width = to.distance - from.distance;
        const std::array<double, 5> load{from.load, load_at(from.distance + 0.25 * width),
                                         middle_load, load_at(from.distance + 0.75 * width),
                                         to.load};
        const double first = cap_for(from.load);
        const double last = cap_for(to.load);

        double most = std::max(from.load, to.load);
        bool is_linear = true;
        for (int i = 1; i <= 3; ++i) {
            // A hump between samples rises above them by an eighth of their second difference.
            const double hump = 2.0 * load[i] - load[i - 1] - load[i + 1];
            most = std::max(most, load[i] + 0.25 * std::max(hump, 0.0));
            const double line = first + 0.25 * i * (last - first);
            is_linear &= std::abs(line * load[i] - 1.0) <= tolerance;
        }
        const auto bound_within = [&](double part) {
            return std::min({top_, from.bound + gain(limits_.accel, part * width),
                             to.bound + gain(limits_.brake, part * width)});
        };
        const double middle = from.distance + 0.5 * width;
        if (most == 0.0 || bound_within(1.0) < (1.0 - 1e-6) * cap_for(most)) {
            add({from.distance, to.distance, top_, top_});
        } else if (is_linear) {
            add_below_top({from.distance, to.distance, first, last});
        } else if (depth == deepest || middle <= from.distance || middle >= to.distance) {
            // With nothing else to bound the speed, this is a place where the load vanishes.
            const bool vanishes = bound_within(1.0) == unlimited && most < least_load_;
            const double cap = vanishes ? unlimited : std::min(top_, cap_for(most));
            add({from.distance, to.distance, cap, cap});
        } else {
            const Node centre{middle, middle_load,
                              std::min(bound_within(0.5), cap_for(middle_load))};
            refine(from, load[1], centre, depth + 1);
            refine(centre, load[3], to, depth + 1);
        }
    }

    void add_below_top(const SpeedCap& cap) {
        const double first = std::min(cap.at_from, top_);
        const double last = std::min(cap.at_to, top_);
        if ((cap.at_from > top_) == (cap.at_to > top_)) return add({cap.from, cap.to, first, last});
        const double part = (top_ - cap.at_from) / (cap.at_to - cap.at_from);
        const double crossing = std::min(cap.from + part * (cap.to - cap.from), cap.to);
        add({cap.from, crossing, first, top_});
        add({crossing, cap.to, top_, last});
    }

    void add(SpeedCap cap) {
        if (cap.to <= cap.from) return;
        cap.starts_at_rest = std::exchange(stop_pending_, false);
        cap.grip = {limits_.accel, limits_.brake};
        if (caps_.empty() || cap.starts_at_rest) return caps_.push_back(cap);
        // Left alone, a mismatch from rounding would become an instant of full acceleration.
        SpeedCap& previous = caps_.back();
        const auto is_same = [](double a, double b) {
            return a == b || std::abs(a / b - 1) < 1e-7;
        };
        if (is_same(cap.at_from, previous.at_to)) cap.at_from = previous.at_to;
        if (cap.at_from == previous.at_to && is_same(previous.at_from, previous.at_to) &&
            is_same(cap.at_to, previous.at_from)) {
            previous.to = cap.to;
        } else {
            caps_.push_back(cap);
        }
    }

    const PathData& path_;
    Limits limits_;
    const Orders& orders_;
    dvec3 up_;
    /// That of a path within a microradian of straight and level. 0 if nothing makes a load.
    double least_load_ =
        std::max(1e-6 / (path_.length() * limits_.lateral),
                 square(1e-6 / std::min(limits_.climb_rate, limits_.descent_rate)));
    double top_ = unlimited;  ///< The current speed limit, squared.
    std::size_t piece_ = 0;
    bool stop_pending_ = false;
    std::vector<SpeedCap> caps_;
};

}  // namespace

Error too_many_caps() {
    return make_error(ErrorCode::too_large,
                      "the path's curvature varies too much to find the fastest motion; smooth "
                      "the path, or lower max_accel");
}

Result<std::vector<SpeedCap>> speed_caps(const Path& path, const Limits& limits,
                                         const Orders& orders, const dvec3& up) {
    return CapBuilder(path, limits, orders, up).build();
}

std::vector<double> reachable_speeds2(std::span<const SpeedCap> caps, const Limits& limits,
                                      bool closed) {
    std::vector<double> speeds2(caps.size() + 1, unlimited);
    const auto lower = [&speeds2](std::size_t i, double cap) {
        speeds2[i] = std::min(speeds2[i], cap);
    };
    for (std::size_t i = 0; i < caps.size(); ++i) {
        lower(i, caps[i].starts_at_rest ? 0.0 : caps[i].at_from);
        lower(i + 1, caps[i].at_to);
    }
    if (limits.start_speed) lower(0, square(*limits.start_speed));
    if (limits.end_speed) lower(caps.size(), square(*limits.end_speed));

    // A second lap carries each limit across the seam.
    const bool wraps = closed && !limits.start_speed;
    for (int lap = 0; lap < (wraps ? 2 : 1); ++lap) {
        if (wraps) lower(0, speeds2.back());
        for (std::size_t i = 0; i < caps.size(); ++i) {
            lower(i + 1, speeds2[i] + gain(caps[i].grip.accel, caps[i].to - caps[i].from));
        }
        if (wraps) lower(caps.size(), speeds2.front());
        for (std::size_t i = caps.size(); i-- > 0;) {
            lower(i, speeds2[i + 1] + gain(caps[i].grip.brake, caps[i].to - caps[i].from));
        }
    }
    return speeds2;
}

}  // namespace engine_paths::detail
