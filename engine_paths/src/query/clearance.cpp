// Branch and bound along the path: a stretch is halved until the empty balls at its ends, less its
// bulge from its chord, prove that nothing on it would change the answer.
#include "engine_paths/clearance.hpp"

#include "path/errors.hpp"
#include "query/empty_balls.hpp"
#include "query/segments.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// Default tolerances: see ClearanceOptions. The work grows as one over their square roots.
constexpr double gap_tolerance_share = 1e-4;
constexpr double length_tolerance_share = 1e-7;
constexpr double coarsest_clearance_share = 1e-3;
/// Some seconds of work, with a fast distance function.
constexpr std::size_t most_gap_queries = 100'000'000;

struct GapProbe {
    /// From the start of its piece, and of the path.
    double along = 0.0;
    double distance = 0.0;
    dvec3 position{0.0};
    double gap = 0.0;
};

class ClearanceSearch {
public:
    ClearanceSearch(const Path& path, const Obstacles& obstacles, const ClearanceOptions& options)
        : path_(path),
          data_(PathAccess::data(path)),
          obstacles_(obstacles),
          clearance_(options.clearance),
          relative_(options.tolerance ? 0.0 : gap_tolerance_share),
          noise_(4.0 * position_noise(path)) {
        double least = length_tolerance_share * path.length();
        if (clearance_ > 0.0) least = std::min(least, coarsest_clearance_share * clearance_);
        absolute_ = std::max(options.tolerance.value_or(least), noise_);
        found_.gap = found_.proven_gap = unlimited;
    }

    Result<Clearance> run() && {
        std::optional<GapProbe> last;
        for_each_segment(data_, [&](const Segment& segment) {
            if (error_) return;
            if (!last) {
                last = probe(segment, segment.from);
                pass(*last, *last);
            }
            last->along = segment.from;
            const GapProbe end = probe(segment, segment.to);
            cover(segment, *last, end);
            last = end;
        });
        if (!error_) sharpen();
        if (error_) return *error_;
        found_.proven_gap = std::min(found_.proven_gap, found_.gap);
        if (found_.gap >= boundless_gap) found_.gap = found_.proven_gap = unlimited;
        return std::move(found_);
    }

private:
    double tolerance(double gap) const { return std::max(absolute_, relative_ * gap); }
    /// A path that was fitted to the clearance exactly must not fail by rounding.
    bool is_tight(double gap) const { return gap < clearance_ * (1.0 - 1e-9) - noise_; }

    double gap_at(const dvec3& position, double distance) {
        const double gap = obstacles_(position);
        if (std::isnan(gap) && !error_) {
            error_ = make_error(ErrorCode::invalid_input,
                                "the distance to the obstacles is NaN at " + number_text(distance) +
                                    " along the path; return a number everywhere");
        }
        if (++queries_ == most_gap_queries) {
            error_ = make_error(ErrorCode::too_large,
                                "the path runs too near obstacles for too long to be checked this "
                                "finely; give a larger tolerance, or check it in parts");
        }
        return gap > 0.0 ? std::min(gap, boundless_gap) : 0.0;
    }

    GapProbe probe(const Segment& segment, double along) {
        GapProbe at{along, path_distance(data_, segment, along),
                    sample_on(data_, segment, along).position};
        at.gap = gap_at(at.position, at.distance);
        if (at.gap < found_.gap) {
            found_.gap = at.gap;
            found_.distance = at.distance;
        }
        return at;
    }

    /// Whether a stretch whose gap is at least `bound` has nothing more to tell.
    bool is_settled(const GapProbe& a, const GapProbe& b, double bound) const {
        const double length = b.along - a.along;
        if (length <= absolute_) return true;
        if (is_tight(a.gap) != is_tight(b.gap)) return false;
        if (!is_tight(a.gap)) {
            const double wanted = std::max(found_.gap, clearance_);
            return bound >= wanted - tolerance(wanted);
        }
        // Tight stretches less than a quarter of the clearance apart may come as one.
        const double least = std::min(found_.stretches.back().gap, b.gap);
        return bound >= least - tolerance(clearance_) &&
               length <= std::max(2.0 * clearance_ - a.gap - b.gap, 0.25 * clearance_);
    }

    void cover(const Segment& segment, const GapProbe& a, const GapProbe& b) {
        if (error_) return;
        const dvec3 chord = b.position - a.position;
        const double bulge = 0.125 * segment.curvature * square(b.along - a.along);
        const double bound =
            std::max(least_gap_on_chord(a.gap, b.gap, glm::dot(chord, chord)) - bulge, 0.0);
        if (is_settled(a, b, bound)) {
            found_.proven_gap = std::min(found_.proven_gap, bound);
            return pass(a, b);
        }
        const GapProbe middle = probe(segment, 0.5 * (a.along + b.along));
        cover(segment, a, middle);
        cover(segment, middle, b);
    }

    /// Notes a settled stretch. They come in order.
    void pass(const GapProbe& a, const GapProbe& b) {
        if (a.distance <= found_.distance && found_.distance <= b.distance) {
            near_least_ =
                std::max(a.distance < found_.distance ? 0.0 : near_least_, b.distance - a.distance);
        }
        if (!is_tight(a.gap) && !is_tight(b.gap)) return;
        if (!is_tight(a.gap) || found_.stretches.empty()) {
            found_.stretches.push_back({.from = a.distance, .gap = unlimited});
        }
        TightStretch& stretch = found_.stretches.back();
        stretch.to = b.distance;
        if (b.gap < stretch.gap) {
            stretch.gap = b.gap;
            stretch.distance = b.distance;
        }
    }

    /// The proof has the least gap to its tolerance. This finds the very bottom of that dip, so
    /// that a path through a wall reads 0.
    void sharpen() {
        const double coarse = found_.distance;
        for (double step = 0.5 * near_least_; step > noise_ && found_.gap > 0.0; step *= 0.5) {
            for (const double side : {found_.distance - step, found_.distance + step}) {
                const double distance = std::clamp(side, 0.0, data_.length());
                if (const double gap = gap_at(path_.sample(distance).position, distance);
                    gap < found_.gap) {
                    found_.gap = gap;
                    found_.distance = distance;
                }
            }
        }
        for (TightStretch& stretch : found_.stretches) {
            if (coarse < stretch.from || coarse > stretch.to) continue;
            stretch.gap = found_.gap;
            stretch.distance = std::clamp(found_.distance, stretch.from, stretch.to);
        }
    }

    const Path& path_;
    const PathData& data_;
    const Obstacles& obstacles_;
    double clearance_;
    double relative_;
    double noise_;
    double absolute_ = 0.0;
    Clearance found_;
    /// How far from the least gap its neighbouring probes are.
    double near_least_ = 0.0;
    std::size_t queries_ = 0;
    std::optional<Error> error_;
};

}  // namespace
}  // namespace detail

Result<Clearance> check_clearance(const Path& path, const Obstacles& obstacles,
                                  const ClearanceOptions& options) {
    const auto refuse = [](const char* text) {
        return detail::make_error(ErrorCode::invalid_option, text);
    };
    if (!obstacles) return refuse("there is no distance function; give the obstacles");
    if (!(options.clearance >= 0.0 && options.clearance <= 1e30)) {
        return refuse("the clearance must be a number from 0 to 1e30");
    }
    if (options.tolerance && !(*options.tolerance > 0.0 && *options.tolerance <= 1e30)) {
        return refuse("the tolerance must be greater than 0, and at most 1e30");
    }
    return detail::ClearanceSearch(path, obstacles, options).run();
}

}  // namespace engine_paths
