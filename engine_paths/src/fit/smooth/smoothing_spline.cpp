#include "fit/smooth/smoothing_spline.hpp"

#include "engine_paths/assert.hpp"
#include "numerics/large_array.hpp"

namespace engine_paths::detail {
namespace {

/// Stands in for zero, so that interpolation needs no code of its own.
constexpr double least_variance = 1e-100;
/// Once the first knot sways an estimate by less than this, it is not carried further. That saves
/// time, and keeps the recurrence out of slow subnormal numbers.
constexpr double negligible_influence = 1e-19;

double variance_of(const SmoothingPoint& point, double stiffness) {
    return stiffness * point.leeway + least_variance;
}

}  // namespace

/// Weighted least squares for the first knot's offset and slope, one equation at a time, by
/// Gentleman's rotations: the weights span hundreds of orders of magnitude.
class SmoothingSpline::StartEstimate {
public:
    /// Asks that row.x * offset + row.y * slope = value.
    void observe(const dvec2& row, const dvec3& value, double weight) {
        const double total = offset_weight_ + weight * row.x * row.x;
        const double gain = weight * row.x / total;
        const double weight_left = weight * (offset_weight_ / total);
        const double row_left = row.y - row.x * coupling_;
        const dvec3 value_left = value - row.x * offset_;
        offset_weight_ = total;
        coupling_ += gain * row_left;
        offset_ += gain * value_left;
        slope_weight_ += weight_left * row_left * row_left;
        slope_sum_ += weight_left * row_left * value_left;
    }

    State solve(const std::optional<dvec3>& given_slope) const {
        const dvec3 slope = given_slope ? *given_slope : slope_sum_ / slope_weight_;
        return {offset_ - coupling_ * slope, slope};
    }

private:
    double offset_weight_ = 0.0;
    double coupling_ = 0.0;
    dvec3 offset_{0.0};
    double slope_weight_ = 0.0;
    dvec3 slope_sum_{0.0};
};

inline SmoothingSpline::Covariance SmoothingSpline::Covariance::advanced(double step) const {
    const double half_step2 = 0.5 * step * step;
    const double third_step3 = step * step * step * (1.0 / 3.0);
    return {position + 2.0 * step * cross + (step * step * slope + third_step3),
            cross + (step * slope + half_step2), slope + step,
            determinant + step * (position + step * cross) + third_step3 * (slope + 0.25 * step)};
}

SmoothingSpline::SmoothingSpline(std::span<const SmoothingPoint> points, const SmoothingEnds& ends)
    : points_(points),
      ends_(ends),
      knots_(large_array<SplineKnot>(points.size())),
      covariances_(large_array<Covariance>(points.size())),
      kept_(large_array<double>(points.size())) {
    ENGINE_PATHS_ASSERT(points.size() >= 2, "a spline has two points or more");
    reserve_large(influences_, points.size());
}

double SmoothingSpline::solve(double stiffness) {
    ENGINE_PATHS_ASSERT(stiffness >= 0.0, "a stiffness is not negative");
    StartEstimate estimate;
    filter(stiffness, estimate);
    const State last = meet_far_end(estimate);
    const double misfit = smooth(stiffness, last);
    // A loop gives the bend at its seam from either side, and the longer step gives it better.
    if (ends_.closed && points_.back().step > points_.front().step) {
        knots_.front().bend = last.slope - points_.back().step * last.offset;
    }
    return misfit;
}

/// Estimates each knot from the points up to it, as if the first had no offset and no slope.
void SmoothingSpline::filter(double stiffness, StartEstimate& start) {
    State state;
    Covariance p;
    Influence influence;
    bool start_matters = true;
    influences_.clear();
    for (std::size_t i = 0; i < points_.size(); ++i) {
        const SmoothingPoint& point = points_[i];
        const double variance = variance_of(point, stiffness);
        const double weight = 1.0 / (p.position + variance);
        const double kept = variance * weight;
        const double gain = p.cross * weight;
        if (start_matters) {
            start.observe(influence.on_offset, -state.offset, weight);
            influence.on_slope -= gain * influence.on_offset;
            influence.on_offset *= kept;
            influences_.push_back(influence);
            influence.on_offset += point.step * influence.on_slope;
            start_matters = glm::dot(influence.on_offset, influence.on_offset) +
                                glm::dot(influence.on_slope, influence.on_slope) >
                            square(negligible_influence);
        }
        state.slope -= gain * state.offset;
        state.offset *= kept;
        p = {p.position * kept, p.cross * kept, (p.slope * variance + p.determinant) * weight,
             p.determinant * kept};
        knots_[i].offset = state.offset;
        knots_[i].slope = state.slope;
        covariances_[i] = p;
        kept_[i] = kept;
        state.offset += point.step * state.slope - point.chord;
        p = p.advanced(point.step);
    }
}

void SmoothingSpline::add_influence(const State& start) {
    for (std::size_t i = 0; i < influences_.size(); ++i) {
        const auto& [on_offset, on_slope] = influences_[i];
        knots_[i].offset += on_offset.x * start.offset + on_offset.y * start.slope;
        knots_[i].slope += on_slope.x * start.offset + on_slope.y * start.slope;
    }
}

/// Settles the first knot, given what the far end must do. Returns the multipliers at the last.
SmoothingSpline::State SmoothingSpline::meet_far_end(StartEstimate& estimate) {
    const SplineKnot& last = knots_.back();
    const Influence influence = influences_.size() == knots_.size()
                                    ? influences_.back()
                                    : Influence{dvec2(0.0), dvec2(0.0)};
    if (!ends_.closed) {
        const double weight = 1.0 / covariances_.back().slope;
        if (ends_.end_slope) {
            estimate.observe(influence.on_slope, *ends_.end_slope - last.slope, weight);
        }
        add_influence(estimate.solve(ends_.start_slope));
        if (!ends_.end_slope) return {};
        return {dvec3(0.0), weight * (*ends_.end_slope - last.slope)};
    }

    // One more step must arrive at the first knot: its slope, and then its offset given that slope.
    const SmoothingPoint& closing = points_.back();
    const Covariance p = covariances_.back().advanced(closing.step);
    const double lean = p.cross / p.slope;
    const double offset_weight = p.slope / p.determinant;
    const dvec2 slope_row = dvec2(0.0, 1.0) - influence.on_slope;
    const dvec2 offset_row =
        dvec2(1.0, -lean) - influence.on_offset - (closing.step - lean) * influence.on_slope;
    const auto arrival = [&] {
        return last.offset + (closing.step - lean) * last.slope - closing.chord;
    };
    estimate.observe(slope_row, last.slope, 1.0 / p.slope);
    estimate.observe(offset_row, arrival(), offset_weight);
    const State start = estimate.solve(std::nullopt);
    add_influence(start);
    const dvec3 on_offset = offset_weight * (start.offset - lean * start.slope - arrival());
    return {on_offset, (start.slope - last.slope) / p.slope + (closing.step - lean) * on_offset};
}

/// Goes backwards, and corrects each knot for the points after it.
double SmoothingSpline::smooth(double stiffness, State multipliers) {
    double misfit = 0.0;
    for (std::size_t i = knots_.size(); i-- > 0;) {
        SplineKnot& knot = knots_[i];
        const Covariance& p = covariances_[i];
        const dvec3 pulled = knot.offset + p.cross * multipliers.slope;
        const dvec3 offset = pulled + p.position * multipliers.offset;
        knot.offset = offset;
        knot.slope += p.cross * multipliers.offset + p.slope * multipliers.slope;
        knot.bend = multipliers.slope;
        misfit += points_[i].share * glm::dot(offset, offset);
        if (i == 0) break;
        // The same as subtracting offset / variance, which would cancel beside a very short step.
        multipliers.offset =
            kept_[i] * multipliers.offset - pulled * (1.0 / variance_of(points_[i], stiffness));
        multipliers.slope += points_[i - 1].step * multipliers.offset;
    }
    return misfit;
}

}  // namespace engine_paths::detail
