// Eight floats that are worked on together, for the nodes of a tree.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace engine_paths::detail {

inline constexpr std::size_t tree_width = 8;
using Lanes = std::array<float, tree_width>;

/// Unlike std::max and std::min, these return values, which lets loops over Lanes vectorise.
inline float larger(float a, float b) {
    return a > b ? a : b;
}

inline float smaller(float a, float b) {
    return a < b ? a : b;
}

// Left to themselves, compilers make a branch of each lane's choices. So Lanes are worked on in
// parts, which are vectors where the compiler has them.
#if defined(__GNUC__)
using LanePart = float __attribute__((vector_size(16)));
#else
using LanePart = float;
#endif

using LaneParts = std::array<LanePart, sizeof(Lanes) / sizeof(LanePart)>;

inline LanePart part_of(const Lanes& lanes, std::size_t part) {
    LanePart values;
    std::memcpy(&values, &lanes[part * sizeof(LanePart) / sizeof(float)], sizeof(values));
    return values;
}

inline LanePart lesser(LanePart a, LanePart b) {
    return a < b ? a : b;
}

inline LanePart positive_part(LanePart x) {
    return x > LanePart{} ? x : LanePart{};
}

inline LanePart roots_of(LanePart x) {
#if defined(__SSE__) && defined(__GNUC__)
    return __builtin_ia32_sqrtps(x);
#elif defined(__GNUC__)
    return LanePart{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])};
#else
    return std::sqrt(x);
#endif
}

/// Gives out the bounds of one node, or of two, from the least up, with no branch to mispredict.
/// Each comes as a key with its lane's number in the last bits, so that a minimum says whose it is.
template <std::size_t nodes>
class LaneQueue {
public:
    static constexpr std::uint32_t width = nodes * tree_width;

    /// No bound may be negative.
    explicit LaneQueue(const std::array<Lanes, nodes>& bounds)
        : keys_(std::bit_cast<Keys>(bounds)) {
        for (std::uint32_t i = 0; i < keys_.size(); ++i) {
            // Games often flush denormals to zero, which would lose the number.
            const auto bits = std::bit_cast<PartBits>(keys_[i] + 1e-30F);
            keys_[i] = std::bit_cast<Part>((bits & ~(width - 1)) | numbers_of(i));
        }
    }

    static std::size_t lane_of(float key) { return std::bit_cast<std::uint32_t>(key) % width; }

    float least() const { return least_of(keys_); }

    /// Beyond any limit, once every lane has had its turn.
    float least_above(float key) const {
        Keys rest;
        for (std::size_t i = 0; i < rest.size(); ++i)
            rest[i] = keys_[i] > key ? keys_[i] : Part{} + 1e38F;
        return least_of(rest);
    }

private:
    using Part = LanePart;
#if defined(__GNUC__)
    using PartBits = std::uint32_t __attribute__((vector_size(16)));

    static PartBits numbers_of(std::uint32_t part) { return PartBits{0, 1, 2, 3} + 4 * part; }
    static float least_in(Part four) {
        const Part two = lesser(four, Part{four[2], four[3], four[0], four[1]});
        return lesser(two, Part{two[1], two[0], two[3], two[2]})[0];
    }
#else
    using PartBits = std::uint32_t;

    static PartBits numbers_of(std::uint32_t part) { return part; }
    static float least_in(Part one) { return one; }
#endif
    using Keys = std::array<Part, width * sizeof(float) / sizeof(Part)>;

    static float least_of(const Keys& keys) {
        Part least = lesser(keys[0], keys[1]);
        for (std::size_t i = 2; i < keys.size(); i += 2)
            least = lesser(least, lesser(keys[i], keys[i + 1]));
        return least_in(least);
    }

    Keys keys_;
};

}  // namespace engine_paths::detail
