// Symmetric positive definite systems with small blocks on three diagonals, plain or cyclic.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {

template <std::size_t Size>
using Column = std::array<double, Size>;
/// Indexed [row][column].
template <std::size_t Size>
using Block = std::array<Column<Size>, Size>;

template <std::size_t Size>
inline double dot(const Column<Size>& a, const Column<Size>& b) {
    double sum = a[0] * b[0];
    for (std::size_t i = 1; i < Size; ++i) sum += a[i] * b[i];
    return sum;
}

/// target += factor * source.
template <std::size_t Size>
inline void add_scaled(Column<Size>& target, double factor, const Column<Size>& source) {
    for (std::size_t i = 0; i < Size; ++i) target[i] += factor * source[i];
}

/// target += factor * a * transpose(b).
template <std::size_t Size>
inline void add_outer(Block<Size>& target, double factor, const Column<Size>& a,
                      const Column<Size>& b) {
    for (std::size_t i = 0; i < Size; ++i) add_scaled(target[i], factor * a[i], b);
}

template <std::size_t Size>
struct BlockRow {
    Block<Size> diagonal{};
    /// Multiplies the next unknown; in a cyclic system's last row, the first.
    Block<Size> above{};
    Column<Size> value{};
    /// Work space: multiplies a cyclic system's last unknown.
    Block<Size> border{};
};

namespace block_elimination {

/// Gaussian elimination inside one block row, which leaves its diagonal upper triangular with
/// the pivots' reciprocals on it. False if a pivot is not positive.
template <std::size_t Size>
inline bool triangulate(BlockRow<Size>& row, bool has_border) {
    for (std::size_t i = 0; i < Size; ++i) {
        if (!(row.diagonal[i][i] > 0.0)) return false;
        const double inverse = row.diagonal[i][i] = 1.0 / row.diagonal[i][i];
        for (std::size_t k = i + 1; k < Size; ++k) {
            const double factor = -row.diagonal[i][k] * inverse;
            for (std::size_t j = k; j < Size; ++j)
                row.diagonal[k][j] += factor * row.diagonal[i][j];
            add_scaled(row.above[k], factor, row.above[i]);
            if (has_border) add_scaled(row.border[k], factor, row.border[i]);
            row.value[k] += factor * row.value[i];
        }
    }
    return true;
}

template <std::size_t Size>
inline bool is_negligible(const BlockRow<Size>& row, const BlockRow<Size>& last) {
    double size = 0.0;
    for (std::size_t i = 0; i < Size; ++i) {
        for (std::size_t j = 0; j < Size; ++j) {
            size += row.border[i][j] * row.border[i][j] * row.diagonal[i][i] / last.diagonal[j][j];
        }
    }
    return std::abs(size) < 1e-36;
}

}  // namespace block_elimination

/// Leaves the solution in each row's `value` and spoils the rest. A cyclic system needs two rows
/// or more. False if the matrix is not positive definite.
template <std::size_t Size>
bool solve_block_tridiagonal(std::span<BlockRow<Size>> rows, bool cyclic) {
    using namespace block_elimination;
    ENGINE_PATHS_ASSERT(rows.size() >= (cyclic ? 2U : 1U),
                        "a system has a row, and a cyclic one two");
    BlockRow<Size>& last = rows.back();
    // The fill from the corner decays along the rows, and is dropped once it is lost in rounding.
    std::size_t bordered = cyclic ? rows.size() - 1 : 0;
    for (std::size_t i = 0; cyclic && i < Size; ++i) {
        for (std::size_t j = 0; j < Size; ++j) rows[0].border[i][j] = last.above[j][i];
    }
    for (std::size_t r = 0; r + 1 < rows.size(); ++r) {
        BlockRow<Size>& row = rows[r];
        BlockRow<Size>& next = rows[r + 1];
        if (r < bordered && &next == &last) {
            for (std::size_t i = 0; i < Size; ++i) add_scaled(row.above[i], 1.0, row.border[i]);
            bordered = r;
        }
        if (!triangulate(row, r < bordered)) return false;
        if (r < bordered && is_negligible(row, last)) bordered = r;
        for (std::size_t i = 0; i < Size; ++i) {
            const double factor = -row.diagonal[i][i];
            add_outer(next.diagonal, factor, row.above[i], row.above[i]);
            add_scaled(next.value, factor * row.value[i], row.above[i]);
            if (r >= bordered) continue;
            add_outer(next.border, factor, row.above[i], row.border[i]);
            add_outer(last.diagonal, factor, row.border[i], row.border[i]);
            add_scaled(last.value, factor * row.value[i], row.border[i]);
        }
    }
    if (!triangulate(last, false)) return false;
    for (std::size_t r = rows.size(); r-- > 0;) {
        BlockRow<Size>& row = rows[r];
        for (std::size_t i = Size; i-- > 0;) {
            double sum = row.value[i];
            if (&row != &last) sum -= dot(row.above[i], rows[r + 1].value);
            if (r < bordered) sum -= dot(row.border[i], last.value);
            for (std::size_t j = i + 1; j < Size; ++j) sum -= row.diagonal[i][j] * row.value[j];
            row.value[i] = sum * row.diagonal[i][i];
        }
    }
    return true;
}

}  // namespace engine_paths::detail
