// LegModeller<1> at half the cost. It works in complex numbers, in the frame of the leg's chord and
// in units of its length, so it rounds differently: see FitRequest::keeps_rounding.
#pragma once

#include "fit/chain/leg_model.hpp"
#include "path/planar_spiral.hpp"

namespace engine_paths::detail {

class PlanarLegModeller {
public:
    using Model = LegModel<1>;

    explicit PlanarLegModeller(ClothoidChain& chain)
        : chain_(chain), chords_(chain.legs.size()), effects_(chain.clothoids.size()) {
        for (std::size_t i = 0; i < chords_.size(); ++i) {
            ChordFrame& frame = chords_[i];
            frame.length = glm::length(chain.legs[i].chord);
            frame.along = frame.length > 0.0 ? chain.legs[i].chord / frame.length
                                             : chain.joints[chain.after(i)].tangent;
            frame.left = glm::cross(*chain.plane_normal, frame.along);
        }
    }

    /// Of the curvature at the end of a clothoid, other than a leg's last.
    const Model::Effects& clothoid_effects(std::size_t clothoid) const {
        return effects_[clothoid];
    }

    /// Updates only the gap, and returns its size.
    double measure(std::size_t index, Model& model) {
        const std::optional<PlanarStep> end = follow_leg(index, [](auto...) {});
        return end ? read_gap(index, *end, model) : unlimited;
    }

    /// Updates the whole model, and returns the size of the gap.
    double linearise(std::size_t index, Model& model) {
        const ChainLeg& leg = chain_.legs[index];
        swings_.clear();
        swings_.resize(leg.clothoid_count + 1);
        const std::optional<PlanarStep> end =
            follow_leg(index, [this](std::size_t k, const PlanarStep& first, const PlanarStep& last,
                                     double length, double from, double to) {
                // Simpson's rule, with the middle by Hermite interpolation.
                const dvec2 middle = 0.5 * (first.offset + last.offset) +
                                     (0.125 * length) * (first.heading - last.heading);
                const dvec2 early = (length * (1.0 / 6.0)) * (first.offset + 2.0 * middle);
                const dvec2 late = (length * (1.0 / 6.0)) * (last.offset + 2.0 * middle);
                const double later_turn = 0.5 * length * (from + to);
                const dvec2 later_moment = from * early + to * late;
                swings_[k].turn += length - later_turn;
                swings_[k].moment += early + late - later_moment;
                swings_[k + 1].turn += later_turn;
                swings_[k + 1].moment += later_moment;
            });
        if (!end) return unlimited;

        // Lengthening with the curvatures held is scaling, and then more of every curvature.
        Column<3> lengthening{end->offset.x, end->offset.y, 0.0};
        for (std::size_t k = 0; k < swings_.size(); ++k) {
            const double turn = leg.length * swings_[k].turn;
            const dvec2 arm = turn * end->offset - leg.length * swings_[k].moment;
            Model::Effects& effects = k == 0 ? model.curvature[0]
                                      : k == leg.clothoid_count
                                          ? model.curvature[1]
                                          : effects_[leg.first_clothoid + k - 1];
            effects[0].gap = {-arm.y, arm.x, turn};
            if (!leg.length_fixed) add_scaled(lengthening, curvature_at(index, k), effects[0].gap);
        }
        model.tangent[0][0].gap = {-end->offset.y, end->offset.x, 1.0};
        model.tangent[1][0].gap = {0.0, 0.0, -1.0};
        if (!leg.length_fixed) model.length.gap = lengthening;
        return read_gap(index, *end, model);
    }

private:
    struct ChordFrame {
        dvec3 along;
        dvec3 left;
        double length;

        dvec2 flatten(const dvec3& v) const { return {glm::dot(v, along), glm::dot(v, left)}; }
    };
    /// The integrals of a node's share in the curvature, and of that times the position.
    struct NodeSwing {
        double turn;
        dvec2 moment;
    };

    /// `node` runs from 0, at the leg's start, to its number of clothoids.
    double curvature_at(std::size_t index, std::size_t node) const {
        const ChainJoint& from = chain_.joints[index];
        return node == 0
                   ? from.curvature.x + from.jump.x
                   : chain_.clothoids[chain_.legs[index].first_clothoid + node - 1].curvature.x;
    }

    /// The leg's end; none if it has run away. Visits each part that is short enough for Simpson's
    /// rule with its clothoid, its two ends, its length, and where it lies in the clothoid.
    template <class Visit>
    std::optional<PlanarStep> follow_leg(std::size_t index, const Visit& visit) {
        const ChainLeg& leg = chain_.legs[index];
        ChainClothoid* const clothoids = &chain_.clothoids[leg.first_clothoid];
        clothoids[leg.clothoid_count - 1].curvature = chain_.joints[chain_.after(index)].curvature;
        PlanarStep at{dvec2(0.0), chords_[index].flatten(chain_.joints[index].tangent)};
        const auto advance = [&](std::size_t k, double turn, double ramp, double length,
                                 double from, double to) {
            const PlanarStep step = clothoid_step_turning(turn, ramp, length);
            const PlanarStep next{at.offset + complex_product(at.heading, step.offset),
                                  complex_product(at.heading, step.heading)};
            visit(k, at, next, length, from, to);
            at = next;
        };
        double before = curvature_at(index, 0);
        for (std::size_t k = 0; k < leg.clothoid_count; ++k) {
            const double share = clothoids[k].share;
            const double first = before * share * leg.length;
            before = clothoids[k].curvature.x;
            const double last = before * share * leg.length;
            const double turn = std::max(std::abs(first), std::abs(last));
            if (turn < max_piece_turn) {
                advance(k, 0.5 * (first + last), 0.5 * (last - first), share, 0.0, 1.0);
                continue;
            }
            if (!(turn < wildest_turn)) return std::nullopt;
            const int parts = piece_count_for_turn(turn);
            const double part = 1.0 / parts;
            for (int i = 0; i < parts; ++i) {
                advance(k, part * (first + (i + 0.5) * part * (last - first)),
                        0.5 * square(part) * (last - first), part * share, i * part,
                        (i + 1) * part);
            }
        }
        return at;
    }

    double read_gap(std::size_t index, const PlanarStep& end, Model& model) const {
        const ChordFrame& chord = chords_[index];
        const dvec2 goal = chord.flatten(chain_.joints[chain_.after(index)].tangent);
        Column<3>& gap = model.gap.gap;
        gap = {chord.length / chain_.legs[index].length - end.offset.x, -end.offset.y,
               argument(relative_to(goal, end.heading))};
        return std::sqrt(dot(gap, gap));
    }

    ClothoidChain& chain_;
    std::vector<ChordFrame> chords_;
    std::vector<Model::Effects> effects_;
    std::vector<NodeSwing> swings_;
};

}  // namespace engine_paths::detail
