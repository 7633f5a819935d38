// A first solution, with the lateral limit applied only at the ends of the path's pieces, bounds
// the speed from above. Each piece is then halved only where that bound could break the limit.
#include "motion/speed_caps.hpp"

#include <array>
#include <utility>

#include "path/errors.hpp"
#include "path/path_data.hpp"

namespace engine_paths::detail {
namespace {

constexpr std::size_t most_caps = 16'000'000;

/// How much speed² can change over a distance. Safe for no limit and no distance.
double gain(double accel, double distance) {
    return distance > 0.0 ? 2.0 * accel * distance : 0.0;
}

class CapBuilder {
public:
    CapBuilder(const Path& path, const Limits& limits)
        : path_(PathAccess::data(path)), limits_(limits), top_(square(limits.speed)) {}

    Result<std::vector<SpeedCap>> build() && {
        const std::vector<SpeedCap> coarse = caps_at_piece_ends();
        const std::vector<double> bounds = reachable_speeds2(coarse, limits_, path_.closed);
        for (piece_ = 0; piece_ < coarse.size(); ++piece_) {
            const SpeedCap& whole = coarse[piece_];
            stop_pending_ |= whole.starts_at_rest;
            if (whole.to <= whole.from) continue;
            refine({whole.from, curvature_at(whole.from), bounds[piece_]},
                   curvature_at(0.5 * (whole.from + whole.to)),
                   {whole.to, curvature_at(whole.to), bounds[piece_ + 1]}, 0);
            if (caps_.size() > most_caps) {
                return make_error(ErrorCode::too_large,
                                  "the path's curvature varies too much to find the fastest "
                                  "motion; smooth the path, or lower max_accel");
            }
        }
        return std::move(caps_);
    }

private:
    struct Node {
        double distance;
        double curvature;
        double bound;  ///< The final speed² is no higher.
    };

    /// On the current piece. Rounding error on a straight reads as 0.
    double curvature_at(double distance) const {
        if (limits_.lateral == unlimited) return 0.0;
        const double along = distance - path_.starts[piece_];
        const double curvature = glm::length(evaluate(path_.pieces[piece_], along).curvature);
        return curvature * path_.length() > 1e-9 ? curvature : 0.0;
    }

    double lateral_cap(double curvature) const {
        return curvature > 0.0 ? limits_.lateral / curvature : unlimited;
    }

    std::vector<SpeedCap> caps_at_piece_ends() {
        std::vector<SpeedCap> caps;
        caps.reserve(path_.pieces.size());
        auto corner = path_.corners.begin();
        for (piece_ = 0; piece_ < path_.pieces.size(); ++piece_) {
            const double from = path_.starts[piece_];
            const double to = path_.starts[piece_ + 1];
            SpeedCap cap{from, to, std::min(top_, lateral_cap(curvature_at(from))),
                         std::min(top_, lateral_cap(curvature_at(to)))};
            for (; corner != path_.corners.end() && *corner < 0.5 * (from + to); ++corner) {
                cap.starts_at_rest = true;
            }
            caps.push_back(cap);
        }
        return caps;
    }

    void refine(const Node& from, double middle_curvature, const Node& to, int depth) {
        constexpr double tolerance = 2e-4;
        constexpr int deepest = 40;
        const double width = to.distance - from.distance;
        const std::array<double, 5> curvature{
            from.curvature, curvature_at(from.distance + 0.25 * width), middle_curvature,
            curvature_at(from.distance + 0.75 * width), to.curvature};
        const double first = lateral_cap(from.curvature);
        const double last = lateral_cap(to.curvature);

        double most = std::max(from.curvature, to.curvature);
        bool is_linear = true;
        for (int i = 1; i <= 3; ++i) {
            // A hump between samples rises above them by an eighth of their second difference.
            const double hump = 2.0 * curvature[i] - curvature[i - 1] - curvature[i + 1];
            most = std::max(most, curvature[i] + 0.25 * std::max(hump, 0.0));
            const double line = first + 0.25 * i * (last - first);
            is_linear &= std::abs(line * curvature[i] / limits_.lateral - 1.0) <= tolerance;
        }
        const auto bound_within = [&](double part) {
            return std::min({top_, from.bound + gain(limits_.accel, part * width),
                             to.bound + gain(limits_.brake, part * width)});
        };
        const double middle = from.distance + 0.5 * width;
        if (most == 0.0 || bound_within(1.0) < (1.0 - 1e-6) * lateral_cap(most)) {
            add({from.distance, to.distance, top_, top_});
        } else if (is_linear) {
            add_below_top({from.distance, to.distance, first, last});
        } else if (depth == deepest || middle <= from.distance || middle >= to.distance) {
            // With nothing else to bound the speed, this is a place where curvature vanishes.
            const bool vanishes = bound_within(1.0) == unlimited && most * path_.length() < 1e-6;
            const double cap = vanishes ? unlimited : std::min(top_, lateral_cap(most));
            add({from.distance, to.distance, cap, cap});
        } else {
            const Node centre{middle, middle_curvature,
                              std::min(bound_within(0.5), lateral_cap(middle_curvature))};
            refine(from, curvature[1], centre, depth + 1);
            refine(centre, curvature[3], to, depth + 1);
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
    double top_;  ///< The speed limit, squared.
    std::size_t piece_ = 0;
    bool stop_pending_ = false;
    std::vector<SpeedCap> caps_;
};

}  // namespace

Result<std::vector<SpeedCap>> speed_caps(const Path& path, const Limits& limits) {
    return CapBuilder(path, limits).build();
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
    if (!limits.flying) speeds2.front() = speeds2.back() = 0.0;

    // A second lap carries each limit across the seam.
    const bool wraps = closed && limits.flying;
    for (int lap = 0; lap < (wraps ? 2 : 1); ++lap) {
        if (wraps) lower(0, speeds2.back());
        for (std::size_t i = 0; i < caps.size(); ++i) {
            lower(i + 1, speeds2[i] + gain(limits.accel, caps[i].to - caps[i].from));
        }
        if (wraps) lower(caps.size(), speeds2.front());
        for (std::size_t i = caps.size(); i-- > 0;) {
            lower(i, speeds2[i + 1] + gain(limits.brake, caps[i].to - caps[i].from));
        }
    }
    return speeds2;
}

}  // namespace engine_paths::detail
