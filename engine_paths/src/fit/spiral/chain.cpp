#include "fit/spiral/chain.hpp"

#include "path/planar_spiral.hpp"

namespace engine_paths::detail {
namespace {

/// Components along a normal and along tangent × normal.
dvec2 across(const dvec3& v, const dvec3& tangent, const dvec3& normal) {
    return in_frame(v, {dvec3(0.0), tangent, normal});
}

/// A guess must start inside the limit, or it could not move.
dvec2 inside_limit(const dvec2& curvature, double limit) {
    const double most = 0.995 * limit;
    const double size2 = glm::dot(curvature, curvature);
    return size2 > square(most) ? curvature * (most / std::sqrt(size2)) : curvature;
}

SpaceSpiral advanced_far(SpaceSpiral curve, double length) {
    const int steps = piece_count_for_turn(piece_max_curvature(curve, length) * length);
    for (int i = 0; i < steps; ++i) curve = advanced(curve, length / steps);
    return curve;
}

}  // namespace

Chain::Chain(const Course& course) {
    if (course.plane) plane_normal = course.plane->normal;
}

void Chain::add_joint(const dvec3& tangent, const dvec3& curvature, const LegEnd& required,
                      bool is_end) {
    ChainJoint joint{};
    joint.tangent = required.direction.value_or(tangent);
    joint.normal =
        plane_normal ? glm::cross(*plane_normal, joint.tangent) : any_perpendicular(joint.tangent);
    joint.tangent_fixed = required.direction.has_value();
    joint.curvature_fixed = required.curvature || (is_end && !required.direction);
    joint.curvature =
        joint.curvature_fixed
            ? across(required.curvature.value_or(dvec3(0.0)), joint.tangent, joint.normal)
            : inside_limit(across(curvature, joint.tangent, joint.normal), max_curvature);
    if (plane_normal) joint.curvature.y = 0.0;
    joints.push_back(joint);
}

void Chain::add_leg(const dvec3& chord, double length, bool length_fixed,
                    std::span<const LinkGuess> guesses) {
    const ChainJoint& start = joints[legs.size()];
    const ChainJoint& end = joints[after(legs.size())];
    ChainLeg leg{chord, length, length_fixed, {1.0, 0.0}, links.size(), guesses.size()};
    dvec3 tangent = start.tangent;
    dvec3 normal = start.normal;
    for (const LinkGuess& guess : guesses) {
        const dvec3 next = &guess == &guesses.back() ? end.tangent : guess.tangent;
        dvec2 curvature(0.0);
        if (plane_normal) {
            curvature.x = glm::dot(guess.curvature, glm::cross(*plane_normal, next));
        } else {
            normal = transported(normal, tangent, guess.middle_tangent);
            normal = transported(normal, guess.middle_tangent, next);
            curvature = across(guess.curvature, next, normal);
        }
        links.push_back({guess.share, inside_limit(curvature, max_curvature)});
        tangent = next;
    }
    if (!plane_normal) leg.twist = glm::normalize(across(normal, end.tangent, end.normal));
    legs.push_back(leg);
}

bool Chain::runs_backwards() const {
    double rise = 0.0;
    double size = 0.0;
    for (std::size_t i = 0; i < legs.size(); ++i) {
        const ChainLeg& leg = legs[i];
        double before = glm::length(joints[i].curvature);
        for (std::size_t k = 1; k <= leg.link_count; ++k) {
            const ChainLink& link = links[leg.first_link + k - 1];
            const double now =
                glm::length(k < leg.link_count ? link.curvature : joints[after(i)].curvature);
            // Not quite a difference of neighbours, whose sum round a loop would cancel.
            const double mean = (now + before) * leg.length * link.share;
            rise += (now - before) * leg.length * mean;
            size += (now + before) * leg.length * mean;
            before = now;
        }
    }
    return rise < -1e-7 * size;
}

void Chain::reverse() {
    std::vector<ChainLink> reversed;
    reversed.reserve(links.size());
    for (std::size_t i = legs.size(); i-- > 0;) {
        ChainLeg& leg = legs[i];
        const ChainLink* const own = &links[leg.first_link];
        leg.first_link = reversed.size();
        leg.chord = -leg.chord;
        // The frame is now carried from the other joint, and its normal changes sign.
        for (std::size_t k = leg.link_count; k-- > 0;) {
            const dvec2 curvature =
                complex_product(k > 0 ? own[k - 1].curvature : joints[i].curvature, leg.twist);
            reversed.push_back({own[k].share, {-curvature.x, curvature.y}});
        }
    }
    links = std::move(reversed);
    std::reverse(legs.begin(), legs.end());
    std::reverse(joints.begin() + (cyclic() ? 1 : 0), joints.end());
    for (ChainJoint& joint : joints) {
        joint.tangent = -joint.tangent;
        joint.normal = -joint.normal;
        joint.curvature.x = -joint.curvature.x;
    }
}

void Chain::write(const Course& course, std::size_t first_leg, Reason reason, Spline& out) const {
    for (std::size_t i = 0; i < legs.size(); ++i) {
        const ChainLeg& leg = legs[i];
        out.begin_leg();
        if (leg.link_count > 1) out.note_added(leg.link_count - 1, reason);
        const dvec3 origin = course.knots.positions[course.wrapped(first_leg + i)];
        SpiralFrame frame{dvec3(0.0), joints[i].tangent, joints[i].normal};
        dvec2 curvature = joints[i].curvature;
        for (std::size_t k = 0; k < leg.link_count; ++k) {
            const ChainLink& link = links[leg.first_link + k];
            const double length = link.share * leg.length;
            const dvec2 slope = (link.curvature - curvature) / length;
            const SpiralFrame placed{origin + frame.position, frame.tangent, frame.normal};
            if (plane_normal) {
                out.builder.add(PlanarSpiral{placed, curvature.x, slope.x, 0.0}, length);
            } else {
                out.builder.add(SpaceSpiral{placed, curvature, slope}, length);
            }
            if (k + 1 == leg.link_count) break;
            frame = plane_normal ? after_step(frame, clothoid_step(curvature.x, slope.x, length))
                                 : advanced_far({frame, curvature, slope}, length).start;
            curvature = link.curvature;
        }
    }
}

}  // namespace engine_paths::detail
