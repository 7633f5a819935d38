#include "path/level_frames.hpp"

#include <optional>

#include "engine_paths/assert.hpp"
#include "numerics/roots.hpp"
#include "path/sampling.hpp"

namespace engine_paths::detail {
namespace {

/// A range over which the direction is within 15° of the vertical.
struct SteepRange {
    double from;
    double to;
    bool gets_vertical = false;
};

/// Walks along a curve, looking closely only where it is near the vertical.
class SteepScan {
public:
    SteepScan(const DirectionCurve& curve, const dvec3& up) : curve_(curve), up_(up) {}

    std::vector<SteepRange> run() && {
        const double last = curve_.seeds.back();
        previous_ = probe(0.0);
        if (is_steep(previous_)) ranges_.push_back({0.0, last, is_vertical(previous_)});
        // A loop's last parameter is its first again, so the walk stops just short of it.
        for (const double seed : curve_.seeds.subspan(1)) {
            advance_to(probe(seed < last ? seed : std::nextafter(last, 0.0)), 0);
        }
        return std::move(ranges_);
    }

private:
    struct Probe {
        double parameter;
        dvec3 direction;
        double rise2;  ///< The squared part along up.
    };

    Probe probe(double parameter) const {
        const dvec3 direction = curve_.at(parameter);
        return {parameter, direction, square(glm::dot(direction, up_))};
    }

    static bool is_steep(const Probe& at) { return at.rise2 > 1.0 - square(steep_sine); }
    static bool is_vertical(const Probe& at) { return at.rise2 > 1.0 - square(vertical_sine); }

    void advance_to(const Probe& next, int depth) {
        constexpr double two_degrees_cosine = 0.9994;
        constexpr int deepest = 24;
        const double cosine = glm::dot(previous_.direction, next.direction);
        const bool may_be_steep = std::max(previous_.rise2, next.rise2) > 0.25 || cosine < 0.5;
        if (may_be_steep && (depth < 2 || cosine < two_degrees_cosine) && depth < deepest) {
            advance_to(probe(0.5 * (previous_.parameter + next.parameter)), depth + 1);
            advance_to(next, depth + 1);
            return;
        }
        const bool steep = is_steep(next);
        if (steep != is_steep(previous_)) {
            const double edge = bisect({previous_.parameter, next.parameter}, [&](double at) {
                                    return is_steep(probe(at)) == steep;
                                }).high;
            if (steep) {
                ranges_.push_back({edge, curve_.seeds.back()});
            } else {
                ranges_.back().to = edge;
            }
        }
        if (is_vertical(next)) ranges_.back().gets_vertical = true;
        previous_ = next;
    }

    const DirectionCurve& curve_;
    dvec3 up_;
    Probe previous_{};
    std::vector<SteepRange> ranges_;
};

/// The level right vector, and how fast it turns about up.
struct Heading {
    dvec3 right;
    double rate;
};

/// Looks from `parameter` to `parameter + step`. Nothing where the curve is vertical or has ended.
std::optional<Heading> heading_at(const DirectionCurve& curve, const dvec3& up, double parameter,
                                  double step) {
    const double last = curve.seeds.back();
    const auto right_at = [&](double at) {
        if (curve.periodic && at < 0.0) at = std::min(at + last, std::nextafter(last, 0.0));
        if (curve.periodic && at >= last) at -= last;
        return glm::cross(curve.at(std::clamp(at, 0.0, last)), up);
    };
    if (!curve.periodic && (parameter < 0.0 || parameter >= last)) return std::nullopt;
    const dvec3 right = right_at(parameter);
    if (glm::length(right) < vertical_sine) return std::nullopt;
    return Heading{glm::normalize(right),
                   angle_about(up, right, right_at(parameter + step)) / step};
}

}  // namespace

std::vector<ParameterRange> steep_ranges(const DirectionCurve& curve, const dvec3& up) {
    std::vector<ParameterRange> ranges;
    for (const SteepRange& range : SteepScan(curve, up).run()) {
        ranges.push_back({range.from, range.to});
    }
    return ranges;
}

LevelFrames::LevelFrames(const DirectionCurve& curve, const dvec3& up)
    : up_(up), last_parameter_(curve.seeds.back()), periodic_(curve.periodic) {
    ENGINE_PATHS_ASSERT(std::abs(glm::length(up) - 1.0) < 1e-9, "up has unit length");
    std::vector<SteepRange> ranges = SteepScan(curve, up).run();
    if (periodic_ && ranges.size() > 1 && ranges.front().from == 0.0 &&
        ranges.back().to == last_parameter_) {
        ranges.back().to += ranges.front().to;
        ranges.back().gets_vertical |= ranges.front().gets_vertical;
        ranges.erase(ranges.begin());
    }
    for (const SteepRange& range : ranges) {
        if (range.gets_vertical) add_stretch(curve, range.from, range.to);
    }
}

LevelFrames::LevelFrames(const Path& path, const dvec3& up)
    : LevelFrames(
          {[&path](double distance) { return tangent_at(PathAccess::data(path), distance); },
           PathAccess::data(path).starts, path.closed()},
          up) {}

void LevelFrames::add_stretch(const DirectionCurve& curve, double from, double to) {
    const double width = to - from;
    // Far enough out to be clear of a corner at the edge, in spite of rounding.
    const double margin = 1e-15 * last_parameter_;
    const auto entry = heading_at(curve, up_, from - margin, -1e-4 * width);
    const auto exit = heading_at(curve, up_, to + margin, 1e-4 * width);
    Stretch stretch{from, to, entry ? entry->right : exit ? exit->right : any_perpendicular(up_)};
    if (entry && exit) {
        // Matching the rates avoids a kink; bounding them keeps a long stretch from spinning.
        stretch.turn = {steady_angle_about(up_, entry->right, exit->right),
                        std::clamp(entry->rate * width, -pi, pi),
                        std::clamp(exit->rate * width, -pi, pi)};
    }
    stretches_.push_back(stretch);
}

dvec3 LevelFrames::steep_right(double parameter, dvec3 forward) const {
    if (!stretches_.empty()) {
        if (periodic_ && parameter >= last_parameter_) parameter = 0.0;
        if (periodic_ && parameter < stretches_.front().from) parameter += last_parameter_;
        const auto after = std::upper_bound(
            stretches_.begin(), stretches_.end(), parameter,
            [](double value, const Stretch& stretch) { return value < stretch.from; });
        if (after != stretches_.begin()) {
            const Stretch& stretch = *(after - 1);
            if (parameter < stretch.to || (!periodic_ && stretch.to == last_parameter_)) {
                const double t = (parameter - stretch.from) / (stretch.to - stretch.from);
                const dvec3 right = rotated(stretch.start_right, stretch.turn.at(t) * up_);
                return glm::normalize(reject(right, forward));
            }
        }
    }
    const dvec3 level = glm::cross(forward, up_);
    const double sine = glm::length(level);
    return sine > 1e-8 ? level / sine : any_perpendicular(forward);
}

void LevelFrames::append_breaks(std::vector<double>& breaks) const {
    for (const Stretch& stretch : stretches_) {
        breaks.push_back(stretch.from);
        breaks.push_back(stretch.to > last_parameter_ ? stretch.to - last_parameter_ : stretch.to);
    }
}

}  // namespace engine_paths::detail
