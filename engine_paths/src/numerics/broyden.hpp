// A few equations in as many unknowns, with no derivatives.
//
// Broyden, "A class of methods for solving nonlinear simultaneous equations": Newton's method with
// an estimate of the inverse Jacobian, which each step corrects by what it saw. The estimate starts
// as the identity, so scale the problem until each residual follows its own unknown.
#pragma once

#include <algorithm>

#include "numerics/block_tridiagonal.hpp"

namespace engine_paths::detail {

struct BroydenLimits {
    /// On the length of one step. It is halved after a step that does harm, and recovers.
    double longest_step;
    int most_steps;
};

/// Moves `x` to a root, which is then the last point that `residual` was given. A residual that is
/// NaN marks a point to keep away from.
template <std::size_t Size, class Residual>
[[nodiscard]] bool solve_broyden(Column<Size>& x, const Column<Size>& tolerances,
                                 const BroydenLimits& limits, const Residual& residual) {
    Block<Size> inverse{};
    for (std::size_t i = 0; i < Size; ++i) inverse[i][i] = 1.0;
    const auto times_inverse = [&inverse](const Column<Size>& v) {
        Column<Size> product;
        for (std::size_t i = 0; i < Size; ++i) product[i] = dot(inverse[i], v);
        return product;
    };

    const auto is_root = [&tolerances](const Column<Size>& error) {
        bool is_within = true;
        for (std::size_t i = 0; i < Size; ++i) is_within &= std::abs(error[i]) <= tolerances[i];
        return is_within;
    };
    Column<Size> error = residual(x);
    if (is_root(error)) return true;
    double longest = limits.longest_step;
    for (int count = 0; count < limits.most_steps; ++count) {
        const Column<Size> newton = times_inverse(error);
        const double size2 = dot(newton, newton);
        if (!std::isfinite(size2)) return false;
        Column<Size> step{};
        add_scaled(step, size2 > longest * longest ? -longest / std::sqrt(size2) : -1.0, newton);
        Column<Size> next = x;
        add_scaled(next, 1.0, step);
        const Column<Size> next_error = residual(next);
        if (is_root(next_error)) {
            x = next;
            return true;
        }

        // The least change to the Jacobian that explains this step, applied to its inverse.
        Column<Size> miss = times_inverse(next_error);
        add_scaled(miss, -1.0, newton);
        const double agreement = dot(step, miss);
        if (std::isnormal(agreement)) {
            Column<Size> row{};
            for (std::size_t i = 0; i < Size; ++i) add_scaled(row, step[i], inverse[i]);
            add_scaled(miss, -1.0, step);
            add_outer(inverse, -1.0 / agreement, miss, row);
        }
        if (dot(next_error, next_error) < dot(error, error)) {
            x = next;
            error = next_error;
            longest = std::min(4.0 * longest, limits.longest_step);
        } else {
            longest = 0.5 * std::sqrt(dot(step, step));
        }
    }
    return false;
}

}  // namespace engine_paths::detail
