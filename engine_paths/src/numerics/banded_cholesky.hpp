// Symmetric positive definite banded systems, factored once and solved many times.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace engine_paths::detail {

/// Row i holds columns i to i + Width - 1. `Width` spare rows of zeros follow the matrix, and as
/// many spare zeros follow each vector, so that no loop needs a test for the end.
template <std::size_t Width>
using UpperBand = std::vector<std::array<double, Width>>;

/// L D Lᵀ in place, with 1 / D on the diagonal. An unknown whose pivot is lost in rounding is held
/// at zero, which is what an interior-point method wants near its answer.
template <std::size_t Width>
void factor_band(UpperBand<Width>& rows) {
    for (std::size_t i = 0; i + Width < rows.size(); ++i) {
        const std::array<double, Width> row = rows[i];
        const double inverse = row[0] > 0.0 ? 1.0 / row[0] : 0.0;
        rows[i][0] = inverse;
#pragma GCC unroll 24
        for (std::size_t k = 1; k < Width; ++k) {
            double factor = row[k] * inverse;
            // Fill that decays along a folded loop would otherwise crawl through denormals.
            if (Width > 12 && std::abs(factor) < 1e-40) factor = 0.0;
            rows[i][k] = factor;
#pragma GCC unroll 24
            for (std::size_t j = k; j < Width; ++j) rows[i + k][j - k] -= factor * row[j];
        }
    }
}

template <std::size_t Width>
void solve_factored_band(const UpperBand<Width>& rows, std::span<double> values) {
    const std::size_t size = rows.size() - Width;
    for (std::size_t i = 0; i < size; ++i) {
        const double value = values[i];
        for (std::size_t k = 1; k < Width; ++k) values[i + k] -= rows[i][k] * value;
    }
    for (std::size_t i = size; i-- > 0;) {
        double sum = values[i] * rows[i][0];
        for (std::size_t k = Width - 1; k > 0; --k) sum -= rows[i][k] * values[i + k];
        values[i] = sum;
    }
}

/// out += matrix * x, for a matrix that has not been factored.
template <std::size_t Width>
void add_band_product(const UpperBand<Width>& rows, std::span<const double> x,
                      std::span<double> out) {
    for (std::size_t i = 0; i + Width < rows.size(); ++i) {
        double sum = rows[i][0] * x[i];
        for (std::size_t k = 1; k < Width; ++k) {
            sum += rows[i][k] * x[i + k];
            out[i + k] += rows[i][k] * x[i];
        }
        out[i] += sum;
    }
}

}  // namespace engine_paths::detail
