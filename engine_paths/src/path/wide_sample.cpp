// Path::sample with four doubles to a register, for x86 processors that have AVX2.
//
// A sample is one long chain of arithmetic, and the processor overlaps it with the next only as far
// as its queues reach. Fewer, wider operations let it overlap more. Each lane does what the plain
// code does, in the same order and with nothing fused, so the bits are the same.
#include "path/sampling.hpp"

#ifdef ENGINE_PATHS_WIDE_SAMPLES

#include <immintrin.h>

#include "path/planar_spiral.hpp"

// NOLINTBEGIN(portability-simd-intrinsics)
namespace engine_paths::detail {
namespace {

[[gnu::target("avx2")]] inline __m256d side_by_side(const fresnel_series::Pair& low,
                                                    const fresnel_series::Pair& high) {
    return __m256d{low[0], low[1], high[0], high[1]};
}

/// The cosine and sine of the mean heading, then of the last.
[[gnu::target("avx2")]] inline __m256d wide_headings(__m256d turn, __m256d ramp) {
    const __m256d angle = _mm256_blend_pd(0.5 * turn - ramp * (1.0 / 6.0), turn, 0b1100);
    const __m256d x = angle * angle;
    const __m256d x2 = x * x;
    const auto& c = fresnel_series::circle_coefficients;
    const __m256d first = side_by_side(c[0], c[0]) + x * side_by_side(c[1], c[1]);
    const __m256d second = side_by_side(c[2], c[2]) + x * side_by_side(c[3], c[3]);
    const __m256d third = side_by_side(c[4], c[4]) + x * side_by_side(c[5], c[5]);
    return (first + x2 * (second + x2 * third)) *
           _mm256_blend_pd(_mm256_set1_pd(1.0), angle, 0b1010);
}

/// fresnel_series::sum<3, 5>, with its first two rows side by side.
[[gnu::target("avx2")]] inline __m128d wide_fresnel(__m256d turn, __m256d ramp) {
    const __m256d x = turn * turn;
    const __m256d x2 = x * x;
    const auto& c = fresnel_series::coefficients;
    const __m256d first = side_by_side(c[0][0], c[1][0]) + x * side_by_side(c[0][1], c[1][1]);
    const __m256d second = side_by_side(c[0][2], c[1][2]) + x * side_by_side(c[0][3], c[1][3]);
    const __m256d rows = first + x2 * (second + x2 * side_by_side(c[0][4], {}));
    const __m128d last_row = fresnel_series::polynomial<3>(c[2], _mm256_castpd256_pd128(x));
    const __m128d r = _mm256_castpd256_pd128(ramp);
    const __m128d parts = _mm256_castpd256_pd128(rows) +
                          (r * r) * (_mm256_extractf128_pd(rows, 1) + (r * r) * last_row);
    return parts * _mm_blend_pd(_mm_set1_pd(1.0), r, 0b10);
}

/// The fourth lane is whatever follows `v` in its piece, and is never stored.
[[gnu::target("avx2")]] inline __m256d wide_vector(const dvec3& v) {
    return _mm256_loadu_pd(&v.x);
}

}  // namespace

[[gnu::target("avx2")]] Sample sample_wide(const PathData& data, double distance) {
    const double along = data.normalised(distance);
    const std::size_t index = data.piece_at(along);
    const Piece& piece = data.pieces[index];
    const __m256d s = along - _mm256_broadcast_sd(&data.starts[index]);
    const PlanarSpiral* clothoid = as_clothoid(piece);
    if (clothoid == nullptr) [[unlikely]]
        return evaluate_rarer(piece, s[0]);
    const __m256d curvature = _mm256_broadcast_sd(&clothoid->curvature);
    const __m256d slope = _mm256_broadcast_sd(&clothoid->slope);
    const __m256d ramp = 0.5 * slope * s * s;
    const __m256d turn = curvature * s + ramp;
    if (!is_slight(turn[0], ramp[0])) [[unlikely]]
        return evaluate(piece, s[0]);

    const __m256d headings = wide_headings(turn, ramp);
    const __m128d mean = _mm256_castpd256_pd128(headings);
    const __m128d z = wide_fresnel(turn, ramp);
    const __m128d offset = _mm256_castpd256_pd128(s) *
                           _mm_addsub_pd(_mm_movedup_pd(mean) * z,
                                         _mm_permute_pd(mean, 0b11) * _mm_permute_pd(z, 0b01));
    const __m256d cos = _mm256_permute4x64_pd(headings, 0b10101010);
    const __m256d sin = _mm256_permute4x64_pd(headings, 0b11111111);

    const __m256d position = wide_vector(clothoid->start.position);
    const __m256d tangent = wide_vector(clothoid->start.tangent);
    const __m256d normal = wide_vector(clothoid->start.normal);
    const __m256d p = position + (offset[0] * tangent + offset[1] * normal);
    const __m256d t = cos * tangent + sin * normal;
    const __m256d k = (curvature + slope * s) * (cos * normal - sin * tangent);
    return {{p[0], p[1], p[2]}, {t[0], t[1], t[2]}, {k[0], k[1], k[2]}};
}

}  // namespace engine_paths::detail
// NOLINTEND(portability-simd-intrinsics)

#endif
