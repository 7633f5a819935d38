// A leg's length over its chord gives the size of its mean curvature, and convexity gives the
// sign. Two tridiagonal systems then estimate the curvature at the knots. Numbers in brackets are
// the paper's equations, whose coefficients appear here as they do there.
#include "fit/timed/noakes.hpp"

#include "engine_paths/assert.hpp"
#include "numerics/banded.hpp"
#include "numerics/fresnel.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/tridiagonal.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// Radians. A smaller turn between chords is rounding, and not a sign of convexity.
constexpr double least_convex_turn = 1e-10;
/// From the estimate, Newton's method takes a few steps or wanders off. It stops at this gap, in
/// lengths of the leg, which is about what the quadrature can measure.
constexpr int most_noakes_steps = 16;
constexpr double noakes_gap_tolerance = 1e-13;
/// Radians a leg. A heading that changes faster has run away, and would be slow to integrate.
constexpr double wildest_heading_rate = 200.0;

/// The paper's symbols: L, ω and k for each leg, ν at the ends, and the side σ.
struct ConvexData {
    std::span<const double> lengths;
    std::vector<double> chord_angles;
    std::vector<double> sizes;
    double start_heading = 0.0;
    double end_heading = 0.0;
    double side = 1.0;
};

struct FormFault {
    std::size_t knot;
    const char* text;
};

std::optional<FormFault> form_fault(const FitRequest& request) {
    const std::size_t n = request.knots.leg_count();
    if (request.knots.closed || n < 2 || !request.plane) {
        return FormFault{0, "the estimate needs an open path of 3 or more points in a plane"};
    }
    for (const std::size_t end : {std::size_t{0}, n}) {
        const Control* const control = request.control(end);
        if (!control || !control->direction)
            return FormFault{end, "the estimate needs a direction"};
    }
    for (const Control& control : request.controls) {
        const bool is_end = control.knot == 0 || control.knot == n;
        if (!is_end || control.straight || control.bulge != Side::any) {
            return FormFault{control.knot, "the estimate has no controls but the end directions"};
        }
    }
    return std::nullopt;
}

Result<ConvexData> measure(const FitRequest& request, std::span<const double> lengths) {
    const Knots& knots = request.knots;
    const std::size_t n = lengths.size();
    ENGINE_PATHS_ASSERT(n == knots.leg_count(), "each leg has a length");
    const auto unsuited = [&knots](std::size_t knot, const std::string& text) {
        return waypoint_error(ErrorCode::invalid_input, knots.first_waypoint[knot],
                              text + "; use the full timed fit");
    };
    if (const auto fault = form_fault(request)) return unsuited(fault->knot, fault->text);

    ConvexData data{lengths};
    dvec3 before = *request.control(0)->direction;
    double angle = data.start_heading = argument(request.plane->flatten(before));
    for (std::size_t j = 0; j <= n; ++j) {
        const dvec3 chord = j < n ? request.chord(j) : *request.control(n)->direction;
        const double ratio = j < n ? glm::length(chord) / lengths[j] : 0.5;
        if (!(ratio > 0.0 && ratio < 1.0)) return unsuited(j, "its leg is straight, or a loop");
        const dvec3 along = glm::normalize(chord);
        const double turn = glm::dot(request.rotation(before, along), request.plane->normal);
        if (j == 0 && turn < 0.0) data.side = -1.0;
        if (!(turn * data.side > least_convex_turn))
            return unsuited(j, "the points are not convex here");
        data.end_heading = angle += turn;
        before = along;
        if (j == n) break;
        data.chord_angles.push_back(angle);
        data.sizes.push_back(std::sqrt(12.0 * (1.0 - square(ratio))) / (lengths[j] * ratio));
    }
    return data;
}

/// ρ of (8) and (9), from the second-order curvatures of (7).
std::vector<double> mean_curvatures(const ConvexData& data) {
    const auto& length = data.lengths;
    const auto& angle = data.chord_angles;
    const std::size_t last = length.size() - 1;
    std::vector<TridiagonalRow<double>> rows(last + 1);
    rows[0] = {0.0, 2.0 * length[0], length[0], 6.0 * (angle[0] - data.start_heading)};
    for (std::size_t j = 1; j < last; ++j) {
        rows[j] = {length[j - 1], 2.0 * (length[j - 1] + length[j]), length[j],
                   6.0 * (angle[j] - angle[j - 1])};
    }
    rows[last] = {length[last - 1], 2.0 * length[last - 1] + 1.5 * length[last], 0.0,
                  3.0 * (3.0 * angle[last] - data.end_heading - 2.0 * angle[last - 1])};
    solve_tridiagonal(std::span(rows));

    std::vector<double> means(last + 1);
    for (std::size_t j = 0; j <= last; ++j) {
        const double change =
            j < last ? rows[j + 1].value - rows[j].value
                     : 3.0 * ((angle[j] - data.end_heading) / length[j] + 0.5 * rows[j].value);
        const double size2 = square(data.sizes[j]);
        const double mean2 =
            size2 * (1.0 - size2 * square(length[j]) / 20.0) - square(change) / 60.0;
        // On coarse data the series can go negative. The arc with the leg's slack stands in.
        const double slack = 1.0 - 1.0 / std::sqrt(1.0 + size2 * square(length[j]) / 12.0);
        means[j] = data.side * std::sqrt(mean2 > 0.0 ? mean2 : 24.0 * slack / square(length[j]));
    }
    return means;
}

/// b of (10): the curvature at the start of each leg.
std::vector<double> start_curvatures(const ConvexData& data, std::span<const double> means) {
    const auto& length = data.lengths;
    const auto& angle = data.chord_angles;
    const std::size_t last = length.size() - 1;
    const auto turn = [&](std::size_t j) { return 10.0 * length[j] * means[j]; };
    std::vector<TridiagonalRow<double>> rows(last + 1);
    rows[0] = {0.0, 3.0 * length[0], -length[0], 24.0 * (angle[0] - data.start_heading) - turn(0)};
    for (std::size_t j = 1; j < last; ++j) {
        rows[j] = {-length[j - 1], 3.0 * (length[j - 1] + length[j]), -length[j],
                   24.0 * (angle[j] - angle[j - 1]) - turn(j - 1) - turn(j)};
    }
    rows[last] = {-3.0 * length[last - 1], 9.0 * length[last - 1] + 8.0 * length[last], 0.0,
                  24.0 * (2.0 * angle[last] + data.end_heading - 3.0 * angle[last - 1]) -
                      3.0 * turn(last - 1) - 4.0 * turn(last)};
    solve_tridiagonal(std::span(rows));
    std::vector<double> curvatures;
    for (const auto& row : rows) curvatures.push_back(row.value);
    return curvatures;
}

/// A leg's end, in lengths, and its derivatives by the Hermite data (heading, curvature × length)
/// of its start and its end.
struct LegReach {
    dvec2 end{0.0};
    std::array<dvec2, 4> slopes{};
};

std::optional<LegReach> reach_of(const std::array<double, 4>& hermite) {
    const double rate =
        1.5 * std::abs(hermite[2] - hermite[0]) + std::abs(hermite[1]) + std::abs(hermite[3]);
    if (!(rate < wildest_heading_rate)) return std::nullopt;
    const int panels = 1 + static_cast<int>(rate);
    LegReach reach;
    for (int panel = 0; panel < panels; ++panel) {
        for (const QuadratureNode& node : gauss8) {
            const double u = (panel + node.at) / panels;
            const double v = 1.0 - u;
            const std::array basis{v * v * (1.0 + 2.0 * u), u * v * v, u * u * (1.0 + 2.0 * v),
                                   -u * u * v};
            double heading = 0.0;
            for (std::size_t k = 0; k < 4; ++k) heading += basis[k] * hermite[k];
            const dvec2 step = unit_complex(heading) * (node.weight / panels);
            reach.end += step;
            for (std::size_t k = 0; k < 4; ++k)
                reach.slopes[k] += basis[k] * dvec2(-step.y, step.x);
        }
    }
    return reach;
}

}  // namespace

bool NoakesSpline::applies_to(const FitRequest& request) {
    return !form_fault(request);
}

Result<NoakesSpline> NoakesSpline::estimate(const FitRequest& request,
                                            std::span<const double> lengths) {
    const auto data = measure(request, lengths);
    if (!data) return data.error();
    const std::vector<double> means = mean_curvatures(*data);
    NoakesSpline spline(request, lengths);
    std::vector<double>& b = spline.curvatures_ = start_curvatures(*data, means);
    spline.headings_ = {data->start_heading};
    const std::size_t last = lengths.size() - 1;
    for (std::size_t j = 0; j < last; ++j) {
        // (15), with (11) and (12) put in.
        spline.headings_.push_back(spline.headings_[j] +
                                   lengths[j] * (b[j] + b[j + 1] + 10.0 * means[j]) / 12.0);
    }
    spline.headings_.push_back(data->end_heading);
    // b + 2 c L + 3 d L², with (13) and (14) put in.
    const double lean = (data->chord_angles[last] - data->end_heading) / lengths[last];
    b.push_back((b[last] - 10.0 * means[last]) / 3.0 - 8.0 * lean);
    return spline;
}

bool NoakesSpline::refine() {
    const std::size_t n = lengths_.size();
    for (int step = 0; step < most_noakes_steps; ++step) {
        // Unknowns: heading, then curvature, at each knot. The end headings are held.
        BandedSystem<2> system(2 * n + 2);
        system.at(0, 0) = system.at(2 * n + 1, 2 * n) = 1.0;
        double error = 0.0;
        for (std::size_t j = 0; j < n; ++j) {
            const double length = lengths_[j];
            const dvec2 chord = request_->plane->flatten(request_->knots.chord(j));
            // Angles are taken from the chord, which keeps a nearly straight leg's two equations
            // apart.
            const double lean = std::remainder(headings_[j] - argument(chord), 2.0 * pi);
            const auto reach =
                reach_of({lean, curvatures_[j] * length, lean + (headings_[j + 1] - headings_[j]),
                          curvatures_[j + 1] * length});
            if (!reach) return false;
            const dvec2 gap = dvec2(glm::length(chord) / length, 0.0) - reach->end;
            error = std::max(error, glm::length(gap));
            for (const int axis : {0, 1}) {
                const std::size_t row = 2 * j + 1 + axis;
                system.value(row) = gap[axis];
                for (std::size_t k = 0; k < 4; ++k) {
                    system.at(row, 2 * j + k) =
                        reach->slopes[k][axis] * (k % 2 == 1 ? length : 1.0);
                }
            }
        }
        if (error < noakes_gap_tolerance) return true;
        if (!system.solve()) return false;
        for (std::size_t j = 0; j <= n; ++j) {
            headings_[j] += system.value(2 * j);
            curvatures_[j] += system.value(2 * j + 1);
        }
    }
    return false;
}

PlanarSpiral NoakesSpline::curve(std::size_t leg, const dvec3& position) const {
    const Plane& plane = *request_->plane;
    const dvec2 tangent = unit_complex(headings_[leg]);
    const double length = lengths_[leg];
    const double mean = (headings_[leg + 1] - headings_[leg]) / length;
    const double start = curvatures_[leg];
    const double end = curvatures_[leg + 1];
    return {{position, plane.lift(tangent), plane.lift({-tangent.y, tangent.x})},
            start,
            (6.0 * mean - 4.0 * start - 2.0 * end) / length,
            (3.0 * (start + end) - 6.0 * mean) / square(length)};
}

Spline NoakesSpline::write(Starts starts) const {
    Spline spline(lengths_.size());
    for (std::size_t leg = 0; leg < lengths_.size(); ++leg) {
        const dvec3 start = starts == Starts::joined && leg > 0
                                ? spline.view().sample(leg - 1, 1.0).position
                                : request_->knots.positions[leg];
        spline.begin_leg();
        spline.builder.add(curve(leg, start), lengths_[leg]);
    }
    return spline;
}

bool NoakesSpline::is_convex() const {
    const double side = headings_.back() - headings_.front();
    for (std::size_t leg = 0; leg < lengths_.size(); ++leg) {
        const PlanarSpiral c = curve(leg, dvec3(0.0));
        const double vertex = c.bend == 0.0 ? 0.0 : -0.5 * c.slope / c.bend;
        for (const double s : {0.0, lengths_[leg], std::clamp(vertex, 0.0, lengths_[leg])}) {
            if (side * (c.curvature + s * (c.slope + s * c.bend)) < 0.0) return false;
        }
    }
    return true;
}

}  // namespace engine_paths::detail
