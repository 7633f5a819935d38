// Tridiagonal systems, plain and cyclic, in linear time. There is no pivoting: they should be
// diagonally dominant or positive definite. A singular one gives values that are not finite.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {

/// below * x[i-1] + diagonal * x[i] + above * x[i+1] = value. `Value` is double or a vector.
template <class Value>
struct TridiagonalRow {
    double below = 0.0;
    double diagonal = 1.0;
    double above = 0.0;
    Value value{};
};

/// Leaves x[i] in rows[i].value and spoils the rest. Indices wrap round, so a plain system is one
/// whose first `below` and last `above` are zero.
template <class Value>
void solve_tridiagonal(std::span<TridiagonalRow<Value>> rows) {
    ENGINE_PATHS_ASSERT(!rows.empty(), "a system has a row");
    const std::size_t last = rows.size() - 1;
    if (last == 0) {
        rows[0].value /= rows[0].below + rows[0].diagonal + rows[0].above;
        return;
    }
    // Afterwards row i reads x[i] + above * x[i+1] + below * x[last] = value.
    const auto without_denormals = [](double x) { return std::abs(x) < 1e-100 ? 0.0 : x; };
    double above = 0.0;
    double border = -1.0;
    Value value{};
    for (std::size_t i = 0; i < last; ++i) {
        TridiagonalRow<Value>& row = rows[i];
        const double inverse = 1.0 / (row.diagonal - row.below * above);
        row.value = value = (row.value - row.below * value) * inverse;
        row.above = above = row.above * inverse;
        row.below = border = without_denormals(-row.below * border * inverse);
    }
    // Afterwards row i reads x[i] + below * x[last] = value.
    border = -1.0;
    value = Value{};
    for (std::size_t i = last; i-- > 0;) {
        TridiagonalRow<Value>& row = rows[i];
        row.value = value = row.value - row.above * value;
        row.below = border = without_denormals(row.below - row.above * border);
    }
    TridiagonalRow<Value>& end = rows[last];
    end.value = (end.value - end.below * rows[last - 1].value - end.above * rows[0].value) /
                (end.diagonal - end.below * rows[last - 1].below - end.above * rows[0].below);
    for (std::size_t i = 0; i < last; ++i) rows[i].value -= rows[i].below * end.value;
}

}  // namespace engine_paths::detail
