// The Highway kernel, compiled once for each instruction set and chosen at run time.
//
// Each 128-bit block of a vector holds one sample's x, y, z and w. A piece's rows are then loaded
// as they lie and results are stored as the caller wants them, with no gather and no transpose.
#ifdef ENGINE_PATHS_HIGHWAY

#include <array>
#include <cstddef>
#include <limits>

#include "track/kernel.hpp"

// The kernel is built of one or two blocks, so wider and scalable vectors would gain nothing.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
    ((HWY_AVX2 - 1) | HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "track/simd_kernel.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace engine_paths::detail::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || HWY_HAVE_SCALABLE || !HWY_HAVE_FLOAT64

const Kernel& kernel() {
    return portable_kernel();
}

#else

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 8>;
using Doubles = hn::CappedTag<double, 4>;
using Vector = hn::Vec<Floats>;
constexpr hn::Full128<float> one_block;
constexpr std::size_t blocks = hn::MaxLanes(Floats()) / 4;
/// Samples are taken four vectors at a time, so that one square root serves them all.
constexpr std::size_t group = 4 * blocks;
static_assert(group_size % group == 0);

static_assert(sizeof(glm::vec3) == 12 && sizeof(glm::quat) == 16 && offsetof(glm::quat, x) == 0);

/// The pieces that a chunk's samples fall in, and where in them.
struct Located {
    std::array<const TablePiece*, chunk_size> pieces;
    alignas(32) std::array<float, chunk_size> u;
};

HWY_INLINE void locate(TableView table, const Tick* ticks, std::size_t count, Located& located) {
    alignas(32) std::array<std::int32_t, chunk_size> from_centre;
    for (std::size_t first = 0; first < count; first += group) {
        HWY_UNROLL(8)
        for (std::size_t k = 0; k < group; ++k) {
            const std::size_t i = first + k;
            const TablePiece& piece = table.piece_at(ticks[i]);
            located.pieces[i] = &piece;
            from_centre[i] = static_cast<std::int32_t>(ticks[i] - piece.centre);
            located.u[i] = piece.u_per_tick;
        }
    }
    const Floats d;
    for (std::size_t i = 0; i < count; i += group) {
        const Vector steps =
            hn::ConvertTo(d, hn::Load(hn::RebindToSigned<Floats>(), &from_centre[i]));
        hn::Store(hn::Mul(steps, hn::Load(d, &located.u[i])), d, &located.u[i]);
    }
}

// Vector k of a group holds sample k in its first block, and sample 4 + k in its second.

/// One row of each block's piece: a coefficient, or the base after them.
HWY_INLINE Vector load_row(const TablePiece* const* pieces, int row) {
    const auto block = [&](std::size_t sample) HWY_ATTR {
        const TablePiece& piece = *pieces[sample];
        return hn::Load(one_block, &(row > piece_degree ? piece.base : piece.coefficients[row]).x);
    };
#if HWY_MAX_BYTES >= 32
    return hn::Combine(Floats(), block(4), block(0));
#else
    return block(0);
#endif
}

using Group = std::array<Vector, 4>;

/// Lane k of each block, across vector k.
HWY_INLINE Group spread(Vector v) {
    return {hn::Broadcast<0>(v), hn::Broadcast<1>(v), hn::Broadcast<2>(v), hn::Broadcast<3>(v)};
}

HWY_INLINE void normalise(Group& v) {
    const Floats d;
    const auto fold = [&](Vector a, Vector b) HWY_ATTR {
        return hn::Add(hn::InterleaveLower(d, a, b), hn::InterleaveUpper(d, a, b));
    };
    const Vector squares = fold(fold(hn::Mul(v[0], v[0]), hn::Mul(v[2], v[2])),
                                fold(hn::Mul(v[1], v[1]), hn::Mul(v[3], v[3])));
    const Group scales = spread(hn::Div(hn::Set(d, 1.0F), hn::Sqrt(squares)));
    HWY_UNROLL(4)
    for (std::size_t k = 0; k < 4; ++k) v[k] = hn::Mul(v[k], scales[k]);
}

/// Stores a group's blocks `width` floats apart. At width 3 each store runs over into the next
/// sample, so they go in order, and the last stops short.
template <std::size_t width>
HWY_INLINE void store(const Group& v, float* out) {
    HWY_UNROLL(8)
    for (std::size_t sample = 0; sample < group; ++sample) {
#if HWY_MAX_BYTES >= 32
        const auto block = sample < 4 ? hn::LowerHalf(one_block, v[sample])
                                      : hn::UpperHalf(one_block, v[sample - 4]);
#else
        const auto block = v[sample];
#endif
        float* at = out + width * sample;
        if (width == 4 || sample + 1 < group) {
            hn::StoreU(block, one_block, at);
        } else {
            hn::StoreU(hn::LowerHalf(block), hn::Full64<float>(), at);
            at[2] = hn::GetLane(hn::Broadcast<2>(block));
        }
    }
}

void evaluate_shape(TableView table, const Tick* ticks, std::size_t count, const OriginShift& shift,
                    glm::vec3* positions, glm::vec3* tangents) {
    Located located;
    locate(table, ticks, count, located);
    const Floats d;
    const Vector high = hn::LoadDup128(d, &shift.high.x);
    const Vector low = hn::LoadDup128(d, &shift.low.x);
    for (std::size_t i = 0; i < count; i += group) {
        const Group u = spread(hn::Load(d, &located.u[i]));
        Group points;
        Group slopes;
        HWY_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            const TablePiece* const* pieces = &located.pieces[i + k];
            Vector slope = load_row(pieces, piece_degree);
            Vector offset = hn::MulAdd(slope, u[k], load_row(pieces, piece_degree - 1));
            HWY_UNROLL(4)
            for (int power = piece_degree - 2; power >= 0; --power) {
                slope = hn::MulAdd(slope, u[k], offset);
                offset = hn::MulAdd(offset, u[k], load_row(pieces, power));
            }
            points[k] =
                hn::Add(hn::Sub(load_row(pieces, piece_degree + 1), high), hn::Sub(offset, low));
            slopes[k] = slope;
        }
        if (positions) store<3>(points, &positions[i].x);
        if (tangents) {
            normalise(slopes);
            store<3>(slopes, &tangents[i].x);
        }
    }
}

void evaluate_orientation(TableView table, const Tick* ticks, std::size_t count,
                          glm::quat* orientations) {
    Located located;
    locate(table, ticks, count, located);
    for (std::size_t i = 0; i < count; i += group) {
        const Group u = spread(hn::Load(Floats(), &located.u[i]));
        Group turns;
        HWY_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            const TablePiece* const* pieces = &located.pieces[i + k];
            Vector offset = load_row(pieces, piece_degree);
            HWY_UNROLL(5)
            for (int power = piece_degree - 1; power >= 0; --power) {
                offset = hn::MulAdd(offset, u[k], load_row(pieces, power));
            }
            turns[k] = hn::Add(load_row(pieces, piece_degree + 1), offset);
        }
        normalise(turns);
        store<4>(turns, &orientations[i].x);
    }
}

/// Clamps to [0, most]; NaN gives 0.
HWY_INLINE hn::Vec<Doubles> clamped(hn::Vec<Doubles> x, double most) {
    const Doubles d;
    return hn::Min(hn::IfThenElseZero(hn::Gt(x, hn::Zero(d)), x), hn::Set(d, most));
}

void find_ticks(TickScale scale, const double* distances, std::size_t count, Tick* ticks) {
    const Doubles d;
    const hn::Repartition<Tick, Doubles> words;
    const double most = scale.wraps ? 1.0 : 1.0 - 0x1p-32;
    const auto ticks_from = [&](const double* first) HWY_ATTR {
        auto laps = hn::Mul(hn::LoadU(d, first), hn::Set(d, scale.laps_per_unit));
        if (scale.wraps) laps = hn::Sub(laps, hn::Floor(laps));
        // The last bit of 2^20 is worth one tick, so the sum's low word is the nearest tick.
        return hn::BitCast(words, hn::Add(clamped(laps, most), hn::Set(d, 0x1p20)));
    };
    const std::size_t lanes = hn::Lanes(d);
    for (std::size_t i = 0; i < count; i += 2 * lanes) {
        const auto both =
            hn::ConcatEven(words, ticks_from(distances + i + lanes), ticks_from(distances + i));
        hn::StoreU(both, words, ticks + i);
    }
}

void advance(double length, bool closed, double* distances, const float* speeds, std::size_t count,
             double seconds) {
    const Doubles d;
    const std::size_t lanes = hn::Lanes(d);
    for (std::size_t i = 0; i < count; i += lanes) {
        const auto speed = hn::PromoteTo(d, hn::LoadU(hn::Rebind<float, Doubles>(), speeds + i));
        const auto step = hn::Mul(speed, hn::Set(d, seconds));
        const auto is_finite =
            hn::Le(hn::Abs(step), hn::Set(d, std::numeric_limits<double>::max()));
        auto distance = hn::Add(hn::LoadU(d, distances + i), hn::IfThenElseZero(is_finite, step));
        if (closed) {
            const auto laps = hn::Floor(hn::Div(distance, hn::Set(d, length)));
            distance = hn::NegMulAdd(laps, hn::Set(d, length), distance);
        }
        hn::StoreU(clamped(distance, length), d, distances + i);
    }
}

const char* target_name() {
    return HWY_TARGET == HWY_NEON ? "NEON" : hwy::TargetName(HWY_TARGET);
}

const Kernel& kernel() {
    static constexpr Kernel simd{target_name, find_ticks, evaluate_shape, evaluate_orientation,
                                 advance};
    return simd;
}

#endif

}  // namespace engine_paths::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace engine_paths::detail {

HWY_EXPORT(kernel);

const Kernel& best_kernel() {
    return HWY_DYNAMIC_DISPATCH(kernel)();
}

}  // namespace engine_paths::detail
#endif

#endif  // ENGINE_PATHS_HIGHWAY
