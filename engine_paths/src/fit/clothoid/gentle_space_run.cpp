// The spline in space where every turn is gentle, at a fraction of the cost of Newton's method.
//
// Each leg is integrated exactly, then turned and scaled on to its chord. What is left are jumps
// in tangent and curvature at the knots. The small-angle equations, which are one real
// tridiagonal system for all three coordinates, remove all but about turn² of them each time.
#include "fit/clothoid/plain_run.hpp"
#include "numerics/tridiagonal.hpp"

namespace engine_paths::detail {
namespace {

/// The cosine of the sharpest turn that is tried: 37°. Beyond it, too many runs would be handed on
/// to Newton's method after their rounds here were paid for.
constexpr double gentle_cosine = 0.8;
/// A round that leaves more than this share of the squared error is too slow, and hands on too.
constexpr double slowest_round = 0.1;
/// A leg whose correction is under this many radians is not integrated again. Most settle well
/// before the sharpest does.
constexpr double settled_turn = 0.01 * knot_tolerance;

struct GentleLeg {
    dvec3 along;
    double chord;
    double length;
    /// The start is at the origin.
    SpiralFrame start;
    SpiralFrame end;
    dvec2 start_curvature;
    dvec2 end_curvature;

    SpaceSpiral curve() const {
        return {start, start_curvature, (end_curvature - start_curvature) / length};
    }

    /// False if the leg turns too far for one series.
    bool follow() {
        const double bend2 = std::max(glm::dot(start_curvature, start_curvature),
                                      glm::dot(end_curvature, end_curvature));
        if (!(bend2 * square(length) < square(2.0 * max_piece_turn))) return false;
        end = advanced(curve(), length).start;

        // The shortest rotation from the leg's own chord to the one wanted is two reflections.
        const double reach = glm::length(end.position);
        const dvec3 between = end.position * (1.0 / reach) + along;
        const dvec3 mirror = between * (2.0 / glm::dot(between, between));
        for (dvec3* v : {&start.tangent, &start.normal, &end.tangent, &end.normal}) {
            *v -= glm::dot(*v, between) * mirror;
            *v -= (2.0 * glm::dot(*v, along)) * along;
        }
        length *= chord / reach;
        start_curvature *= reach / chord;
        end_curvature *= reach / chord;
        return true;
    }
};

class GentleSolver {
public:
    GentleSolver(const FitRequest& request, const Run& run) : request_(request), run_(run) {}

    bool solve() {
        if (!start_straight()) return false;
        for (double last_error = unlimited;;) {
            const double error = measure_jumps();
            if (error <= square(knot_tolerance)) return true;
            if (!(error < slowest_round * last_error)) return false;
            last_error = error;
            solve_tridiagonal(std::span(rows_));
            for (std::size_t i = 0; i < legs_.size(); ++i) {
                const std::size_t next = i + 1 == rows_.size() ? 0 : i + 1;
                GentleLeg& leg = legs_[i];
                const dvec3 first = rows_[i].value;
                const dvec3 last = rows_[next].value + curvature_jumps_[next];
                if ((glm::dot(first, first) + glm::dot(last, last)) * square(leg.length) <
                    square(settled_turn))
                    continue;
                leg.start_curvature += in_frame(first, leg.start);
                leg.end_curvature += in_frame(last, leg.end);
                if (!leg.follow()) return false;
            }
        }
    }

    bool keeps_stretch_limit() const {
        const double limit = request_.rules.max_stretch;
        return std::all_of(legs_.begin(), legs_.end(), [limit](const GentleLeg& leg) {
            return leg.length <= limit * leg.chord;
        });
    }

    void write(Spline& out) const {
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            SpaceSpiral curve = legs_[i].curve();
            curve.start.position = request_.knots.positions[request_.wrapped(run_.first_leg + i)];
            out.begin_leg();
            out.builder.add(curve, legs_[i].length);
        }
    }

private:
    /// False unless every turn is gentle.
    bool start_straight() {
        legs_.reserve(run_.leg_count);
        std::optional<dvec3> before = run_.start.direction;
        for (std::size_t i = 0; i < run_.leg_count; ++i) {
            const std::size_t knot = request_.wrapped(run_.first_leg + i);
            const dvec3 chord = request_.knots.chord(knot);
            const double length = glm::length(chord);
            const dvec3 along = chord * (1.0 / length);
            const Control* const control = request_.control(knot);
            if (control != nullptr && control->winding != 0) return false;
            if (before && glm::dot(*before, along) < gentle_cosine) return false;
            const SpiralFrame frame{dvec3(0.0), along, any_perpendicular(along)};
            legs_.push_back({along, length, length, frame, frame, dvec2(0.0), dvec2(0.0)});
            before = along;
        }
        rows_.resize(legs_.size() + (run_.cyclic ? 0 : 1));
        curvature_jumps_.resize(rows_.size());
        const dvec3 after = run_.cyclic ? legs_[0].along : run_.end.direction.value_or(*before);
        return glm::dot(*before, after) >= gentle_cosine;
    }

    /// Fills the rows, whose unknown is the change in the curvature that leaves each knot. Returns
    /// the square of the largest jump.
    double measure_jumps() {
        const std::size_t count = legs_.size();
        double error = 0.0;
        for (std::size_t j = 0; j < rows_.size(); ++j) {
            const GentleLeg* const before =
                j > 0 || run_.cyclic ? &legs_[(j == 0 ? count : j) - 1] : nullptr;
            const GentleLeg* const after = j < count ? &legs_[j] : nullptr;
            const std::optional<dvec3>& held =
                after != nullptr ? run_.start.direction : run_.end.direction;
            if ((before == nullptr || after == nullptr) && !held) {
                rows_[j] = {0.0, 1.0, 0.0, dvec3(0.0)};
                continue;
            }
            const dvec3 turn =
                (after ? after->start.tangent : *held) - (before ? before->end.tangent : *held);
            const double below = before ? before->length : 0.0;
            const double above = after ? after->length : 0.0;
            const dvec3 jump = curvature_jumps_[j] =
                before && after ? in_world(after->start_curvature, after->start) -
                                      in_world(before->end_curvature, before->end)
                                : dvec3(0.0);
            rows_[j] = {below, 2.0 * (below + above), above, 6.0 * turn - (2.0 * below) * jump};
            error = std::max({error, glm::dot(turn, turn),
                              glm::dot(jump, jump) * square(std::max(below, above))});
        }
        for (std::size_t j = 0; j < count; ++j) {
            rows_[j].value -= rows_[j].above * curvature_jumps_[j + 1 == rows_.size() ? 0 : j + 1];
        }
        return error;
    }

    const FitRequest& request_;
    const Run& run_;
    std::vector<GentleLeg> legs_;
    std::vector<TridiagonalRow<dvec3>> rows_;
    std::vector<dvec3> curvature_jumps_;
};

}  // namespace

bool solve_gentle_space_run(const FitRequest& request, const Run& run, Spline& out) {
    GentleSolver solver(request, run);
    if (!solver.solve() || !solver.keeps_stretch_limit()) return false;
    solver.write(out);
    return true;
}

}  // namespace engine_paths::detail
