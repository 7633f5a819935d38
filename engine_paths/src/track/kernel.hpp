// The inner loops of a batch. Each takes a multiple of `group_size` samples, and all but `advance`
// take at most `chunk_size`.
#pragma once

#include <glm/ext/vector_float3.hpp>

#include "track/track_data.hpp"

namespace engine_paths::detail {

inline constexpr std::size_t group_size = 16;
/// Few enough that the scratch arrays stay on the stack and in the first-level cache.
inline constexpr std::size_t chunk_size = 128;

/// What is taken from each position, as the sum of two floats so that it loses nothing.
struct OriginShift {
    vec4 high{0.0F};
    vec4 low{0.0F};
};

struct Kernel {
    const char* (*name)();
    void (*ticks)(TickScale scale, const double* distances, std::size_t count, Tick* ticks);
    /// Where each time falls in the pass, and the distance that is reached then.
    void (*timing)(const TrackData& track, const double* times, std::size_t count, Tick* time_ticks,
                   Tick* distance_ticks);
    /// Either output may be null.
    void (*shape)(TableView table, const Tick* ticks, std::size_t count, const OriginShift& shift,
                  glm::vec3* positions, glm::vec3* tangents);
    void (*orientation)(TableView table, const Tick* ticks, std::size_t count,
                        glm::quat* orientations);
    void (*advance)(double length, bool closed, double* distances, const float* speeds,
                    std::size_t count, double seconds);
};

const Kernel& portable_kernel();

enum class VectorWidth { one_block, two_blocks, widest };
/// For the best instruction set of this build and this CPU. All widths give the same bits.
const Kernel& simd_kernel(VectorWidth width);

inline const Kernel& best_kernel() {
#if defined(__x86_64__) && defined(__GNUC__)
    // These run a 256-bit operation as two halves, so filling a wide vector is pure cost.
    if (__builtin_cpu_is("znver1")) return simd_kernel(VectorWidth::one_block);
#endif
    return simd_kernel(VectorWidth::widest);
}

/// The base plus the polynomial, as the portable kernel has it.
vec4 portable_value(TableView table, Tick tick);

}  // namespace engine_paths::detail
