// The curve that is relaxed: a cubic B-spline whose knots are spaced by distance.
//
// Its curvature is continuous whatever its control points are, each point of it is a mean of four
// of them, and it becomes the Path without being fitted again.
#pragma once

#include <array>
#include <glm/ext/vector_double4.hpp>
#include <optional>
#include <span>
#include <vector>

#include "numerics/vector.hpp"

namespace engine_paths::detail::relaxed {

/// A point that the path must meet.
struct Anchor {
    /// Of the input.
    std::size_t knot = 0;
    dvec3 position{0.0};
    /// Unit length.
    std::optional<dvec3> direction;
    double along = 0.0;
};

/// The sum of terms[i] * t^i, for t in [0, 1].
template <class Value>
struct PowerCubic {
    std::array<Value, 4> terms;

    Value at(double t) const { return terms[0] + t * (terms[1] + t * (terms[2] + t * terms[3])); }
    Value velocity(double t) const {
        return terms[1] + t * (2.0 * terms[2] + (3.0 * t) * terms[3]);
    }
    Value acceleration(double t) const { return 2.0 * terms[2] + (6.0 * t) * terms[3]; }
};

/// The weights of a span's four control points.
using Basis = PowerCubic<glm::dvec4>;

struct Span : PowerCubic<dvec3> {
    /// The distances on the guide that its ends are abreast of.
    double from = 0.0;
    double to = 0.0;

    double along(double t) const { return from + t * (to - from); }
    double curvature(double t) const;
    double length(double t = 1.0) const;
};

/// Near `guess` and within [low, high], the span's index plus t at which `spans` are nearest to
/// `point`. Indices wrap round.
double nearest_on_spans(std::span<const Span> spans, const dvec3& point, double guess, double low,
                        double high);

struct BandKnot {
    /// The parameter's step to the next knot.
    double interval = 0.0;
    double along = 0.0;
    /// The share of the usual step that is allowed here, in (0, 1], and the last step.
    double trust = 1.0;
    dvec3 last_move{0.0};
    /// Its index among the band's anchors, if it is one.
    std::optional<std::size_t> anchor;
};

/// Anchors are at least this many spans apart, so that no two share a control point.
inline constexpr std::size_t least_spans_between_anchors = 4;
/// And a loop has this many, so that its matrix does not overlap itself.
inline constexpr std::size_t least_spans_in_loop = 8;

struct Band {
    bool closed = false;
    /// In order. An open band's ends are the first and the last.
    std::vector<Anchor> anchors;
    /// One more than the spans. A closed band's last is its first again, a lap further along.
    std::vector<BandKnot> knots;
    /// Span i has controls i to i + 3, and control i + 1 is nearest to knot i. A closed band's last
    /// three are its first three again.
    std::vector<dvec3> controls;

    std::size_t span_count() const { return knots.size() - 1; }
    /// For any index: a loop wraps, and an open band repeats its end intervals.
    double interval(std::ptrdiff_t span) const;
    Basis basis(std::size_t span) const;
    Span span(std::size_t index) const;
    /// The knot that is nearest to a control point.
    std::size_t knot_of(std::size_t control) const;

    /// Makes the band meet its anchors exactly, by moving the three controls of each. An open end
    /// with no direction loses its curvature, as it would at the optimum.
    void meet_anchors();
};

/// The same curve, to within a small share of its new spans, with knots about `spacing` apart.
/// `spacing` has a length for each old knot. Anchors stay knots.
Band respaced(const Band& band, std::span<const Span> spans, std::vector<double> spacing);

}  // namespace engine_paths::detail::relaxed
