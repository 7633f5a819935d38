// Eight floats that are worked on together, for the nodes of a tree.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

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

/// larger(x, 0) in a form that compilers do not turn into a branch.
inline float positive_part(float x) {
    return 0.5F * (x + std::abs(x));
}

/// Gives out eight bounds from the least up, with no branch to mispredict. Each comes as a key,
/// which has its lane's number in its last bits, so that a minimum says whose it is.
class LaneQueue {
public:
    /// No bound may be negative.
    explicit LaneQueue(const Lanes& bounds);

    static std::size_t lane_of(float key) { return std::bit_cast<std::uint32_t>(key) & 7U; }

    float least() const;
    /// Beyond any limit, once every lane has had its turn.
    float least_above(float key) const;

private:
    /// Games often flush denormals to zero, which would lose the number.
    static constexpr float least_key = 1e-30F;
    static constexpr float no_key = 1e38F;

#if defined(__GNUC__)
    // Left to themselves, compilers make a branch of each lane.
    using Quad = float __attribute__((vector_size(16)));
    using QuadBits = std::uint32_t __attribute__((vector_size(16)));

    static Quad lesser(Quad a, Quad b) { return a < b ? a : b; }
    static float least_of(Quad low, Quad high) {
        const Quad four = lesser(low, high);
        const Quad two = lesser(four, Quad{four[2], four[3], four[0], four[1]});
        return lesser(two, Quad{two[1], two[0], two[3], two[2]})[0];
    }

    std::array<Quad, 2> keys_;
#else
    Lanes keys_;
#endif
};

#if defined(__GNUC__)

inline LaneQueue::LaneQueue(const Lanes& bounds) : keys_(std::bit_cast<std::array<Quad, 2>>(bounds)) {
    const auto numbered = [](Quad quad, QuadBits numbers) {
        return std::bit_cast<Quad>((std::bit_cast<QuadBits>(quad + least_key) & ~7U) | numbers);
    };
    keys_ = {numbered(keys_[0], QuadBits{0, 1, 2, 3}), numbered(keys_[1], QuadBits{4, 5, 6, 7})};
}

inline float LaneQueue::least() const {
    return least_of(keys_[0], keys_[1]);
}

inline float LaneQueue::least_above(float key) const {
    const Quad none = Quad{} + no_key;
    return least_of(keys_[0] > key ? keys_[0] : none, keys_[1] > key ? keys_[1] : none);
}

#else

inline LaneQueue::LaneQueue(const Lanes& bounds) {
    for (std::uint32_t i = 0; i < tree_width; ++i) {
        const auto bits = std::bit_cast<std::uint32_t>(bounds[i] + least_key);
        keys_[i] = std::bit_cast<float>((bits & ~7U) | i);
    }
}

inline float LaneQueue::least() const {
    return least_above(0.0F);
}

inline float LaneQueue::least_above(float key) const {
    float least = no_key;
    for (const float other : keys_) least = smaller(other > key ? other : no_key, least);
    return least;
}

#endif

}  // namespace engine_paths::detail
