#include "track/bake/sources.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "numerics/double_pair.hpp"

namespace engine_paths::detail {
namespace {

/// Radians: what rounding a unit vector or quaternion to floats may add.
constexpr double float_angle = 1e-6;

constexpr double huge_miss = 1e9;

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
    return std::isnan(miss) ? huge_miss : std::max(so_far, miss);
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
    sample_batch(PathAccess::data(path_), places, samples_.data());
    std::array<VectorPair, piece_degree + 1> terms;
    std::ranges::transform(quintic.terms, terms.begin(),
                           [](const dvec4& term) { return twice(dvec3(term)); });
    DoublePair most_gap2 = twice(0.0);
    DoublePair most_across2 = twice(0.0);
    DoublePair least_along = twice(unlimited);
    // Unlike the extremes, a sum keeps a NaN.
    DoublePair sum = twice(0.0);
    for (std::size_t i = 0; i < places.size(); i += 2) {
        const std::size_t j = std::min(i + 1, places.size() - 1);
        const DoublePair v{quintic.v_at(places[i]), quintic.v_at(places[j])};
        VectorPair slope = terms[piece_degree];
        VectorPair value = v * slope + terms[piece_degree - 1];
        for (int power = piece_degree - 2; power >= 0; --power) {
            slope = v * slope + value;
            value = v * value + terms[power];
        }
        const VectorPair gap =
            value - (pair_of(samples_[i].position, samples_[j].position) - twice(origin_));
        const VectorPair tangent = pair_of(samples_[i].tangent, samples_[j].tangent);
        const VectorPair across = each_cross(slope, tangent);
        most_gap2 = each_max(most_gap2, each_dot(gap, gap));
        most_across2 = each_max(most_across2, each_dot(across, across));
        least_along = each_min(least_along, each_dot(slope, tangent));
        sum += each_dot(gap, gap) + each_dot(across, across);
    }
    if (std::isnan(sum[0] + sum[1])) return {huge_miss, huge_miss};
    const double span = quintic.to - quintic.from;
    const double gap2 = std::max<double>(most_gap2[0], most_gap2[1]);
    // A slope that has lost its length, or points backwards, is a miss whatever its sine.
    const bool is_forward = std::min<double>(least_along[0], least_along[1]) > 0.495 * span;
    const double angle2 =
        std::max(std::max<double>(most_across2[0], most_across2[1]) * 4.0 / square(span),
                 is_forward ? 0.0 : 0.04);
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
    std::array<dvec4, max_batch> exact;
    function_(places, exact.data());
    DoublePair least_cosine2 = twice(1.0);
    DoublePair sum = twice(0.0);
    for (std::size_t i = 0; i < places.size(); i += 2) {
        const std::size_t j = std::min(i + 1, places.size() - 1);
        const DoublePair v{quintic.v_at(places[i]), quintic.v_at(places[j])};
        const DoublePair v2 = v * v;
        DoublePair along = twice(0.0);
        DoublePair size2 = twice(0.0);
        for (int k = 0; k < 4; ++k) {
            const auto& c = quintic.terms;
            const DoublePair baked = (c[0][k] + v * c[1][k]) +
                                     v2 * ((c[2][k] + v * c[3][k]) + v2 * (c[4][k] + v * c[5][k]));
            along += baked * DoublePair{exact[i][k], exact[j][k]};
            size2 += baked * baked;
        }
        const DoublePair cosine2 = along * along / size2;
        least_cosine2 = each_min(least_cosine2, cosine2);
        sum += cosine2;
    }
    if (std::isnan(sum[0] + sum[1])) return {.direction = huge_miss};
    const double sine2 = 1.0 - std::min<double>(least_cosine2[0], least_cosine2[1]);
    return {.direction = (2.0 * std::sqrt(sine2) + float_angle) / angle_tolerance_};
}

}  // namespace engine_paths::detail
