// General banded systems, by Gaussian elimination with row exchanges, in linear time.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {

/// A square system with entries only where |row - column| <= Reach.
template <std::size_t Reach>
class BandedSystem {
public:
    explicit BandedSystem(std::size_t size) : rows_(size), values_(size) {}

    double& at(std::size_t row, std::size_t column) {
        ENGINE_PATHS_ASSERT(column + Reach >= row && column <= row + 2 * Reach,
                            "an entry lies in the band");
        return rows_[row][column + Reach - row];
    }
    /// The right-hand side and, after solve(), the solution.
    double& value(std::size_t row) { return values_[row]; }

    /// Spoils the matrix. False if it is singular.
    [[nodiscard]] bool solve() {
        const std::size_t size = rows_.size();
        for (std::size_t p = 0; p < size; ++p) {
            const std::size_t row_end = std::min(p + Reach + 1, size);
            const std::size_t column_end = std::min(p + 2 * Reach + 1, size);
            std::size_t best = p;
            for (std::size_t r = p + 1; r < row_end; ++r) {
                if (std::abs(at(r, p)) > std::abs(at(best, p))) best = r;
            }
            if (!(std::abs(at(best, p)) > 0.0)) return false;
            for (std::size_t c = p; c < column_end; ++c) std::swap(at(p, c), at(best, c));
            std::swap(values_[p], values_[best]);
            for (std::size_t r = p + 1; r < row_end; ++r) {
                const double factor = at(r, p) / at(p, p);
                for (std::size_t c = p + 1; c < column_end; ++c) at(r, c) -= factor * at(p, c);
                values_[r] -= factor * values_[p];
            }
        }
        for (std::size_t r = size; r-- > 0;) {
            for (std::size_t c = r + 1; c < std::min(r + 2 * Reach + 1, size); ++c) {
                values_[r] -= at(r, c) * values_[c];
            }
            values_[r] /= at(r, r);
        }
        return true;
    }

private:
    /// Row exchanges widen the upper band by Reach.
    std::vector<std::array<double, 3 * Reach + 1>> rows_;
    std::vector<double> values_;
};

}  // namespace engine_paths::detail
