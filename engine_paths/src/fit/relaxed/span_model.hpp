// One span's part of a step's convex problem.
//
// The gradient of the cost is exact, so the band settles at a true optimum. The Hessian is
// 2 |change of curvature|² + tension * |turn|², which is the true one without its negative term.
// Sliding along the curve changes nothing, so weak springs hold the parameter even.
#pragma once

#include "fit/relaxed/step.hpp"
#include "fit/relaxed/step_program.hpp"
#include "numerics/quadrature.hpp"

namespace engine_paths::detail::relaxed {

/// The most that an edge of the control polygon may turn or stretch in one step. It keeps the
/// spline regular and the model of its curvature good, while a bend as a whole can move freely.
inline constexpr double most_strain = 0.4;
/// The stiffness of the parameter, against that of the shape, and its floor on a straight with no
/// tension. More slows a bend's growth, and less lets the knots bunch.
inline constexpr double stretch_stiffness = 0.3;
inline constexpr double least_stretch_stiffness = 0.01;
/// Holds an anchor to about this share of a step; Band::meet_anchors takes up the rest.
inline constexpr double anchor_give = 1e-7;
/// What it costs to break a bound, against the forces that such a bound usually bears. Less would
/// refuse tight fits, and more makes hopeless ones thrash.
inline constexpr double room_price_factor = 50.0;
inline constexpr double curvature_price_factor = 15.0;

/// A span's geometry at one t, with what each control point's move does to it.
struct LocalShape {
    double speed;
    dvec3 tangent;
    dvec3 curvature;
    /// The derivative of the speed, over speed².
    double unevenness;
    /// The controls' weights in the position, and in its derivatives by distance.
    glm::dvec4 value;
    glm::dvec4 first;
    glm::dvec4 second;

    LocalShape(const Span& span, const Basis& basis, double t) {
        const dvec3 v = span.velocity(t);
        const dvec3 a = span.acceleration(t);
        speed = glm::length(v);
        const double inverse = 1.0 / speed;
        tangent = v * inverse;
        curvature = reject(a, tangent) * square(inverse);
        unevenness = glm::dot(a, tangent) * square(inverse);
        value = basis.at(t);
        first = basis.velocity(t) * inverse;
        second = basis.acceleration(t) * square(inverse) - unevenness * first;
    }
};

/// Adds one span's part of the cost, and its bounds, to a program.
template <std::size_t N>
class SpanModel {
public:
    /// `slot` is the span's first control in the program, and `trusted` how far its four may move.
    SpanModel(const Goal& goal, const Band& band, const Survey& survey, std::size_t index,
              std::span<const double, 4> trusted, StepProgram<N>& program, std::size_t slot)
        : goal_(goal),
          band_(band),
          index_(index),
          span_(survey.spans[index]),
          found_(survey.found[index]),
          basis_(band.basis(index)),
          interval_(band.knots[index].interval),
          reach_(*std::max_element(trusted.begin(), trusted.end())),
          sure_reach_(*std::min_element(trusted.begin(), trusted.end())),
          program_(program),
          slot_(slot) {}

    /// Returns the span's bending energy and its length.
    dvec2 add_cost() {
        dvec2 sums(0.0);
        for (const QuadratureNode& node : gauss3) {
            const LocalShape at(span_, basis_, node.at);
            const double weight = node.weight * at.speed;
            const double curvature2 = glm::dot(at.curvature, at.curvature);
            const double tension = goal_.tension + curvature2;
            const double per_span2 = 1.0 / square(at.speed);
            const Slope stretch = along(at.first, at.tangent);
            sums += weight * dvec2(curvature2, 1.0);
            for (const dvec3& normal : normals_of(at.tangent)) {
                program_.add_square(slot_, 2.0 * weight, bending(at, normal));
                program_.add_square(slot_, weight * goal_.tension, along(at.first, normal));
            }
            const double springs = stretch_stiffness * weight;
            program_.add_square(slot_, springs * (tension + least_stretch_stiffness * per_span2),
                                stretch);
            program_.add_square(slot_, springs, along(at.second, at.tangent));
            if (goal_.mend_only) {
                // A mend must not slide the band, or its readings would miss their places.
                program_.add_square(slot_, weight * (tension + per_span2) * per_span2,
                                    along(at.value, at.tangent));
            } else {
                program_.add_gradient(slot_, 2.0 * weight, bending(at, at.curvature));
                program_.add_gradient(slot_, weight * tension, stretch);
            }
        }
        return sums;
    }

    /// Springs to the guide's heights, which smooth them over about one local unit.
    void follow_heights(const Polyline& guide, const dvec3& up, Polyline::Index& leg) {
        for (const QuadratureNode& node : gauss3) {
            const dvec3 point = span_.at(node.at);
            const auto foot = guide.nearest(point, guide.place_at(span_.along(node.at), leg), 0.0);
            leg = foot.leg;
            const dvec3 velocity = span_.velocity(node.at);
            const dvec3 normal = reject(up, glm::normalize(velocity));
            const double above = glm::dot(point - foot.point, up) * glm::dot(normal, normal);
            program_.add_square(slot_,
                                2.0 * node.weight * glm::length(velocity) * (1.0 + goal_.tension),
                                along(basis_.at(node.at), normal), goal_.mend_only ? 0.0 : above);
        }
    }

    void hold_anchors() {
        if (band_.knots[index_].anchor) hold_anchor(index_);
        if (ends_band()) hold_anchor(index_ + 1);
    }

    /// Keeps the span where it is: it is at the edge of a window.
    void hold_still() {
        for (const double t : {0.0, 1.0}) {
            const LocalShape at(span_, basis_, t);
            hold(at, at.value, at.tangent);
            for (const dvec3& normal : normals_of(at.tangent)) hold(at, at.value, normal);
        }
    }

    void bound_curvature() {
        const double limit = goal_.max_curvature;
        if (found_.curvature + 2.0 * most_strain / interval_ < limit) return;
        for (const double t : {0.0, found_.sharpest, 1.0}) {
            if (t == 1.0 && !ends_band()) continue;
            const LocalShape at(span_, basis_, t);
            const double curvature = glm::length(at.curvature);
            const double roundness = 2.0 / (limit + curvature);
            const glm::dvec4& w = at.second;
            program_.add_bound(StepBound<N, 4>{slot_,
                                               limit - curvature,
                                               bending(at, -roundness * at.curvature),
                                               {w[0], w[1], w[2], w[3]},
                                               roundness,
                                               0.5 * interval_ * curvature_price(),
                                               0.3 * limit});
        }
    }

    /// `walls` is work space.
    void bound_by(const Sounding& sounding, double price_share, std::vector<Wall>& walls) {
        if (sounding.reading.slack - sounding.wanted > reach_) return;
        walls.clear();
        sounding.boundary->add_walls(sounding.reading, glm::normalize(span_.velocity(sounding.t)),
                                     reach_, walls);
        for (Wall& wall : walls) {
            wall.slack -= sounding.wanted;
            if (wall.slack < reach_) add_wall(sounding.t, wall, price_share);
        }
    }

    void add_wall(double t, const Wall& wall, double price_share) {
        const glm::dvec4 w = basis_.at(t);
        // Ask for no more than one step can give, or the band would crumple in the attempt.
        program_.add_bound(StepBound<N, 4>{slot_,
                                           std::max(wall.slack, -0.7 * sure_reach_),
                                           along(w, wall.inward),
                                           {w[0], w[1], w[2], w[3]},
                                           wall.roundness,
                                           price_share * room_price(),
                                           std::min(reach_, 1.0)});
    }

private:
    using Slope = Column<4 * N>;

    /// The slope of Σ weights[j] direction · x[j].
    static Slope along(const glm::dvec4& weights, const dvec3& direction) {
        Slope slope;
        for (std::size_t i = 0; i < 4 * N; ++i) {
            slope[i] = weights[static_cast<int>(i / N)] * direction[static_cast<int>(i % N)];
        }
        return slope;
    }

    /// The slope of the curvature's component along a vector that is across the curve.
    static Slope bending(const LocalShape& at, const dvec3& across) {
        Slope slope = along(at.second, across);
        add_scaled(slope, -2.0 * glm::dot(at.curvature, across), along(at.first, at.tangent));
        return slope;
    }

    static std::array<dvec3, N - 1> normals_of(const dvec3& tangent) {
        if constexpr (N == 2) {
            return {dvec3(-tangent.y, tangent.x, 0.0)};
        } else {
            const dvec3 normal = any_perpendicular(tangent);
            return {normal, glm::cross(tangent, normal)};
        }
    }

    bool ends_band() const { return !band_.closed && index_ + 1 == band_.span_count(); }

    /// For each unit of length and of curvature over the limit.
    double curvature_price() const {
        return curvature_price_factor * (goal_.max_curvature + goal_.tension / goal_.max_curvature);
    }

    /// The room is dearer than the curvature limit, so it is the limit that a refusal names.
    double room_price() const {
        const double stiffness = 1.0 + 1.0 / square(interval_);
        const double turning =
            std::isfinite(goal_.max_curvature) ? curvature_price() * std::sqrt(stiffness) : 0.0;
        return room_price_factor * (goal_.tension + stiffness + turning);
    }

    void hold(const LocalShape& at, const glm::dvec4& weights, const dvec3& direction) {
        const double stiffness = (goal_.tension + 1.0 / square(at.speed)) / at.speed;
        program_.add_square(slot_, stiffness / anchor_give, along(weights, direction));
    }

    void hold_anchor(std::size_t knot) {
        const LocalShape at(span_, basis_, static_cast<double>(knot - index_));
        const bool directed = band_.anchors[*band_.knots[knot].anchor].direction.has_value();
        const bool free_end =
            !band_.closed && !directed && (knot == 0 || knot == band_.span_count());
        hold(at, at.value, at.tangent);
        if (free_end) hold(at, at.second * square(at.speed), at.tangent);
        for (const dvec3& normal : normals_of(at.tangent)) {
            hold(at, at.value, normal);
            if (directed) hold(at, at.first * at.speed, normal);
            if (free_end) hold(at, at.second * square(at.speed), normal);
        }
    }

    const Goal& goal_;
    const Band& band_;
    std::size_t index_;
    const Span& span_;
    const SpanSurvey& found_;
    Basis basis_;
    double interval_;
    /// The most and the least that its control points may move.
    double reach_;
    double sure_reach_;
    StepProgram<N>& program_;
    std::size_t slot_;
};

}  // namespace engine_paths::detail::relaxed
