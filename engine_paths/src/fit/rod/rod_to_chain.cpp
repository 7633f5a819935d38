// Each edge becomes a clothoid of the same length, with the curvature of the vertices at its ends.
// The two then turn by the same amount in all, and their ends differ only by the corners cut.
#include "engine_paths/assert.hpp"
#include "fit/rod/run_rod.hpp"

namespace engine_paths::detail {

ClothoidChain chain_like(const RunRod& run) {
    const Rod& rod = run.rod();
    ClothoidChain chain(run.request());
    chain.max_curvature = run.limit();
    std::size_t edge_count = 0;
    for (const RodLeg& leg : rod.legs) edge_count += leg.edges.size();
    chain.joints.reserve(rod.joints.size());
    chain.legs.reserve(rod.legs.size());
    chain.clothoids.reserve(edge_count);
    std::vector<dvec3> joint_curvatures(rod.joints.size());
    for (std::size_t j = 0; j < rod.joints.size(); ++j) {
        joint_curvatures[j] = run.joint_curvature(j);
        chain.add_joint(rod.joints[j].tangent, joint_curvatures[j], run.required(j), run.is_end(j));
    }
    std::vector<ClothoidGuess> clothoids;
    for (std::size_t i = 0; i < rod.legs.size(); ++i) {
        const RodLeg& leg = rod.legs[i];
        ENGINE_PATHS_ASSERT(leg.edges.size() >= 2, "a leg has a vertex between its joints");
        clothoids.resize(leg.edges.size());
        for (std::size_t k = 0; k < leg.edges.size(); ++k) {
            const RodVertex vertex = rod.vertex(i, k + 1);
            ClothoidGuess& guess = clothoids[k];
            guess.share = leg.edges[k].share;
            guess.middle_tangent = leg.edges[k].tangent;
            guess.tangent = glm::normalize(vertex.before + vertex.after);
            guess.curvature = vertex.curvature(leg.length);
        }
        // What a joint's curvature adds to the turn of its vertex, the next vertex gives back.
        const auto give_back = [&](std::size_t joint, std::size_t own, std::size_t next) {
            const RodVertex vertex = rod.vertex(i, own);
            const dvec3 excess = joint_curvatures[joint] - vertex.curvature(leg.length);
            ClothoidGuess& clothoid = clothoids[next - 1];
            const dvec3& from = rod.joints[joint].tangent;
            clothoid.curvature -= transported(reject(excess, from), from, clothoid.tangent) *
                                  (vertex.share / rod.vertex(i, next).share);
        };
        give_back(i, 0, 1);
        give_back(rod.after(i), clothoids.size(), clothoids.size() - 1);
        chain.add_leg(leg.chord, leg.length, leg.length_fixed, clothoids);
        if (leg.length_fixed && leg.slack() < nearly_straight_slack) {
            const double pull = -glm::dot(leg.force, glm::normalize(leg.chord));
            chain.legs.back().tension = std::max(0.0, 0.5 * pull / leg.length);
        }
    }
    return chain;
}

}  // namespace engine_paths::detail
