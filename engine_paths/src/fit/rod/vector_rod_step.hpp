// The step of rod_step.hpp for any rod. It moves the rod's own tangents, each in N directions. Its
// members mean what PlanarRodStep's do.
#pragma once

#include "engine_paths/assert.hpp"
#include "fit/rod/rod_step.hpp"

namespace engine_paths::detail {

template <std::size_t N>
class VectorRodStep {
public:
    explicit VectorRodStep(Rod& rod)
        : rod_(rod), trial_(rod), legs_(rod.legs.size()), joint_bases_(rod.joints.size()) {
        std::size_t count = 0;
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            ENGINE_PATHS_ASSERT(!rod.legs[i].edges.empty(), "a rod is seeded before it is moved");
            legs_[i].first_edge = count;
            count += rod.legs[i].edges.size();
        }
        edges_.resize(count);
    }

    double energy() const { return rod_energy(rod_); }

    bool find_step(double damping) {
        for (std::size_t j = 0; j < joint_bases_.size(); ++j) {
            joint_bases_[j] = basis_of(rod_.joints[j].tangent);
        }
        return solve_joints(rod_, damping, joints_, [this](std::size_t leg, double own) {
            assemble(leg, own);
            return eliminate(leg) ? &legs_[leg].border : nullptr;
        });
    }

    RodStepSize complete_step() {
        RodStepSize size;
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            RodLeg& leg = rod_.legs[i];
            LegSystem& system = legs_[i];
            const auto known = system.border.solve(joints_[i].value, joints_[rod_.after(i)].value);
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
            size.note_leg(largest2, mean2, leg.length_fixed ? 2.0 * leg.slack() : free_leg_bend2);
        }
        return size.finish();
    }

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

    /// The radians that a step counts as, for each share by which it changes a length.
    static constexpr double radians_per_growth = 3.0;
    /// Stands in for the mean squared angle to the chord, on a leg whose length is free.
    static constexpr double free_leg_bend2 = 0.01;
    /// A length is found from its tangents only while they cover this share of it along the chord,
    /// and it stays a little over the chord.
    static constexpr double least_reach = 0.5;
    static constexpr double most_reach = 1.0 - 1e-13;

    using Border = LegBorder<N>;
    static constexpr std::size_t length_slot = Border::length_slot;
    static constexpr std::size_t start_slot = Border::start_slot;
    static constexpr std::size_t end_slot = Border::end_slot;
    static constexpr std::size_t value_slot = Border::value_slot;
    static constexpr std::size_t slots = Border::slots;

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
        Border border;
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

    void assemble(std::size_t index, double damping) {
        const RodLeg& leg = rod_.legs[index];
        LegSystem& system = legs_[index];
        const std::span edges = std::span(edges_).subspan(system.first_edge, leg.edges.size());
        Block<slots>& border = system.border.rows = {};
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
            system.border.hold_length();
        } else {
            border[0][length_slot] = glm::length(leg.chord) / leg.length;
            border[length_slot][length_slot] +=
                (damping - 2.0 * glm::dot(leg.force, leg.chord)) / leg.length;
        }
    }

    bool eliminate(std::size_t index) {
        LegSystem& system = legs_[index];
        const std::span edges =
            std::span(edges_).subspan(system.first_edge, rod_.legs[index].edges.size());
        Block<slots>& border = system.border.rows;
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
        return system.border.eliminate(negative);
    }

    Rod& rod_;
    Rod trial_;
    std::vector<LegSystem> legs_;
    std::vector<Rows> edges_;
    std::vector<Basis> joint_bases_;
    std::vector<BlockRow<N>> joints_;
};

}  // namespace engine_paths::detail
