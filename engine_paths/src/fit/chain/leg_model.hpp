// The gap at the end of a chain's leg, and how each unknown changes it.
//
// A leg has 2N + 1 equations, for N directions across the curve: 1 in a plane, 2 in space. More
// curvature at one place swings the rest of the leg rigidly about that place, which gives the
// Jacobian by quadrature.
#pragma once

#include "fit/chain/chain.hpp"
#include "numerics/block_tridiagonal.hpp"
#include "path/planar_spiral.hpp"

namespace engine_paths::detail {

/// Radians. A clothoid that turns further has run away, and is not worth the time to follow it.
/// The most that a waypoint can ask for is two extra loops at each end of a leg.
inline constexpr double wildest_turn = 60.0;

/// A small rigid motion of a leg's end.
struct Swing {
    dvec3 shift{0.0};
    dvec3 rotation{0.0};

    void add(double factor, const Swing& other) {
        shift += factor * other.shift;
        rotation += factor * other.rotation;
    }
};

template <std::size_t N>
struct LegModel {
    static constexpr std::size_t rows = 2 * N + 1;

    /// What an unknown does to a leg's equations, and to its twist, which is eliminated.
    struct Effect {
        Column<rows> gap{};
        double twist = 0.0;
    };
    using Effects = std::array<Effect, N>;

    /// Turns swings into the leg's equations. Shifts are read along and across the chord, which
    /// keeps the equations of a nearly straight leg apart.
    struct Reader {
        std::array<dvec3, N + 1> shift_axes;
        std::array<dvec3, N> rotation_axes;
        dvec3 end_tangent;
        /// Of the leg's twist, per unit of the twist equation.
        Effect twist;

        Effect raw(const Swing& swing) const {
            Effect effect{.twist = N == 2 ? glm::dot(swing.rotation, end_tangent) : 0.0};
            for (std::size_t i = 0; i <= N; ++i)
                effect.gap[i] = glm::dot(swing.shift, shift_axes[i]);
            for (std::size_t i = 0; i < N; ++i) {
                effect.gap[N + 1 + i] = glm::dot(swing.rotation, rotation_axes[i]);
            }
            return effect;
        }

        Effect operator()(const Swing& swing) const {
            Effect effect = raw(swing);
            if constexpr (N == 2) {
                effect.twist *= twist.twist;
                add_scaled(effect.gap, -effect.twist, twist.gap);
            }
            return effect;
        }
    };

    Reader read;
    /// At the leg's start, then at its end.
    std::array<Effects, 2> tangent;
    std::array<Effects, 2> curvature;
    Effect length;
    Effect gap;
};

template <std::size_t N>
class LegModeller {
public:
    using Effects = typename LegModel<N>::Effects;

    explicit LegModeller(ClothoidChain& chain)
        : chain_(chain), clothoid_effects_(chain.clothoids.size()) {}

    /// Of the curvature at the end of a clothoid, other than a leg's last.
    const Effects& clothoid_effects(std::size_t clothoid) const {
        return clothoid_effects_[clothoid];
    }

    /// Updates only the gap, and returns its size.
    double measure(std::size_t index, LegModel<N>& model) {
        const std::optional<SpiralFrame> end = follow_leg<false>(index);
        return end ? read_gap(index, *end, model) : unlimited;
    }

    /// Updates the whole model, and returns the size of the gap.
    double linearise(std::size_t index, LegModel<N>& model) {
        const ChainLeg& leg = chain_.legs[index];
        const ChainJoint& from = chain_.joints[index];
        const ChainJoint& to = chain_.joints[chain_.after(index)];
        swings_.assign(leg.clothoid_count + 1, Swings{});
        const std::optional<SpiralFrame> end = follow_leg<true>(index);
        if (!end) return unlimited;

        // Lengthening with the curvatures held is scaling, and then more of every curvature.
        Swing lengthening{end->position};
        for (std::size_t k = 0; k < swings_.size(); ++k) {
            for (std::size_t c = 0; c < N; ++c) {
                Swing& swing = swings_[k][c];
                swing.shift += glm::cross(swing.rotation, end->position);
                lengthening.add(curvature_at(index, k)[static_cast<int>(c)], swing);
            }
        }
        const Reader& read = model.read =
            make_reader(leg, *end, swings_.back(), curvature_at(index, leg.clothoid_count));
        const std::array<dvec3, N> start_axes = axes(from.tangent, from.normal);
        const std::array<dvec3, N> end_axes = axes(to.tangent, to.normal);
        for (std::size_t c = 0; c < N; ++c) {
            model.tangent[0][c] = read({glm::cross(start_axes[c], end->position), start_axes[c]});
            model.tangent[1][c] = read({dvec3(0.0), -end_axes[c]});
            model.curvature[0][c] = read(swings_[0][c]);
            Swing last;
            last.add(leg.twist.x, swings_.back()[c]);
            if constexpr (N == 2) {
                last.add(c == 0 ? -leg.twist.y : leg.twist.y, swings_.back()[1 - c]);
            }
            model.curvature[1][c] = read(last);
            for (std::size_t k = 1; k < leg.clothoid_count; ++k) {
                clothoid_effects_[leg.first_clothoid + k - 1][c] = read(swings_[k][c]);
            }
        }
        model.length = read(leg.length_fixed ? Swing{} : lengthening);
        return read_gap(index, *end, model);
    }

private:
    using Reader = typename LegModel<N>::Reader;
    using Swings = std::array<Swing, N>;

    /// `node` runs from 0, at the leg's start, to its number of clothoids.
    dvec2 curvature_at(std::size_t index, std::size_t node) const {
        const ChainJoint& from = chain_.joints[index];
        return node == 0 ? from.curvature + from.jump
                         : chain_.clothoids[chain_.legs[index].first_clothoid + node - 1].curvature;
    }

    /// The frame at the leg's end, with its start at the origin; none if it has run away.
    template <bool WithSwings>
    std::optional<SpiralFrame> follow_leg(std::size_t index) {
        const ChainLeg& leg = chain_.legs[index];
        const std::span clothoids =
            std::span(chain_.clothoids).subspan(leg.first_clothoid, leg.clothoid_count);
        clothoids.back().curvature = complex_product(chain_.joints[chain_.after(index)].curvature,
                                                     {leg.twist.x, -leg.twist.y});
        SpiralFrame frame{dvec3(0.0), chain_.joints[index].tangent, chain_.joints[index].normal};
        for (std::size_t k = 0; k < clothoids.size(); ++k) {
            if (!follow_clothoid(frame, curvature_at(index, k), clothoids[k].curvature,
                                 clothoids[k].share * leg.length,
                                 WithSwings ? &swings_[k] : nullptr)) {
                return std::nullopt;
            }
        }
        return frame;
    }

    double read_gap(std::size_t index, const SpiralFrame& end, LegModel<N>& model) const {
        const ChainLeg& leg = chain_.legs[index];
        const ChainJoint& to = chain_.joints[chain_.after(index)];
        const dvec3 normal = in_world(leg.twist, {dvec3(0.0), to.tangent, to.normal});
        const Swing gap{leg.chord - end.position, rotation_gap(end, to.tangent, normal)};
        model.gap = model.read(gap);
        return std::sqrt(glm::dot(gap.shift, gap.shift) / square(leg.length) +
                         glm::dot(gap.rotation, gap.rotation));
    }

    /// The axes about which curvature along the normal, and along tangent × normal, turns.
    std::array<dvec3, N> axes(const dvec3& tangent, const dvec3& normal) const {
        if constexpr (N == 1) {
            return {*chain_.plane_normal};
        } else {
            return {glm::cross(tangent, normal), -normal};
        }
    }

    /// Carries `frame` along a clothoid. Adds the effects of the curvature at its two ends to
    /// `swings`, unless that is null.
    bool follow_clothoid(SpiralFrame& frame, dvec2 from, const dvec2& to, double length,
                         Swings* swings) const {
        const double turn2 = std::max(glm::dot(from, from), glm::dot(to, to)) * square(length);
        if (!(turn2 < square(wildest_turn))) return false;
        const int steps =
            turn2 < square(max_piece_turn) ? 1 : piece_count_for_turn(std::sqrt(turn2));
        const double share = steps == 1 ? 1.0 : 1.0 / steps;
        const double step = length * share;
        const dvec2 slope = (to - from) * (1.0 / length);
        for (int i = 0; i < steps; ++i) {
            const SpiralFrame next = N == 1
                                         ? after_step(frame, clothoid_step(from.x, slope.x, step))
                                         : advanced(SpaceSpiral{frame, from, slope}, step).start;
            const dvec2 ahead = from + step * slope;
            if (swings != nullptr)
                add_swings({frame, next, from, ahead, step, i * share, (i + 1) * share}, swings);
            frame = next;
            from = ahead;
        }
        return true;
    }

    /// A part of a clothoid that is short enough for Simpson's rule.
    struct Step {
        const SpiralFrame& first;
        const SpiralFrame& last;
        dvec2 first_curvature;
        dvec2 last_curvature;
        double length;
        /// Where its ends lie in the clothoid, from 0 to 1.
        double from;
        double to;
    };

    /// The swings are about the leg's start. Hermite interpolation gives the step's middle.
    void add_swings(const Step& step, Swings* swings) const {
        const SpiralFrame& first = step.first;
        const SpiralFrame& last = step.last;
        const double eighth = 0.125 * step.length;
        const dvec3 middle =
            0.5 * (first.position + last.position) + eighth * (first.tangent - last.tangent);
        const std::array<dvec3, N> first_axes = axes(first.tangent, first.normal);
        const std::array<dvec3, N> last_axes = axes(last.tangent, last.normal);
        for (std::size_t c = 0; c < N; ++c) {
            dvec3 middle_axis = first_axes[c];
            if constexpr (N == 2) {
                const auto rate = [c](const dvec2& curvature) {
                    return c == 0 ? -curvature.y : curvature.x;
                };
                middle_axis = 0.5 * (first_axes[c] + last_axes[c]) +
                              eighth * (rate(step.first_curvature) * first.tangent -
                                        rate(step.last_curvature) * last.tangent);
            }
            for (const int end : {0, 1}) {
                const double a =
                    step.length * (1.0 / 6.0) * (end == 0 ? 1.0 - step.from : step.from);
                const double b = step.length * (1.0 / 6.0) * (end == 0 ? 1.0 - step.to : step.to);
                const double between = 2.0 * (a + b);
                Swing& swing = swings[end][c];
                if constexpr (N == 1) {
                    swing.rotation += (a + between + b) * middle_axis;
                    swing.shift += glm::cross(
                        a * first.position + between * middle + b * last.position, middle_axis);
                } else {
                    swing.add(a, {glm::cross(first.position, first_axes[c]), first_axes[c]});
                    swing.add(between, {glm::cross(middle, middle_axis), middle_axis});
                    swing.add(b, {glm::cross(last.position, last_axes[c]), last_axes[c]});
                }
            }
        }
    }

    Reader make_reader(const ChainLeg& leg, const SpiralFrame& end, const Swings& last,
                       const dvec2& curvature) const {
        const bool has_chord = glm::dot(leg.chord, leg.chord) > 0.0;
        const dvec3 along = has_chord ? glm::normalize(leg.chord) : end.tangent;
        const double scale = 1.0 / leg.length;
        Reader reader{.rotation_axes = axes(end.tangent, end.normal), .end_tangent = end.tangent};
        if constexpr (N == 1) {
            reader.shift_axes = {scale * along, scale * glm::cross(*chain_.plane_normal, along)};
        } else {
            const dvec3 side = scale * any_perpendicular(along);
            reader.shift_axes = {scale * along, side, glm::cross(along, side)};
            // More twist turns the frame aimed at, and turns the end's curvature the other way.
            Swing swing{dvec3(0.0), -end.tangent};
            swing.add(curvature.y, last[0]);
            swing.add(-curvature.x, last[1]);
            reader.twist = reader.raw(swing);
            reader.twist.twist = 1.0 / reader.twist.twist;
        }
        return reader;
    }

    /// The rotation that takes the end of the leg to the frame that it should have.
    static dvec3 rotation_gap(const SpiralFrame& end, const dvec3& tangent, const dvec3& normal) {
        const dvec3 axis = glm::cross(end.tangent, tangent);
        const double sine = glm::length(axis);
        const double angle = argument({glm::dot(end.tangent, tangent), sine});
        dvec3 gap =
            sine > 0.0 ? axis * (angle / sine) : angle * glm::cross(end.tangent, end.normal);
        if constexpr (N == 2) {
            const dvec3 carried = transported(normal, tangent, end.tangent);
            gap += end.tangent * argument({glm::dot(carried, end.normal),
                                           glm::dot(glm::cross(end.normal, carried), end.tangent)});
        }
        return gap;
    }

    ClothoidChain& chain_;
    std::vector<Effects> clothoid_effects_;
    std::vector<Swings> swings_;
};

}  // namespace engine_paths::detail
