// One damped step of Newton's method on the rod's energy. Each leg's own unknowns (edges, force,
// length) are eliminated, which leaves a block tridiagonal system in the joints. The signs of the
// pivots show whether the step heads for a minimum; where it would not, the edges are damped until
// it does. Damping acts as a tension, in units of 1 / length².
#pragma once

#include "engine_paths/assert.hpp"
#include "fit/rod/rod_energy.hpp"
#include "numerics/block_tridiagonal.hpp"

namespace engine_paths::detail {

/// Damping that would steady any finite rod. One that needs more has overflowed.
inline constexpr double hopeless_damping = 1e30;

struct RodStepSize {
    /// The most that any tangent turns.
    double radians = 0.0;
    /// Beside the angles that the leg already makes with its chord.
    double relative = 0.0;
};

/// N is the number of directions across the rod: 1 in a plane, 2 in space.
template <std::size_t N>
class RodStep {
public:
    explicit RodStep(Rod& rod)
        : rod_(rod),
          trial_(rod),
          legs_(rod.legs.size()),
          joint_bases_(rod.joints.size()),
          joints_(rod.joints.size()) {
        std::size_t count = 0;
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            ENGINE_PATHS_ASSERT(!rod.legs[i].edges.empty(), "a rod is seeded before it is moved");
            legs_[i].first_edge = count;
            count += rod.legs[i].edges.size();
        }
        edges_.resize(count);
    }

    /// Solves for the joints' step. False if more damping is needed.
    bool find_step(double damping) {
        for (std::size_t j = 0; j < joints_.size(); ++j) {
            joint_bases_[j] = basis_of(rod_.joints[j].tangent);
            joints_[j] = {};
        }
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            for (double own = damping; assemble(i, own), !eliminate(i);) {
                own = std::max(leg_damping_growth * own, least_leg_damping);
                if (own > hopeless_damping) return false;
            }
            add_to_joints(i);
        }
        for (std::size_t j = 0; j < joints_.size(); ++j) {
            if (!rod_.joints[j].fixed) continue;
            joints_[j] = {};
            for (std::size_t c = 0; c < N; ++c) joints_[j].diagonal[c][c] = 1.0;
        }
        return solve_block_tridiagonal(std::span(joints_), rod_.cyclic());
    }

    /// Works back from the joints' step to each leg's, and takes the new forces.
    RodStepSize complete_step() {
        RodStepSize size;
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            RodLeg& leg = rod_.legs[i];
            LegSystem& system = legs_[i];
            Column<slots> known{};
            std::copy_n(joints_[i].value.begin(), N, &known[start_slot]);
            std::copy_n(joints_[rod_.after(i)].value.begin(), N, &known[end_slot]);
            known[value_slot] = -1.0;
            for (std::size_t p = length_slot + 1; p-- > 0;) {
                double sum = 0.0;
                for (std::size_t c = p + 1; c < slots; ++c) sum -= system.border[p][c] * known[c];
                known[p] = sum * system.border[p][p];
            }
            leg.force = dvec3(0.0);
            for (std::size_t d = 0; d <= N; ++d) leg.force += known[d] * system.axes[d];
            trial_.legs[i].force = leg.force;
            system.growth = known[length_slot];

            double largest2 = std::max(square(radians_per_growth * system.growth),
                                       dot(joints_[i].value, joints_[i].value));
            double mean2 = square(system.growth);
            Column<N> next{};
            for (std::size_t k = leg.edges.size(); k-- > 0;) {
                Rows& rows = edges_[system.first_edge + k];
                for (std::size_t c = N; c-- > 0;) {
                    double sum = -dot(rows.border[c], known) - dot(rows.above[c], next);
                    for (std::size_t d = c + 1; d < N; ++d)
                        sum -= rows.diagonal[c][d] * rows.step[d];
                    rows.step[c] = sum * rows.diagonal[c][c];
                }
                next = rows.step;
                largest2 = std::max(largest2, dot(next, next));
                mean2 += leg.edges[k].share * dot(next, next);
            }
            size.radians = std::max(size.radians, largest2);
            const double bent2 = leg.length_fixed ? 2.0 * leg.slack() : free_leg_bend2;
            size.relative = std::max(size.relative, mean2 / bent2);
        }
        return {std::sqrt(size.radians), std::sqrt(size.relative)};
    }

    /// Keeps the step, and updates `current`, if it lowers the energy.
    bool try_step(double share, double& current) {
        for (std::size_t j = 0; j < joints_.size(); ++j) {
            if (rod_.joints[j].fixed) continue;
            trial_.joints[j].tangent =
                turned(rod_.joints[j].tangent, joint_bases_[j], joints_[j].value, share);
        }
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            const RodLeg& leg = rod_.legs[i];
            RodLeg& moved = trial_.legs[i];
            double reach = 0.0;
            for (std::size_t k = 0; k < leg.edges.size(); ++k) {
                const Rows& rows = edges_[legs_[i].first_edge + k];
                moved.edges[k].tangent = turned(leg.edges[k].tangent, rows.basis, rows.step, share);
                reach += leg.edges[k].share * glm::dot(moved.edges[k].tangent, legs_[i].axes[0]);
            }
            moved.length = leg.length * (1.0 + share * legs_[i].growth);
            // A nearly straight leg that may grow takes the length that its new tangents call for.
            if (!leg.length_fixed && leg.slack() < nearly_straight_slack && reach > least_reach) {
                moved.length = glm::length(leg.chord) / std::min(reach, most_reach);
            }
            if (!moved.reach_knot()) return false;
        }
        const double lower = rod_energy(trial_);
        if (!(lower < current)) return false;
        current = lower;
        std::swap(rod_, trial_);
        return true;
    }

private:
    using Basis = std::array<dvec3, N>;

    /// A leg that is unstable by itself is damped alone, so that it does not slow the others. It
    /// starts at about half the load that buckles a leg, and grows by this factor: faster takes
    /// fewer solves, but overshoots to a shorter step.
    static constexpr double least_leg_damping = 8.0;
    static constexpr double leg_damping_growth = 4.0;
    /// The radians that a step counts as, for each share by which it changes a length.
    static constexpr double radians_per_growth = 3.0;
    /// Stands in for the mean squared angle to the chord, on a leg whose length is free.
    static constexpr double free_leg_bend2 = 0.01;
    /// A length is found from its tangents only while they cover this share of it along the chord,
    /// and it stays a little over the chord.
    static constexpr double least_reach = 0.5;
    static constexpr double most_reach = 1.0 - 1e-13;

    // The unknowns that every edge of a leg may touch, and the right-hand side as one more.
    static constexpr std::size_t length_slot = N + 1;  // The force comes before it.
    static constexpr std::size_t start_slot = N + 2;
    static constexpr std::size_t end_slot = start_slot + N;
    static constexpr std::size_t value_slot = end_slot + N;
    static constexpr std::size_t slots = value_slot + 1;

    /// The N equations of an edge or a joint.
    struct Rows {
        Basis basis;
        Block<N> diagonal;
        /// Multiplies the next edge.
        Block<N> above;
        std::array<Column<slots>, N> border;
        Column<N> step;
    };

    struct LegSystem {
        std::size_t first_edge;
        std::array<dvec3, N + 1> axes;
        Block<slots> border;
        double growth;
    };

    Basis basis_of(const dvec3& tangent) const {
        if constexpr (N == 1) {
            return {glm::cross(*rod_.plane_normal, tangent)};
        } else {
            const dvec3 normal = any_perpendicular(tangent);
            return {normal, glm::cross(tangent, normal)};
        }
    }

    static Column<N> components(const Basis& basis, const dvec3& v) {
        Column<N> result;
        for (std::size_t c = 0; c < N; ++c) result[c] = glm::dot(basis[c], v);
        return result;
    }

    static dvec3 turned(const dvec3& tangent, const Basis& basis, const Column<N>& step,
                        double share) {
        dvec3 sum = tangent;
        for (std::size_t c = 0; c < N; ++c) sum += (share * step[c]) * basis[c];
        return glm::normalize(sum);
    }

    void add_vertex(const RodLeg& leg, const RodVertex& vertex, Rows& from, Rows& to,
                    Block<slots>& border) const {
        const VertexEnergy e = vertex_energy(rod_, leg, vertex);
        const double stiffness = 2.0 * e.by_q * glm::dot(vertex.before, vertex.after);
        const Column<N> from_slope = components(from.basis, -2.0 * vertex.after);
        const Column<N> to_slope = components(to.basis, -2.0 * vertex.before);
        const double by_q_length = leg.length_fixed ? 0.0 : e.by_q_length;
        const auto add_own = [&](Rows& rows, const Column<N>& slope) {
            add_outer(rows.diagonal, e.by_qq, slope, slope);
            for (std::size_t c = 0; c < N; ++c) {
                rows.diagonal[c][c] += stiffness;
                rows.border[c][length_slot] += by_q_length * slope[c];
                rows.border[c][value_slot] -= e.by_q * slope[c];
            }
        };
        add_own(from, from_slope);
        add_own(to, to_slope);
        for (std::size_t c = 0; c < N; ++c) {
            from.above[c] = components(to.basis, (-2.0 * e.by_q) * from.basis[c]);
        }
        add_outer(from.above, e.by_qq, from_slope, to_slope);
        border[length_slot][length_slot] += e.by_lengths;
        border[length_slot][value_slot] -= e.by_length;
    }

    /// Only the upper triangle of a leg's border is kept right.
    void assemble(std::size_t index, double damping) {
        const RodLeg& leg = rod_.legs[index];
        LegSystem& system = legs_[index];
        const std::span edges = std::span(edges_).subspan(system.first_edge, leg.edges.size());
        Block<slots>& border = system.border = {};
        // Forces are along and across the chord, which keeps a nearly straight leg's equations
        // apart.
        system.axes[0] = leg.chord != dvec3(0.0) ? glm::normalize(leg.chord) : leg.edges[0].tangent;
        const Basis across = basis_of(system.axes[0]);
        std::copy(across.begin(), across.end(), system.axes.begin() + 1);

        Rows start{joint_bases_[index]};
        Rows end{joint_bases_[rod_.after(index)]};
        double reached = 0.0;
        for (std::size_t k = 0; k < edges.size(); ++k) {
            const RodEdge& edge = leg.edges[k];
            Rows& rows = edges[k] = {basis_of(edge.tangent)};
            const dvec3 push = (0.5 - reached - 0.5 * edge.share) * leg.pressure;
            const double tension = damping / leg.length - glm::dot(leg.force - push, edge.tangent);
            for (std::size_t c = 0; c < N; ++c) {
                rows.diagonal[c][c] = edge.share * tension;
                rows.border[c][value_slot] = edge.share * glm::dot(push, rows.basis[c]);
                for (std::size_t d = 0; d <= N; ++d) {
                    rows.border[c][d] = edge.share * glm::dot(system.axes[d], rows.basis[c]);
                }
            }
            add_vertex(leg, rod_.vertex(index, k), k == 0 ? start : edges[k - 1], rows, border);
            reached += edge.share;
        }
        add_vertex(leg, rod_.vertex(index, edges.size()), edges.back(), end, border);

        for (std::size_t c = 0; c < N; ++c) {
            for (const auto& [slot, rows] : {std::pair{start_slot, &start}, {end_slot, &end}}) {
                std::copy(rows->diagonal[c].begin(), rows->diagonal[c].end(),
                          &border[slot + c][slot]);
                border[length_slot][slot + c] = rows->border[c][length_slot];
                border[slot + c][value_slot] = rows->border[c][value_slot];
            }
            for (std::size_t d = 0; d < N; ++d) {
                edges.front().border[c][start_slot + d] = start.above[d][c];
                edges.back().border[c][end_slot + d] = edges.back().above[c][d];
            }
        }
        if (leg.length_fixed) {
            border[length_slot][length_slot] = 1.0;
            border[length_slot][value_slot] = 0.0;
        } else {
            border[0][length_slot] = glm::length(leg.chord) / leg.length;
            border[length_slot][length_slot] +=
                (damping - 2.0 * glm::dot(leg.force, leg.chord)) / leg.length;
        }
    }

    /// True if the leg is stable with its joints held: the only negative pivots are the force's.
    bool eliminate(std::size_t index) {
        LegSystem& system = legs_[index];
        const std::span edges =
            std::span(edges_).subspan(system.first_edge, rod_.legs[index].edges.size());
        Block<slots>& border = system.border;
        std::size_t negative = 0;
        for (std::size_t k = 0; k < edges.size(); ++k) {
            Rows& rows = edges[k];
            for (std::size_t c = 0; c < N; ++c) {
                const double inverse = rows.diagonal[c][c] = 1.0 / rows.diagonal[c][c];
                negative += inverse < 0.0 ? 1 : 0;
                for (std::size_t d = c + 1; d < N; ++d) {
                    const double factor = -rows.diagonal[c][d] * inverse;
                    rows.diagonal[d][d] += factor * rows.diagonal[c][d];
                    add_scaled(rows.above[d], factor, rows.above[c]);
                    add_scaled(rows.border[d], factor, rows.border[c]);
                }
                const Column<slots> row = rows.border[c];
                add_outer(border, -inverse, row, row);
                if (k + 1 == edges.size()) continue;
                add_outer(edges[k + 1].diagonal, -inverse, rows.above[c], rows.above[c]);
                for (std::size_t d = 0; d < N; ++d) {
                    add_scaled(edges[k + 1].border[d], -inverse * rows.above[c][d], row);
                }
            }
        }
        for (std::size_t p = 0; p <= length_slot; ++p) {
            const double inverse = border[p][p] = 1.0 / border[p][p];
            negative += inverse < 0.0 ? 1 : 0;
            for (std::size_t r = p + 1; r < value_slot; ++r) {
                const double factor = -border[p][r] * inverse;
                for (std::size_t c = r; c < slots; ++c) border[r][c] += factor * border[p][c];
            }
        }
        return negative == N + 1 && std::isfinite(border[end_slot][value_slot]);
    }

    void add_to_joints(std::size_t index) {
        const Block<slots>& border = legs_[index].border;
        const std::size_t next = rod_.after(index);
        const bool both_free = !rod_.joints[index].fixed && !rod_.joints[next].fixed;
        for (std::size_t c = 0; c < N; ++c) {
            for (const auto& [slot, joint] : {std::pair{start_slot, index}, {end_slot, next}}) {
                for (std::size_t d = c; d < N; ++d) {
                    joints_[joint].diagonal[c][d] += border[slot + c][slot + d];
                }
                joints_[joint].value[c] += border[slot + c][value_slot];
            }
            for (std::size_t d = 0; both_free && d < N; ++d) {
                joints_[index].above[c][d] = border[start_slot + c][end_slot + d];
            }
        }
    }

    Rod& rod_;
    Rod trial_;
    std::vector<LegSystem> legs_;
    std::vector<Rows> edges_;
    std::vector<Basis> joint_bases_;
    std::vector<BlockRow<N>> joints_;
};

}  // namespace engine_paths::detail
