#include "fit/rod/rod.hpp"
#include "engine_paths/assert.hpp"

namespace engine_paths::detail {

dvec3 RodLeg::mean_offset() const {
    dvec3 offset(0.0);
    double reached = 0.0;
    for (const RodEdge& edge : edges) {
        offset += edge.share * (0.5 - reached - 0.5 * edge.share) * edge.tangent;
        reached += edge.share;
    }
    return offset;
}

// Newton's method on one vector that pulls every tangent towards itself.
bool RodLeg::reach_knot() {
    const dvec3 target = chord / length;
    const double room = 1.0 - glm::dot(target, target);
    if (!(room > 0.0)) return false;
    const double tolerance2 = square(knot_gap_share * room + knot_gap_rounding);
    for (int step = 0; step < most_knot_steps; ++step) {
        dvec3 gap = target;
        for (const RodEdge& edge : edges) gap -= edge.share * edge.tangent;
        if (glm::dot(gap, gap) <= tolerance2) return true;

        dvec3 x(1.0, 0.0, 0.0);
        dvec3 y(0.0, 1.0, 0.0);
        dvec3 z(0.0, 0.0, 1.0);
        for (const RodEdge& edge : edges) {
            const dvec3 weighted = edge.share * edge.tangent;
            x -= edge.tangent.x * weighted;
            y -= edge.tangent.y * weighted;
            z -= edge.tangent.z * weighted;
        }
        const dvec3 yz = glm::cross(y, z);
        dvec3 pull =
            (gap.x * yz + gap.y * glm::cross(z, x) + gap.z * glm::cross(x, y)) / glm::dot(x, yz);
        const double size2 = glm::dot(pull, pull);
        if (!std::isfinite(size2)) return false;
        if (size2 > square(most_knot_pull)) pull *= most_knot_pull / std::sqrt(size2);
        for (RodEdge& edge : edges) {
            edge.tangent = glm::normalize(edge.tangent + reject(pull, edge.tangent));
        }
    }
    return false;
}

dvec3 RodVertex::curvature(double length) const {
    const dvec3 change = after - before;
    const double half_sine = std::min(0.5 * glm::length(change), 1.0);
    constexpr double negligible_sine = 1e-8;  // Its square is lost beside 1.
    const double arc_per_chord =
        half_sine > negligible_sine ? std::asin(half_sine) / half_sine : 1.0;
    return change * (arc_per_chord / (share * length));
}

double Rod::max_curvature(std::size_t leg) const {
    double most = 0.0;
    for (std::size_t k = 0; k <= legs[leg].edges.size(); ++k) {
        most = std::max(most, glm::length(vertex(leg, k).curvature(legs[leg].length)));
    }
    return most;
}

// The halves share out the turn of the vertices beside them. Left in line they would double the
// curvature there, and its penalty could throw the leg out of the shape that it has found.
bool Rod::halve_edges(std::size_t leg, std::span<const char> chosen) {
    ENGINE_PATHS_ASSERT(chosen.size() == legs[leg].edges.size(), "each edge has a flag");
    RodLeg result = legs[leg];
    result.edges.clear();
    for (std::size_t k = 0; k < chosen.size(); ++k) {
        const RodEdge& edge = legs[leg].edges[k];
        if (chosen[k] == 0) {
            result.edges.push_back(edge);
            continue;
        }
        for (const std::size_t side : {0U, 1U}) {
            // The middle of a half is a quarter of the edge from the middle of the whole.
            const RodVertex beside = vertex(leg, k + side);
            const dvec3 tangent = glm::mix(edge.tangent, side == 0 ? beside.before : beside.after,
                                           0.25 * edge.share / beside.share);
            result.edges.push_back({glm::normalize(tangent), 0.5 * edge.share});
        }
    }
    if (!result.reach_knot()) return false;
    legs[leg] = std::move(result);
    return true;
}

void Rod::reverse() {
    std::reverse(joints.begin() + (cyclic() ? 1 : 0), joints.end());
    for (RodJoint& joint : joints) joint.tangent = -joint.tangent;
    std::reverse(legs.begin(), legs.end());
    for (RodLeg& leg : legs) {
        leg.chord = -leg.chord;
        leg.force = -leg.force;
        std::reverse(leg.edges.begin(), leg.edges.end());
        for (RodEdge& edge : leg.edges) edge.tangent = -edge.tangent;
    }
}

}  // namespace engine_paths::detail
