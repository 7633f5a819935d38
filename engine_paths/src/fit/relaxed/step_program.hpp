// The convex problem of one step: a quadratic in the moves of the control points, under bounds that
// each involve at most four neighbours. Every linear system in it is therefore banded.
//
// It is solved by a primal-dual interior-point method, whose number of iterations hardly depends on
// how many bounds there are or which of them bind. A bound with a price may be broken at that price
// for each unit, so there is always an answer, even from a start that is outside the room.
//
// Mehrotra, "On the implementation of a primal-dual interior point method".
#pragma once

#include <tuple>

#include "numerics/banded_cholesky.hpp"
#include "numerics/block_tridiagonal.hpp"
#include "numerics/vector.hpp"

namespace engine_paths::detail::relaxed {

/// slack + slope · x - roundness / 2 * |Σ weights[j] x[j]|² >= 0, where x is the moves of `Count`
/// control points from `first` on. That is a half-space, or with roundness a ball.
template <std::size_t N, std::size_t Count>
struct StepBound {
    std::size_t first = 0;
    double slack = 0.0;
    Column<N * Count> slope{};
    Column<Count> weights{};
    double roundness = 0.0;
    double price = unlimited;
    /// The size of the changes in slack that a step can make, > 0. It only sets the start.
    double reach = 1.0;
};

template <std::size_t N>
class StepProgram {
public:
    static constexpr std::size_t width = 4 * N;

    /// Starts an empty problem, keeping the memory of the last. In a closed band the last three
    /// control points are the first three again.
    void reset(std::size_t controls, bool closed) {
        controls_ = controls;
        closed_ = closed;
        hessian_.assign(N * controls + width, {});
        gradient_.assign(N * controls + width, 0.0);
        for_each_list([](auto& rows) { rows.clear(); });
    }

    /// Adds weight / 2 * (residual + slope · x)² to the cost.
    void add_square(std::size_t first, double weight, const Column<width>& slope,
                    double residual = 0.0) {
        add_to_band(hessian_, first, weight, slope);
        if (residual != 0.0) add_gradient(first, weight * residual, slope);
    }
    void add_gradient(std::size_t first, double factor, const Column<width>& slope) {
        add_to_vector(gradient_, first, factor, slope);
    }
    template <std::size_t Count>
    void add_bound(const StepBound<N, Count>& bound) {
        std::get<std::vector<Row<Count>>>(rows_).push_back({bound});
    }

    /// Stops when the cost is within `tolerance`, or a small share of its fall, of the least.
    /// `first_gap` is a generous guess at that fall.
    void solve(double tolerance, double first_gap) {
        x_.assign(gradient_.size(), 0.0);
        std::size_t count = 0;
        for_each_list([&](auto& rows) { count += rows.size(); });
        for_each_row([&](auto& row) { start(row, first_gap / static_cast<double>(count)); });
        double infeasibility = 1.0;
        for (int iteration = 0;; ++iteration) {
            const Standing now = linearise();
            const bool done = now.gap < std::max(tolerance, accuracy * std::abs(now.fall)) &&
                              infeasibility < accuracy && now.excess < accuracy;
            if (done || iteration == most_iterations || !std::isfinite(now.gap)) return;
            factor();
            // Predict with no centring, and centre by as much as that step fell short.
            const Stride trial = find_direction(0.0, false);
            const double left = 1.0 - trial.share + square(trial.share) * trial.curve / now.gap;
            const double centring = std::clamp(left * left * left, 1e-3, 1.0);
            const double target = std::max(centring * now.gap, 0.1 * tolerance) / now.pairs;
            const double share = std::min(1.0, to_boundary * find_direction(target, true).longest);
            advance(share);
            infeasibility *= 1.0 - share;
        }
    }

    /// One control point's part of the fall in cost.
    double fall(std::size_t control) const {
        double sum = 0.0;
        for (std::size_t i = N * control; i < N * (control + 1); ++i) {
            sum -= 0.5 * x_[i] * (gradient_[i] + slope_[i]);
        }
        return sum;
    }
    dvec3 move(std::size_t control) const {
        return {x_[N * control], x_[N * control + 1], N == 3 ? x_[N * control + N - 1] : 0.0};
    }

private:
    /// Of the fall in cost, and of each bound's reach. The next step makes up the rest.
    static constexpr double accuracy = 0.01;
    static constexpr int most_iterations = 50;
    /// How much of the way to the nearest zero a step goes.
    static constexpr double to_boundary = 0.99;

    /// The bound's value plus `breach` is `spare`. `force` is the multiplier of spare >= 0, and
    /// price - force that of breach >= 0.
    template <std::size_t Count>
    struct Row {
        StepBound<N, Count> bound;
        double spare = 0.0;
        double breach = 0.0;
        double force = 0.0;
        // At the present x.
        Column<N * Count> normal{};
        double residual = 0.0;
        double stiffness = 0.0;
        double per_force = 0.0;
        double per_unpaid = 0.0;
        // The direction, and what it aims at.
        double spare_change = 0.0;
        double breach_change = 0.0;
        double force_change = 0.0;
        double spare_aim = 0.0;
        double breach_aim = 0.0;
        double pull = 0.0;

        bool elastic() const { return Count == 4 && bound.price < unlimited; }
    };

    struct Standing {
        double gap = 0.0;
        double pairs = 0.0;
        double fall = 0.0;
        /// The most by which a bound is broken beyond its breach, in reaches.
        double excess = 0.0;
    };

    struct Stride {
        double longest;
        double share;
        /// The gap's term in share².
        double curve;
    };

    template <class Visit>
    void for_each_list(const Visit& visit) {
        std::apply([&](auto&... lists) { (visit(lists), ...); }, rows_);
    }
    template <class Visit>
    void for_each_row(const Visit& visit) {
        for_each_list([&](auto& rows) {
            for (auto& row : rows) visit(row);
        });
    }

    template <std::size_t Size>
    static void add_to_band(UpperBand<width>& band, std::size_t first, double weight,
                            const Column<Size>& v) {
#pragma GCC unroll 12
        for (std::size_t i = 0; i < Size; ++i) {
            const double scaled = weight * v[i];
#pragma GCC unroll 12
            for (std::size_t j = i; j < Size; ++j) band[N * first + i][j - i] += scaled * v[j];
        }
    }
    template <std::size_t Size>
    static void add_to_vector(std::vector<double>& out, std::size_t first, double factor,
                              const Column<Size>& v) {
        double* const part = &out[N * first];
        for (std::size_t i = 0; i < Size; ++i) part[i] += factor * v[i];
    }
    template <std::size_t Size>
    static double product(const std::vector<double>& x, std::size_t first, const Column<Size>& v) {
        double sum = 0.0;
        for (std::size_t i = 0; i < Size; ++i) sum += x[N * first + i] * v[i];
        return sum;
    }
    template <std::size_t Count>
    static Column<N> blend(const std::vector<double>& x, const StepBound<N, Count>& bound) {
        Column<N> sum{};
        for (std::size_t j = 0; j < Count; ++j) {
            for (std::size_t c = 0; c < N; ++c) {
                sum[c] += bound.weights[j] * x[N * (bound.first + j) + c];
            }
        }
        return sum;
    }

    template <std::size_t Count>
    static void start(Row<Count>& row, double gap) {
        row.spare = std::max(row.bound.slack, 0.3 * row.bound.reach);
        row.force = std::min(gap / row.spare, 0.5 * row.bound.price);
        row.breach = row.elastic() ? gap / (row.bound.price - row.force) : 0.0;
        row.normal = row.bound.slope;
    }

    /// Sets the row's normal for the present x, adds its curvature to the matrix, and returns the
    /// bound's value.
    template <std::size_t Count>
    double evaluate(Row<Count>& row) {
        const StepBound<N, Count>& bound = row.bound;
        const double linear = bound.slack + product(x_, bound.first, bound.slope);
        if (bound.roundness == 0.0) return linear;
        const Column<N> y = blend(x_, bound);
        for (std::size_t j = 0; j < Count; ++j) {
            const double weight = bound.roundness * bound.weights[j];
            for (std::size_t c = 0; c < N; ++c) {
                row.normal[N * j + c] = bound.slope[N * j + c] - weight * y[c];
                for (std::size_t k = j; k < Count; ++k) {
                    matrix_[N * (bound.first + j) + c][N * (k - j)] +=
                        row.force * weight * bound.weights[k];
                }
            }
        }
        return linear - 0.5 * bound.roundness * dot(y, y);
    }

    Standing linearise() {
        Standing now;
        matrix_ = hessian_;
        slope_ = gradient_;
        add_band_product(hessian_, std::span<const double>(x_), std::span(slope_));
        for (std::size_t j = 0; j < controls_; ++j) now.fall += fall(j);
        for_each_row([&](auto& row) {
            const double value = evaluate(row);
            const double unpaid = row.elastic() ? row.bound.price - row.force : 0.0;
            row.residual = value + row.breach - row.spare;
            row.per_force = 1.0 / row.force;
            row.per_unpaid = row.elastic() ? 1.0 / unpaid : 0.0;
            row.stiffness = 1.0 / (row.spare * row.per_force + row.breach * row.per_unpaid);
            add_to_band(matrix_, row.bound.first, row.stiffness, row.normal);
            now.gap += row.spare * row.force + row.breach * unpaid;
            now.pairs += row.elastic() ? 2.0 : 1.0;
            if (-(value + row.breach) > now.excess * row.bound.reach) {
                now.excess = -(value + row.breach) / row.bound.reach;
            }
        });
        return now;
    }

    /// Newton's direction towards every product being `target`. A correction also allows for the
    /// second-order terms of the direction before it.
    Stride find_direction(double target, bool correct) {
        change_.resize(slope_.size());
        for (std::size_t i = 0; i < slope_.size(); ++i) change_[i] = -slope_[i];
        for_each_row([&](auto& row) {
            const double last = correct ? row.force_change : 0.0;
            row.spare_aim = (target - row.spare_change * last) * row.per_force - row.spare;
            row.breach_aim = (target + row.breach_change * last) * row.per_unpaid - row.breach;
            row.pull = row.spare_aim - row.breach_aim - row.residual;
            add_to_vector(change_, row.bound.first, row.force + row.stiffness * row.pull,
                          row.normal);
        });
        back_substitute();
        double fastest = 0.0;
        double curve = 0.0;
        for_each_row([&](auto& row) {
            const double change =
                row.stiffness * (row.pull - product(change_, row.bound.first, row.normal));
            row.force_change = change;
            row.spare_change = row.spare_aim - row.spare * row.per_force * change;
            row.breach_change = row.breach_aim + row.breach * row.per_unpaid * change;
            curve += (row.spare_change - row.breach_change) * change;
            fastest = std::max({fastest, -change * row.per_force, change * row.per_unpaid});
            if (-row.spare_change > fastest * row.spare) fastest = -row.spare_change / row.spare;
            if (-row.breach_change > fastest * row.breach) {
                fastest = -row.breach_change / row.breach;
            }
        });
        const double longest = 1.0 / std::max(fastest, 0.5);
        return {longest, std::min(longest, 1.0), curve};
    }

    void advance(double share) {
        for (std::size_t i = 0; i < x_.size(); ++i) x_[i] += share * change_[i];
        for_each_row([share](auto& row) {
            row.spare += share * row.spare_change;
            row.breach += share * row.breach_change;
            row.force += share * row.force_change;
        });
    }

    /// A loop's unknowns are taken from its two ends in turn, which makes its matrix a plain band
    /// of twice the width.
    std::size_t folded_index(std::size_t unknown) const {
        const std::size_t count = controls_ - 3;
        std::size_t control = unknown / N;
        if (control >= count) control -= count;
        return N * (2 * control < count ? 2 * control : 2 * (count - control) - 1) + unknown % N;
    }

    void factor() {
        if (!closed_) return factor_band(matrix_);
        folded_.assign(N * (controls_ - 3) + folded_width, {});
        for (std::size_t i = 0; i < N * controls_; ++i) {
            const std::size_t row = folded_index(i);
            for (std::size_t k = 0; k < width - i % N && i + k < N * controls_; ++k) {
                const std::size_t column = folded_index(i + k);
                folded_[std::min(row, column)][std::max(row, column) - std::min(row, column)] +=
                    matrix_[i][k];
            }
        }
        factor_band(folded_);
    }

    void back_substitute() {
        if (!closed_) return solve_factored_band(matrix_, std::span(change_));
        folded_change_.assign(folded_.size(), 0.0);
        for (std::size_t i = 0; i < N * controls_; ++i) {
            folded_change_[folded_index(i)] += change_[i];
        }
        solve_factored_band(folded_, std::span(folded_change_));
        for (std::size_t i = 0; i < N * controls_; ++i) {
            change_[i] = folded_change_[folded_index(i)];
        }
    }

    static constexpr std::size_t folded_width = 7 * N;

    std::size_t controls_ = 0;
    bool closed_ = false;
    UpperBand<width> hessian_;
    std::vector<double> gradient_;
    std::tuple<std::vector<Row<1>>, std::vector<Row<2>>, std::vector<Row<4>>> rows_;

    std::vector<double> x_;
    std::vector<double> slope_;
    std::vector<double> change_;
    UpperBand<width> matrix_;
    UpperBand<folded_width> folded_;
    std::vector<double> folded_change_;
};

}  // namespace engine_paths::detail::relaxed
