// A cubic spline by chord length through points of the offset curve. It needs only positions, so
// it suits any frames. Spans that stray are halved, and the whole is solved again.
#include "mesh/lane/offset_spline.hpp"

#include "mesh/cubic_fit.hpp"
#include "numerics/tridiagonal.hpp"
#include "path/errors.hpp"
#include "path/path_builder.hpp"
#include "query/segments.hpp"

namespace engine_paths::detail {
namespace {

constexpr int max_rounds = 40;
/// Halving a span can tip its neighbour over the tolerance, and that the next, one in each round.
/// From this round on, spans that are near the tolerance are halved as well.
constexpr int wary_round = 12;
constexpr std::size_t max_spans = 2'500'000;
/// The gap is only sampled, so the samples are held to this share of the tolerance.
constexpr double spline_share = 0.6;

struct Knot {
    double distance;
    /// The curve here, and 1/4, 1/2 and 3/4 of the way to the next knot.
    std::array<dvec3, 4> points;
    /// d position / d chord length.
    dvec3 velocity{0.0};
    double bow = 0.0;
};

class SplineFitter {
public:
    SplineFitter(const OffsetCurve& curve, bool periodic, double tolerance)
        : curve_(curve),
          periodic_(periodic),
          tolerance_(tolerance),
          noise_(position_noise(curve.centre()) + 1e-15 * curve.size()) {}

    Result<OffsetSpline> fit(double from, double to) {
        place_first_knots(from, to);
        if (knots_.size() == 2 && chord(0) <= 0.1 * tolerance_) return OffsetSpline{};
        for (int round = 0; round < max_rounds; ++round) {
            for (const Knot& knot : knots_) {
                if (!is_finite(knot.points[0] + knot.points[1] + knot.points[2] + knot.points[3])) {
                    return bad_frame_error(knot.distance);
                }
            }
            if (knots_.size() > max_spans) {
                return make_error(ErrorCode::too_large, "the lane would take more than " +
                                                            std::to_string(max_spans) +
                                                            " curves; use a larger tolerance");
            }
            solve();
            if (round >= wary_round && all_keep_to_curve()) return build();
            if (!refine(round < wary_round ? tolerance_ : 0.5 * tolerance_)) return build();
        }
        return cannot_follow(last_split_);
    }

private:
    static Error cannot_follow(double distance) {
        return make_error(ErrorCode::no_solution,
                          "the offset jumps near distance " + number_text(distance) +
                              "; make `frames` continuous there, or use a larger tolerance");
    }

    dvec3 tip(double from, double to, double fraction) const {
        return curve_.leaving(std::lerp(from, to, fraction)).tip();
    }

    double chord(std::size_t span) const {
        return std::max(glm::length(knots_[span + 1].points[0] - knots_[span].points[0]), noise_);
    }

    /// Relative to the span's start.
    CubicTerms cubic(std::size_t span) const {
        const Knot& start = knots_[span];
        const Knot& end = knots_[span + 1];
        return hermite_cubic(end.points[0] - start.points[0], chord(span) * start.velocity,
                             chord(span) * end.velocity);
    }

    /// One at the end of each segment, unless the curve has hardly moved since the last.
    void place_first_knots(double from, double to) {
        const PathData& data = PathAccess::data(curve_.centre());
        const auto moved = [&](const dvec3& point) {
            return !(glm::length(point - knots_.back().points[0]) <= 0.1 * tolerance_);
        };
        knots_ = {{from, {curve_.leaving(from).tip()}}};
        for (std::size_t piece = data.piece_at(from); data.starts[piece] < to; ++piece) {
            const PieceSegments segments(data, piece);
            for (int i = 0; i < segments.count(); ++i) {
                const double distance = path_distance(data, segments[i], segments[i].to);
                if (distance <= from || distance >= to) continue;
                const dvec3 point = curve_.leaving(distance).tip();
                if (moved(point)) knots_.push_back({distance, {point}});
            }
        }
        const dvec3 end = periodic_ ? knots_[0].points[0] : curve_.arriving(to).tip();
        if (knots_.size() > 1 && !moved(end)) knots_.pop_back();
        knots_.push_back({to, {end}});
        for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
            for (int quarter = 1; quarter < 4; ++quarter) {
                knots_[i].points[quarter] =
                    tip(knots_[i].distance, knots_[i + 1].distance, 0.25 * quarter);
            }
        }
    }

    /// Where a fold starts the curve stops, and the chord is the better guide.
    dvec3 end_direction(std::size_t end, std::size_t neighbour) const {
        const double distance = knots_[end].distance;
        const dvec3 velocity =
            curve_.velocity(end == 0 ? curve_.leaving(distance) : curve_.arriving(distance),
                            distance, knots_[neighbour].distance);
        const std::size_t span = std::min(end, neighbour);
        const dvec3 along = (knots_[span + 1].points[0] - knots_[span].points[0]) / chord(span);
        const bool moving = glm::length(velocity) > 1e-4 && glm::dot(velocity, along) > 0.0;
        return moving ? glm::normalize(velocity) : along;
    }

    /// The velocities that make the second derivative continuous.
    void solve() {
        const std::size_t spans = knots_.size() - 1;
        std::vector<TridiagonalRow<dvec3>> rows(periodic_ ? spans : spans + 1);
        for (std::size_t after = periodic_ ? 0 : 1; after < spans; ++after) {
            const std::size_t before = (after + spans - 1) % spans;
            const auto heading = [&](std::size_t span) {
                return (knots_[span + 1].points[0] - knots_[span].points[0]) / chord(span);
            };
            const double share = chord(after) / (chord(before) + chord(after));
            rows[after] = {share, 2.0, 1.0 - share,
                           3.0 * (share * heading(before) + (1.0 - share) * heading(after))};
        }
        if (!periodic_) {
            rows.front().value = end_direction(0, 1);
            rows.back().value = end_direction(spans, spans - 1);
        }
        solve_tridiagonal(std::span(rows));
        for (std::size_t i = 0; i <= spans; ++i) knots_[i].velocity = rows[i % rows.size()].value;
    }

    /// Sets the span's bow. True if it keeps to the curve, both across and along.
    bool measure(std::size_t span, double tolerance) {
        Knot& knot = knots_[span];
        const CubicTerms terms = cubic(span);
        const double length = cubic_between(terms, 0.0, 1.0).length;
        for (const int quarter : {2, 1, 3}) {
            const double x = 0.25 * quarter;
            const dvec3 point = knot.points[quarter] - knot.points[0];
            const CubicFoot foot = foot_on_cubic(terms, point, x);
            const double along = cubic_between(terms, 0.0, foot.t).length;
            if (quarter == 2) knot.bow = std::clamp(4.0 * along / length - 2.0, -1.0, 1.0);
            const double slip = along - length * (x + knot.bow * x * (1.0 - x));
            if (!(square(foot.gap) + square(slip) <= square(spline_share * tolerance))) {
                return false;
            }
        }
        return true;
    }

    bool all_keep_to_curve() {
        for (std::size_t span = 0; span + 1 < knots_.size(); ++span) {
            if (!measure(span, tolerance_)) return false;
        }
        return true;
    }

    /// False if no span needed it.
    bool refine(double tolerance) {
        std::vector<Knot> finer;
        finer.reserve(knots_.size());
        for (std::size_t span = 0; span + 1 < knots_.size(); ++span) {
            if (measure(span, tolerance)) {
                finer.push_back(knots_[span]);
                continue;
            }
            const auto& p = knots_[span].points;
            const double from = knots_[span].distance;
            const double to = knots_[span + 1].distance;
            last_split_ = 0.5 * (from + to);
            finer.push_back({from, {p[0], tip(from, to, 0.125), p[1], tip(from, to, 0.375)}});
            finer.push_back(
                {last_split_, {p[2], tip(from, to, 0.625), p[3], tip(from, to, 0.875)}});
        }
        finer.push_back(knots_.back());
        std::swap(knots_, finer);
        return knots_.size() > finer.size();
    }

    Result<OffsetSpline> build() const {
        PathBuilder builder(knots_.size());
        OffsetSpline spline;
        for (std::size_t span = 0; span + 1 < knots_.size(); ++span) {
            const Knot& knot = knots_[span];
            spline.links.push_back({knot.distance, builder.length(), knot.bow});
            CubicTerms terms = cubic(span);
            terms[0] = knot.points[0];
            if (!builder.add_cubic(terms)) return cannot_follow(knot.distance);
        }
        spline.path = std::move(builder).finish(false, {});
        return spline;
    }

    const OffsetCurve& curve_;
    bool periodic_;
    double tolerance_;
    double noise_;
    std::vector<Knot> knots_;
    double last_split_ = 0.0;
};

}  // namespace

Result<OffsetSpline> fit_offset(const OffsetCurve& curve, double from, double to, bool periodic,
                                double tolerance) {
    return SplineFitter(curve, periodic, tolerance).fit(from, to);
}

}  // namespace engine_paths::detail
