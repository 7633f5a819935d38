#include "track/bake/sources.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace engine_paths::detail {
namespace {

/// Radians: what rounding a unit vector or quaternion to floats may add.
constexpr double float_angle = 1e-6;

/// cos(k pi / 5), reversed.
constexpr std::array<double, 6> lobatto{
    -1.0, -0.8090169943749475, -0.30901699437494745, 0.30901699437494745, 0.8090169943749475, 1.0};
using LobattoValues = std::array<dvec4, 6>;

std::array<double, 6> lobatto_places(double from, double to) {
    std::array<double, 6> places{from, 0.0, 0.0, 0.0, 0.0, to};
    for (std::size_t i = 1; i < 5; ++i) places[i] = 0.5 * (from + to + lobatto[i] * (to - from));
    return places;
}

/// The points are symmetric, so the even part and the odd part are each a parabola in v².
Quintic through_lobatto(const LobattoValues& values, double from, double to) {
    Quintic quintic{.from = from, .to = to};
    const double a = square(lobatto[3]);
    const double b = square(lobatto[4]);
    for (const int odd : {0, 1}) {
        std::array<dvec4, 3> part;
        for (std::size_t i = 0; i < 3; ++i) {
            part[i] = odd == 1 ? (values[3 + i] - values[2 - i]) * (0.5 / lobatto[3 + i])
                               : (values[3 + i] + values[2 - i]) * 0.5;
        }
        const dvec4 first = (part[1] - part[0]) * (1.0 / (b - a));
        const dvec4 second = ((part[2] - part[1]) * (1.0 / (1.0 - b)) - first) * (1.0 / (1.0 - a));
        quintic.terms[odd] = part[0] - a * first + a * b * second;
        quintic.terms[odd + 2] = first - (a + b) * second;
        quintic.terms[odd + 4] = second;
    }
    return quintic;
}

dvec4 with_sign_of(const dvec4& reference, const dvec4& q) {
    return glm::dot(reference, q) < 0.0 ? -q : q;
}

/// As std::max, but NaN counts as a large miss.
double worse(double so_far, double miss) {
    return std::isnan(miss) ? 1e9 : std::max(so_far, miss);
}

double largest(const dvec4& v) {
    return worse(worse(worse(worse(0.0, v.x), v.y), v.z), v.w);
}

}  // namespace

Quintic ShapeSource::interpolate(double from, double to) {
    const double half = 0.5 * (to - from);
    sample_batch(PathAccess::data(path_), std::array{from, from + half, to}, samples_.data());
    const Sample& first = samples_[0];
    const Sample& middle = samples_[1];
    const Sample& last = samples_[2];
    // What is left at v = 1, of the even and the odd part, once the middle's line is taken away.
    const dvec3 linear = half * middle.tangent;
    const dvec3 even =
        0.5 * ((last.position - middle.position) + (first.position - middle.position));
    const dvec3 even_slope = 0.5 * half * (last.tangent - first.tangent);
    const dvec3 odd = 0.5 * (last.position - first.position) - linear;
    const dvec3 odd_slope = 0.5 * half * (last.tangent + first.tangent) - linear;
    return {.terms = {dvec4(middle.position - origin_, 0.0), dvec4(linear, 0.0),
                      dvec4(2.0 * even - 0.5 * even_slope, 0.0),
                      dvec4(2.5 * odd - 0.5 * odd_slope, 0.0), dvec4(0.5 * even_slope - even, 0.0),
                      dvec4(0.5 * odd_slope - 1.5 * odd, 0.0)},
            .from = from,
            .to = to};
}

Quintic ShapeSource::stub(double from, double to) {
    const Sample first = path_.sample(from);
    const dvec3 linear = 0.5 * (to - from) * first.tangent;
    return {.terms = {dvec4(first.position - origin_ + linear, 0.0), dvec4(linear, 0.0)},
            .from = from,
            .to = to};
}

Miss ShapeSource::miss(const Quintic& quintic, std::span<const double> places) {
    double gap2 = 0.0;
    double angle2 = 0.0;
    const double per_half2 = 4.0 / square(quintic.to - quintic.from);
    sample_batch(PathAccess::data(path_), places, samples_.data());
    for (std::size_t i = 0; i < places.size(); ++i) {
        const Sample& exact = samples_[i];
        const double v = quintic.v_at(places[i]);
        const dvec3 gap = dvec3(quintic.value(v)) - (exact.position - origin_);
        const dvec3 slope(quintic.slope(v));
        const dvec3 across = glm::cross(slope, exact.tangent);
        // A slope that has lost its length, or points backwards, is a miss whatever its sine.
        const bool is_forward =
            glm::dot(slope, exact.tangent) > 0.495 * (quintic.to - quintic.from);
        gap2 = worse(gap2, glm::dot(gap, gap));
        angle2 = worse(angle2, is_forward ? glm::dot(across, across) * per_half2 : 0.04);
    }
    return {.value = (std::sqrt(gap2) + glm::length(quintic.float_error())) / tolerance_,
            .direction = (std::sqrt(angle2) + float_angle) / angle_tolerance_};
}

Quintic ValueSource::interpolate(double from, double to) {
    LobattoValues values;
    std::ranges::transform(lobatto_places(from, to), values.begin(), std::cref(function_));
    return through_lobatto(values, from, to);
}

Quintic ValueSource::stub(double from, double to) {
    return {.terms = {function_(from)}, .from = from, .to = to};
}

Miss ValueSource::miss(const Quintic& quintic, std::span<const double> places) {
    double worst = 0.0;
    const dvec4 rounding = quintic.float_error();
    for (const double x : places) {
        const dvec4 gap = glm::abs(quintic.value(quintic.v_at(x)) - function_(x));
        worst = std::max(worst, largest((gap + rounding) * per_tolerance_));
        if (worst > 1.0) break;
    }
    return {.value = worst};
}

dvec4 OrientationSource::continued(double from, const dvec4& q) {
    if (from != tried_from_) kept_end_ = tried_end_;
    tried_from_ = from;
    return with_sign_of(kept_end_, q);
}

Quintic OrientationSource::interpolate(double from, double to) {
    LobattoValues values;
    function_(lobatto_places(from, to), values.data());
    values[0] = continued(from, values[0]);
    for (std::size_t i = 1; i < values.size(); ++i)
        values[i] = with_sign_of(values[i - 1], values[i]);
    tried_end_ = values.back();
    return through_lobatto(values, from, to);
}

Quintic OrientationSource::stub(double from, double to) {
    dvec4 value;
    function_(std::array{from}, &value);
    tried_end_ = continued(from, value);
    return {.terms = {tried_end_}, .from = from, .to = to};
}

Miss OrientationSource::miss(const Quintic& quintic, std::span<const double> places) {
    // The sine of the angle between two quaternions is half the angle between their orientations.
    double sine2 = 0.0;
    std::array<dvec4, max_batch> exact;
    function_(places, exact.data());
    for (std::size_t i = 0; i < places.size(); ++i) {
        const dvec4 baked = quintic.value(quintic.v_at(places[i]));
        sine2 = worse(sine2, 1.0 - square(glm::dot(baked, exact[i])) / glm::dot(baked, baked));
    }
    return {.direction = (2.0 * std::sqrt(sine2) + float_angle) / angle_tolerance_};
}

}  // namespace engine_paths::detail
