// Ways to read a Path that give the same numbers as Path::sample.
#pragma once

#include <new>
#include <span>

#include "numerics/in_line.hpp"
#include "path/path_data.hpp"
#include "path/planar_spiral.hpp"

namespace engine_paths::detail {

Sample sample_plain(const PathData& data, double distance);

/// The most that one batch holds: enough to keep the processor busy, and little for the stack.
inline constexpr std::size_t max_batch = 48;

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define ENGINE_PATHS_WIDE_SAMPLES
/// Needs a processor with AVX2.
Sample sample_wide(const PathData& data, double distance);
#endif

/// The tangent alone, for a third of the work.
ENGINE_PATHS_IN_LINE dvec3 tangent_at(const PathData& data, double distance) {
    const double along = data.normalised(distance);
    const std::size_t index = data.piece_at(along);
    const double s = along - data.starts[index];
    if (const PlanarSpiral* clothoid = as_clothoid(data.pieces[index])) [[likely]] {
        const dvec3& t = clothoid->start.tangent;
        const dvec3& n = clothoid->start.normal;
        if (s == 0.0) return {t.x, t.y, t.z};
        const double ramp = 0.5 * clothoid->slope * s * s;
        const double turn = clothoid->curvature * s + ramp;
        if (is_slight(turn, ramp)) [[likely]] {
            const dvec2 heading = fresnel_series::circle<6>(turn);
            return heading.x * t + heading.y * n;
        }
    }
    const Sample sample = evaluate(data.pieces[index], s);
    return {sample.tangent.x, sample.tangent.y, sample.tangent.z};
}

/// slot = make(), but built in place. An assignment copies from a temporary with wide loads, which
/// stall on the narrow stores that have just filled it.
template <class T, class Make>
inline void make_in(T& slot, const Make& make) {
    ::new (static_cast<void*>(&slot)) T(make());
}

/// One sample is a long chain of dependent steps. A batch takes each step for all of its distances
/// in turn, so the chains overlap and a sample takes half as long.
void sample_batch(const PathData& data, std::span<const double> distances, Sample* samples);

}  // namespace engine_paths::detail
