// Two numbers that go through the same arithmetic side by side, in one SIMD register.
#pragma once

#include "numerics/vector.hpp"

namespace engine_paths::detail {

#if defined(__GNUC__)
using DoublePair = double __attribute__((vector_size(2 * sizeof(double))));

/// As std::max and std::min, for each lane.
inline DoublePair each_max(DoublePair a, DoublePair b) {
    return a < b ? b : a;
}

inline DoublePair each_min(DoublePair a, DoublePair b) {
    return b < a ? b : a;
}
#else
using DoublePair = dvec2;

inline DoublePair each_max(DoublePair a, DoublePair b) {
    return {std::max(a.x, b.x), std::max(a.y, b.y)};
}

inline DoublePair each_min(DoublePair a, DoublePair b) {
    return {std::min(a.x, b.x), std::min(a.y, b.y)};
}
#endif

inline DoublePair twice(double x) {
    return DoublePair{x, x};
}

/// Two vectors, by component.
struct VectorPair {
    DoublePair x;
    DoublePair y;
    DoublePair z;
};

inline VectorPair pair_of(const dvec3& a, const dvec3& b) {
    return {DoublePair{a.x, b.x}, DoublePair{a.y, b.y}, DoublePair{a.z, b.z}};
}

inline VectorPair twice(const dvec3& v) {
    return pair_of(v, v);
}

inline VectorPair operator+(const VectorPair& a, const VectorPair& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

inline VectorPair operator-(const VectorPair& a, const VectorPair& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

inline VectorPair operator*(DoublePair scale, const VectorPair& v) {
    return {scale * v.x, scale * v.y, scale * v.z};
}

inline DoublePair each_dot(const VectorPair& a, const VectorPair& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline VectorPair each_cross(const VectorPair& a, const VectorPair& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace engine_paths::detail
