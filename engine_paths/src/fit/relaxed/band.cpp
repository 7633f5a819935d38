#include "fit/relaxed/band.hpp"

#include "engine_paths/assert.hpp"
#include "numerics/quadrature.hpp"

namespace engine_paths::detail::relaxed {
namespace {

/// How fast the spacing of knots may grow with distance. More saves knots on long straights, and
/// less keeps the spline's speed more even.
constexpr double spacing_growth = 0.35;

/// Lowers `spacing` until it grows gently, and each stretch between anchors has enough spans.
void grade(const Band& band, std::span<const double> lengths, std::vector<double>& spacing) {
    const std::size_t count = band.span_count();
    double stretch = 0.0;
    for (std::size_t first = 0, last = 1; last <= count; ++last) {
        stretch += lengths[last - 1];
        if (last < count && !band.knots[last].anchor) continue;
        const double most = stretch / static_cast<double>(least_spans_between_anchors);
        for (std::size_t k = first; k <= last; ++k) spacing[k] = std::min(spacing[k], most);
        first = last;
        stretch = 0.0;
    }
    for (int lap = 0; lap < (band.closed ? 2 : 1); ++lap) {
        if (band.closed) spacing[0] = spacing[count] = std::min(spacing[0], spacing[count]);
        for (std::size_t k = 0; k < count; ++k) {
            spacing[k + 1] = std::min(spacing[k + 1], spacing[k] + spacing_growth * lengths[k]);
        }
        for (std::size_t k = count; k-- > 0;) {
            spacing[k] = std::min(spacing[k], spacing[k + 1] + spacing_growth * lengths[k]);
        }
    }
}

/// Sets the intervals, and control points that put the spline on `points` to third order: each is
/// the blossom of the parabola through its knot and their neighbours.
void pass_near(const std::vector<dvec3>& points, Band& band) {
    const auto count = static_cast<std::ptrdiff_t>(band.span_count());
    for (std::ptrdiff_t k = 0; k < count; ++k) {
        band.knots[k].interval = glm::length(points[k + 1] - points[k]);
    }
    band.controls.resize(count + 3);
    for (std::ptrdiff_t k = -1; k <= count + 1; ++k) {
        // Beyond an open end, the last parabola is carried on.
        const std::ptrdiff_t middle =
            band.closed ? (k + count) % count : std::clamp<std::ptrdiff_t>(k, 1, count - 1);
        const std::ptrdiff_t previous = (middle + count - 1) % count;
        const double before = band.interval(previous);
        const double after = band.interval(middle);
        const dvec3 arriving = (points[previous + 1] - points[previous]) / before;
        const dvec3 leaving = (points[middle + 1] - points[middle]) / after;
        const dvec3 slope = (after * arriving + before * leaving) / (before + after);
        const dvec3 bend = (leaving - arriving) / (before + after);
        const double shift =
            band.closed ? 0.0 : static_cast<double>(k - middle) * (k < middle ? before : after);
        const double u = shift - band.interval(k - 1);
        const double v = shift + band.interval(k);
        band.controls[k + 1] = points[middle] + slope * ((u + shift + v) / 3.0) +
                               bend * ((u * shift + shift * v + v * u) / 3.0);
    }
}

}  // namespace

double Span::curvature(double t) const {
    const dvec3 v = velocity(t);
    const dvec3 turn = glm::cross(v, acceleration(t));
    const double speed2 = glm::dot(v, v);
    return std::sqrt(glm::dot(turn, turn) / speed2) / speed2;
}

double Span::length(double t) const {
    return integrate(gauss4, 0.0, t, [this](double u) { return glm::length(velocity(u)); });
}

double nearest_on_spans(std::span<const Span> spans, const dvec3& point, double guess, double low,
                        double high) {
    const auto count = static_cast<std::ptrdiff_t>(spans.size());
    double at = std::clamp(guess, low, high);
    for (int step = 0; step < 24; ++step) {
        const double whole = at == high ? std::ceil(at) - 1.0 : std::floor(at);
        const Span& span = spans[(static_cast<std::ptrdiff_t>(whole) % count + count) % count];
        const double t = at - whole;
        const dvec3 offset = point - span.at(t);
        const dvec3 v = span.velocity(t);
        // Newton's step, kept downhill beyond the centre of curvature.
        const double stiffness = std::max(glm::dot(v, v) - glm::dot(offset, span.acceleration(t)),
                                          0.25 * glm::dot(v, v));
        const double next =
            std::clamp(at + std::clamp(glm::dot(offset, v) / stiffness, -0.5, 0.5), low, high);
        if (!(std::abs(next - at) > 1e-5)) return std::isnan(next) ? at : next;
        at = next;
    }
    return at;
}

double Band::interval(std::ptrdiff_t span) const {
    const auto count = static_cast<std::ptrdiff_t>(span_count());
    if (span < 0) return knots[closed ? span + count : 0].interval;
    if (span >= count) return knots[closed ? span - count : count - 1].interval;
    return knots[span].interval;
}

Basis Band::basis(std::size_t span) const {
    using glm::dvec4;
    const auto i = static_cast<std::ptrdiff_t>(span);
    const double a = interval(i - 2);
    const double b = interval(i - 1);
    const double c = interval(i);
    const double d = interval(i + 1);
    const double e = interval(i + 2);
    // Böhm's construction of the span's Bézier points.
    const dvec4 second = dvec4(0.0, c + d, b, 0.0) * (1.0 / (b + c + d));
    const dvec4 third = dvec4(0.0, d, b + c, 0.0) * (1.0 / (b + c + d));
    const dvec4 behind = dvec4(c, a + b, 0.0, 0.0) * (1.0 / (a + b + c));
    const dvec4 ahead = dvec4(0.0, 0.0, d + e, c) * (1.0 / (c + d + e));
    const dvec4 first = (c * behind + b * second) * (1.0 / (b + c));
    const dvec4 last = (d * third + c * ahead) * (1.0 / (c + d));
    return {{first, 3.0 * (second - first), 3.0 * (first + third) - 6.0 * second,
             last - first + 3.0 * (second - third)}};
}

Span Band::span(std::size_t index) const {
    const Basis weights = basis(index);
    // About one control point, so that the far end of a long route keeps its precision.
    const dvec3* const c = &controls[index];
    Span span{{}, knots[index].along, knots[index + 1].along};
    for (std::size_t power = 0; power < 4; ++power) {
        const glm::dvec4& w = weights.terms[power];
        span.terms[power] = w[0] * (c[0] - c[1]) + w[2] * (c[2] - c[1]) + w[3] * (c[3] - c[1]);
    }
    span.terms[0] += c[1];
    return span;
}

std::size_t Band::knot_of(std::size_t control) const {
    const std::size_t count = span_count();
    if (closed) return (control + count - 1) % count;
    return std::clamp<std::size_t>(control, 1, count + 1) - 1;
}

void Band::meet_anchors() {
    const std::size_t count = span_count();
    for (std::size_t k = 0; k < count + (closed ? 0 : 1); ++k) {
        if (!knots[k].anchor) continue;
        const Anchor& anchor = anchors[*knots[k].anchor];
        if (!closed && !anchor.direction && (k == 0 || k == count)) {
            controls[k == 0 ? 0 : k + 2] = 2.0 * controls[k + 1] - controls[k == 0 ? 2 : k];
        }
        const std::size_t index = std::min(k, count - 1);
        const Span here = span(index);
        const auto t = static_cast<double>(k - index);
        const dvec3 shift = anchor.position - here.at(t);
        const dvec3 velocity = here.velocity(t) / knots[index].interval;
        const dvec3 turn =
            anchor.direction ? glm::length(velocity) * *anchor.direction - velocity : dvec3(0.0);
        // A spline reproduces a line through its values at these parameters (Greville's).
        const auto i = static_cast<std::ptrdiff_t>(k);
        controls[k] += shift - turn * ((2.0 * interval(i - 1) + interval(i - 2)) / 3.0);
        controls[k + 1] += shift + turn * ((interval(i) - interval(i - 1)) / 3.0);
        controls[k + 2] += shift + turn * ((2.0 * interval(i) + interval(i + 1)) / 3.0);
        if (closed && k == 0) std::copy_n(controls.begin(), 3, controls.begin() + count);
    }
}

Band respaced(const Band& band, std::span<const Span> spans, std::vector<double> spacing) {
    const std::size_t count = band.span_count();
    std::vector<double> lengths(count);
    for (std::size_t i = 0; i < count; ++i) lengths[i] = spans[i].length();
    grade(band, lengths, spacing);
    // How many new spans fit before each old knot.
    std::vector<double> fitted(count + 1);
    for (std::size_t i = 0; i < count; ++i) {
        fitted[i + 1] = fitted[i] + 2.0 * lengths[i] / (spacing[i] + spacing[i + 1]);
    }

    Band result{band.closed, band.anchors, {}, {}};
    std::vector<dvec3> points;
    for (std::size_t first = 0, last = 1; last <= count; ++last) {
        if (last < count && !band.knots[last].anchor) continue;
        const bool whole_loop = band.closed && last - first == count;
        const double wanted = fitted[last] - fitted[first];
        const std::size_t parts =
            std::max(static_cast<std::size_t>(wanted + 0.999),
                     whole_loop ? least_spans_in_loop : least_spans_between_anchors);
        for (std::size_t part = 0, i = first; part < parts; ++part) {
            const double at =
                fitted[first] + wanted * static_cast<double>(part) / static_cast<double>(parts);
            while (i + 1 < last && fitted[i + 1] <= at) ++i;
            const double even = (at - fitted[i]) / (fitted[i + 1] - fitted[i]);
            // The spacing changes within the span too.
            const double growth = (spacing[i + 1] - spacing[i]) / (spacing[i + 1] + spacing[i]);
            const double t = even - growth * even * (1.0 - even);
            const BandKnot& a = band.knots[i];
            const BandKnot& b = band.knots[i + 1];
            result.knots.push_back({.along = spans[i].along(t),
                                    .trust = a.trust + t * (b.trust - a.trust),
                                    .last_move = a.last_move + t * (b.last_move - a.last_move),
                                    .anchor = part == 0 ? a.anchor : std::nullopt});
            points.push_back(spans[i].at(t));
        }
        first = last;
    }
    result.knots.push_back(band.knots.back());
    points.push_back(spans.back().at(1.0));
    ENGINE_PATHS_ASSERT(!band.closed || result.span_count() >= least_spans_in_loop,
                        "a loop has enough spans");
    pass_near(points, result);
    result.meet_anchors();
    return result;
}

}  // namespace engine_paths::detail::relaxed
