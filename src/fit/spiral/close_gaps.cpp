// Each leg has 2N + 1 equations, for N directions across the curve: 1 in a plane, 2 in space.
// More curvature at one place swings the rest of the leg rigidly about that place, which gives
// the Jacobian J by quadrature. The step is M Jᵀ y, where J M Jᵀ y is the gap and M holds each
// unknown's mobility. Only neighbouring legs share unknowns, so J M Jᵀ is block tridiagonal.
#include "fit/spiral/chain.hpp"
#include "numerics/block_tridiagonal.hpp"
#include "path/planar_spiral.hpp"

namespace engine_paths::detail {
namespace {

/// A link that turns further than this has run away.
constexpr double wildest_turn = 60.0;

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
class GapCloser {
public:
    explicit GapCloser(Chain& chain)
        : chain_(chain),
          legs_(chain.legs.size()),
          link_effects_(chain.links.size()),
          link_mobility_(chain.links.size()),
          joint_mobility_(chain.joints.size()),
          rows_(chain.legs.size()),
          errors_(chain.legs.size()) {}

    std::vector<double> solve(const GapLimits& limits) {
        for (int step = 0;; ++step) {
            bool converged = true;
            for (std::size_t i = 0; i < legs_.size(); ++i) {
                errors_[i] = linearise(i);
                converged = converged && errors_[i] <= limits.tolerance;
            }
            if (converged) return {};
            if (step == limits.most_steps || has_run_away(limits.runaway_stretch)) return errors_;
            assemble();
            if (!solve_block_tridiagonal(std::span(rows_), chain_.cyclic())) return errors_;
            take_step();
        }
    }

private:
    static constexpr std::size_t rows = 2 * N + 1;

    /// What an unknown does to a leg's equations, and to its twist, which is eliminated.
    struct Effect {
        Column<rows> gap{};
        double twist = 0.0;
    };
    using Effects = std::array<Effect, N>;
    using Swings = std::array<Swing, N>;

    struct LegModel {
        /// At the leg's start, then at its end.
        std::array<Effects, 2> tangent;
        std::array<Effects, 2> curvature;
        Effect length;
        Effect gap;
    };

    /// The axes about which curvature along the normal, and along tangent × normal, turns.
    std::array<dvec3, N> axes(const dvec3& tangent, const dvec3& normal) const {
        if constexpr (N == 1) {
            return {*chain_.plane_normal};
        } else {
            return {glm::cross(tangent, normal), -normal};
        }
    }

    /// Carries `frame` along a link. Adds the effects of the curvature at its two ends to `swings`,
    /// about the leg's start, by Simpson's rule.
    bool follow_link(SpiralFrame& frame, dvec2 from, const dvec2& to, double length,
                     Swings* swings) const {
        const double turn = std::sqrt(std::max(glm::dot(from, from), glm::dot(to, to))) * length;
        if (!(turn < wildest_turn)) return false;
        const int steps = piece_count_for_turn(turn);
        const double step = length / steps;
        const dvec2 slope = (to - from) / length;
        const auto accumulate = [&](const dvec3& position, const std::array<dvec3, N>& about,
                                    double weight, double fraction) {
            for (std::size_t c = 0; c < N; ++c) {
                const Swing swing{glm::cross(position, about[c]), about[c]};
                if (fraction < 1.0) swings[0][c].add(weight * (1.0 - fraction), swing);
                if (fraction > 0.0) swings[1][c].add(weight * fraction, swing);
            }
        };
        for (int i = 0; i < steps; ++i) {
            const SpiralFrame next = N == 1
                                         ? after_step(frame, clothoid_step(from.x, slope.x, step))
                                         : advanced(SpaceSpiral{frame, from, slope}, step).start;
            const dvec2 ahead = from + step * slope;
            const std::array<dvec3, N> first_axes = axes(frame.tangent, frame.normal);
            const std::array<dvec3, N> last_axes = axes(next.tangent, next.normal);
            // Hermite interpolation of the middle is close enough for a Jacobian.
            const double reach = 0.125 * step;
            const dvec3 middle =
                0.5 * (frame.position + next.position) + reach * (frame.tangent - next.tangent);
            std::array<dvec3, N> middle_axes = first_axes;
            if constexpr (N == 2) {
                middle_axes[0] = 0.5 * (first_axes[0] + last_axes[0]) +
                                 reach * (ahead.y * next.tangent - from.y * frame.tangent);
                middle_axes[1] = 0.5 * (first_axes[1] + last_axes[1]) +
                                 reach * (from.x * frame.tangent - ahead.x * next.tangent);
            }
            const double before = static_cast<double>(i) / steps;
            const double after = static_cast<double>(i + 1) / steps;
            accumulate(frame.position, first_axes, step * (1.0 / 6.0), before);
            accumulate(middle, middle_axes, step * (4.0 / 6.0), 0.5 * (before + after));
            accumulate(next.position, last_axes, step * (1.0 / 6.0), after);
            frame = next;
            from = ahead;
        }
        return true;
    }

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

    /// Returns the size of the leg's gap.
    double linearise(std::size_t index) {
        const ChainLeg& leg = chain_.legs[index];
        const ChainJoint& from = chain_.joints[index];
        const ChainJoint& to = chain_.joints[chain_.after(index)];
        const std::span links = std::span(chain_.links).subspan(leg.first_link, leg.link_count);
        links.back().curvature = complex_product(to.curvature, {leg.twist.x, -leg.twist.y});
        const auto curvature_at = [&](std::size_t node) {
            return node == 0 ? from.curvature + from.jump : links[node - 1].curvature;
        };

        swings_.assign(links.size() + 1, Swings{});
        SpiralFrame end{dvec3(0.0), from.tangent, from.normal};
        for (std::size_t k = 0; k < links.size(); ++k) {
            const double length = links[k].share * leg.length;
            if (!follow_link(end, curvature_at(k), links[k].curvature, length, &swings_[k])) {
                return unlimited;
            }
        }
        // Lengthening with the curvatures held is scaling, and then more of every curvature.
        Swing lengthening{end.position};
        for (std::size_t k = 0; k < swings_.size(); ++k) {
            for (std::size_t c = 0; c < N; ++c) {
                Swing& swing = swings_[k][c];
                swing.shift += glm::cross(swing.rotation, end.position);
                lengthening.add(curvature_at(k)[static_cast<int>(c)], swing);
            }
        }

        const Reader read = make_reader(leg, end, swings_.back(), links.back().curvature);
        const std::array<dvec3, N> start_axes = axes(from.tangent, from.normal);
        const std::array<dvec3, N> end_axes = axes(to.tangent, to.normal);
        LegModel& model = legs_[index];
        for (std::size_t c = 0; c < N; ++c) {
            model.tangent[0][c] = read({glm::cross(start_axes[c], end.position), start_axes[c]});
            model.tangent[1][c] = read({dvec3(0.0), -end_axes[c]});
            model.curvature[0][c] = read(swings_[0][c]);
            Swing last;
            last.add(leg.twist.x, swings_.back()[c]);
            if constexpr (N == 2)
                last.add(c == 0 ? -leg.twist.y : leg.twist.y, swings_.back()[1 - c]);
            model.curvature[1][c] = read(last);
            for (std::size_t k = 1; k < links.size(); ++k) {
                link_effects_[leg.first_link + k - 1][c] = read(swings_[k][c]);
            }
        }
        model.length = leg.length_fixed ? Effect{} : read(lengthening);
        const dvec3 normal =
            leg.twist.x * to.normal + leg.twist.y * glm::cross(to.tangent, to.normal);
        const Swing gap{leg.chord - end.position, rotation_gap(end, to.tangent, normal)};
        model.gap = read(gap);
        return std::sqrt(glm::dot(gap.shift, gap.shift) / square(leg.length) +
                         glm::dot(gap.rotation, gap.rotation));
    }

    bool has_run_away(double stretch) {
        bool found = false;
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            const ChainLeg& leg = chain_.legs[i];
            const bool too_long =
                !leg.length_fixed && square(leg.length / stretch) > glm::dot(leg.chord, leg.chord);
            if (too_long || !std::isfinite(errors_[i])) {
                errors_[i] = unlimited;
                found = true;
            }
        }
        return found;
    }

    /// Curvature that reaches over `length` moves less as it nears the limit.
    double curvature_mobility(const dvec2& curvature, double length) const {
        const double room = 1.0 - glm::dot(curvature, curvature) / square(chain_.max_curvature);
        return (room * room + 1e-9) / length;
    }

    void find_mobilities() {
        // Each joint first gathers the reciprocals of its mobilities from the legs beside it.
        std::fill(joint_mobility_.begin(), joint_mobility_.end(), dvec2(0.0));
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            const ChainLeg& leg = chain_.legs[i];
            const ChainLink* const links = &chain_.links[leg.first_link];
            const double half = 0.5 * leg.length;
            const double stiffness = 1.0 / half + std::sqrt(leg.tension);
            const auto inertia = [&leg, half](double shares) {
                return half * shares * (1.0 + leg.tension * square(half * shares));
            };
            joint_mobility_[i] += dvec2(stiffness, inertia(links[0].share));
            joint_mobility_[chain_.after(i)] +=
                dvec2(stiffness, inertia(links[leg.link_count - 1].share));
            for (std::size_t k = 0; k + 1 < leg.link_count; ++k) {
                link_mobility_[leg.first_link + k] = curvature_mobility(
                    links[k].curvature, inertia(links[k].share + links[k + 1].share));
            }
        }
        for (std::size_t j = 0; j < chain_.joints.size(); ++j) {
            const ChainJoint& joint = chain_.joints[j];
            dvec2& mobility = joint_mobility_[j];
            mobility = {
                joint.tangent_fixed ? 0.0 : 1.0 / mobility.x,
                joint.curvature_fixed ? 0.0 : curvature_mobility(joint.curvature, mobility.y)};
        }
    }

    static double length_mobility(const ChainLeg& leg) { return 0.05 * leg.length; }

    void assemble() {
        find_mobilities();
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            const ChainLeg& leg = chain_.legs[i];
            const LegModel& model = legs_[i];
            BlockRow<rows>& row = rows_[i] = {.value = model.gap.gap};
            const auto add = [](Block<rows>& block, double mobility, const Effects& a,
                                const Effects& b) {
                for (std::size_t c = 0; c < N; ++c) add_outer(block, mobility, a[c].gap, b[c].gap);
            };
            const dvec2 start = joint_mobility_[i];
            const dvec2 end = joint_mobility_[chain_.after(i)];
            add(row.diagonal, start.x, model.tangent[0], model.tangent[0]);
            add(row.diagonal, start.y, model.curvature[0], model.curvature[0]);
            add(row.diagonal, end.x, model.tangent[1], model.tangent[1]);
            add(row.diagonal, end.y, model.curvature[1], model.curvature[1]);
            add_outer(row.diagonal, length_mobility(leg), model.length.gap, model.length.gap);
            for (std::size_t k = leg.first_link; k + 1 < leg.first_link + leg.link_count; ++k) {
                add(row.diagonal, link_mobility_[k], link_effects_[k], link_effects_[k]);
            }
            if (chain_.after(i) == legs_.size()) continue;
            const LegModel& next = legs_[chain_.after(i)];
            add(row.above, end.x, model.tangent[1], next.tangent[0]);
            add(row.above, end.y, model.curvature[1], next.curvature[0]);
        }
    }

    static dvec2 pull(const Effects& effects, const Column<rows>& force) {
        return {dot(effects[0].gap, force), N == 2 ? dot(effects[N - 1].gap, force) : 0.0};
    }

    static double twist_from(const Effects& effects, const dvec2& change) {
        return effects[0].twist * change.x + effects[N - 1].twist * change.y;
    }

    void bend(dvec2& curvature, const dvec2& change) const {
        curvature += change;
        const double most = chain_.max_curvature * (1.0 - 1e-7);
        const double size2 = glm::dot(curvature, curvature);
        if (size2 > square(most)) curvature *= most / std::sqrt(size2);
    }

    /// The share of the step to take: all of it, unless it would turn or stretch a leg too far.
    double step_share() const {
        double largest = 0.0;
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            const ChainLeg& leg = chain_.legs[i];
            const double stretch = length_mobility(leg) * dot(legs_[i].length.gap, rows_[i].value);
            largest = std::max({largest, square(stretch / 0.4), square(errors_[i] / 1.0)});
        }
        for (const auto& change : joint_changes_) {
            largest = std::max(largest, glm::dot(change[0], change[0]) / square(0.5));
        }
        return largest > 1.0 ? 1.0 / std::sqrt(largest) : 1.0;
    }

    void take_step() {
        joint_changes_.assign(chain_.joints.size(), {dvec2(0.0), dvec2(0.0)});
        for (std::size_t i = 0; i < legs_.size(); ++i) {
            for (const std::size_t side : {0U, 1U}) {
                const std::size_t j = side == 0 ? i : chain_.after(i);
                const Column<rows>& force = rows_[i].value;
                joint_changes_[j][0] += joint_mobility_[j].x * pull(legs_[i].tangent[side], force);
                joint_changes_[j][1] +=
                    joint_mobility_[j].y * pull(legs_[i].curvature[side], force);
            }
        }
        const double share = step_share();
        for (std::size_t i = 0; i < legs_.size(); ++i) move_leg(i, share);
        for (std::size_t j = 0; j < chain_.joints.size(); ++j) {
            ChainJoint& joint = chain_.joints[j];
            if (!joint.curvature_fixed) bend(joint.curvature, share * joint_changes_[j][1]);
            if (joint.tangent_fixed) continue;
            const dvec2 turn = share * joint_changes_[j][0];
            const dvec3 tangent = glm::normalize(joint.tangent + turn.x * joint.normal +
                                                 turn.y * glm::cross(joint.tangent, joint.normal));
            joint.normal = transported(joint.normal, joint.tangent, tangent);
            joint.tangent = tangent;
        }
    }

    void move_leg(std::size_t index, double share) {
        ChainLeg& leg = chain_.legs[index];
        const LegModel& model = legs_[index];
        const Column<rows>& force = rows_[index].value;
        const double stretch = length_mobility(leg) * dot(model.length.gap, force);
        leg.length *= 1.0 + share * stretch;
        double twist = model.gap.twist - model.length.twist * stretch;
        for (std::size_t k = leg.first_link; k + 1 < leg.first_link + leg.link_count; ++k) {
            const dvec2 change = link_mobility_[k] * pull(link_effects_[k], force);
            bend(chain_.links[k].curvature, share * change);
            twist -= twist_from(link_effects_[k], change);
        }
        if constexpr (N == 2) {
            for (const std::size_t side : {0U, 1U}) {
                const auto& change = joint_changes_[side == 0 ? index : chain_.after(index)];
                twist -= twist_from(model.tangent[side], change[0]) +
                         twist_from(model.curvature[side], change[1]);
            }
            leg.twist = complex_product(leg.twist, unit_complex(share * twist));
        }
    }

    Chain& chain_;
    std::vector<LegModel> legs_;
    std::vector<Effects> link_effects_;
    std::vector<double> link_mobility_;
    /// Of the tangent (x) and of the curvature (y).
    std::vector<dvec2> joint_mobility_;
    /// Of the tangent, then of the curvature.
    std::vector<std::array<dvec2, 2>> joint_changes_;
    std::vector<BlockRow<rows>> rows_;
    std::vector<double> errors_;
    std::vector<Swings> swings_;
};

}  // namespace

std::vector<double> close_gaps(Chain& chain, const GapLimits& limits) {
    return chain.plane_normal ? GapCloser<1>(chain).solve(limits)
                              : GapCloser<2>(chain).solve(limits);
}

}  // namespace engine_paths::detail
