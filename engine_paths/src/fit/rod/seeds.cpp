// Each leg has a handful of candidate shapes with the right length: arcs and S-bends to each
// side, and loops. A leg with a model to resemble has that shape alone. choose_seeds picks
// among them, and each choice is sampled into edges and bent on to its knot.
#include "fit/rod/seeds.hpp"

#include "fit/rod/seed_choice.hpp"
#include "numerics/fresnel.hpp"

namespace engine_paths::detail {
namespace {

/// Legs longer than this many chords may loop. Just over the default stretch limit, so that a leg
/// which keeps to that limit never does.
constexpr double looping_stretch = 3.05;
/// A shape is on a bulge's side if the cosine between them is over this, and it has any bulge.
constexpr double bulge_cosine = 0.5;
constexpr double least_bulge = 1e-12;
/// Radians. A hint that leans less from the chord is rounding, and suggests no side.
constexpr double least_hint_lean = 1e-7;

/// A leg starts with this many edges, and more for its turn: about one for each 0.4 rad. Fewer
/// leave more to refinement; more make every step slower, and end as knots.
constexpr int least_seed_edges = 6;
constexpr double edges_per_radian = 2.3;
constexpr double edges_per_half_angle = 4.9;
constexpr double most_model_edges = 26.0;
/// A free leg whose model is this straight could not start to bend, so its first edge is leant by
/// this many radians.
constexpr double straight_model_reach = 1.0 - 1e-8;
constexpr double straight_model_lean = 1e-3;

/// The unit `axis`, leant towards `lean` by that vector's length in radians.
dvec3 leant(const dvec3& axis, const dvec3& lean) {
    const double angle = glm::length(lean);
    const dvec2 turn = unit_complex(angle);
    return angle > 0.0 ? turn.x * axis + (turn.y / angle) * lean : axis;
}

/// `u` runs from 0 to 1 along the leg.
dvec3 seed_tangent(const SeedShape& shape, const dvec3& axis, double u) {
    if (shape.loop) return leant(axis, 2.0 * pi * u * shape.start);
    return leant(axis, (1.0 - u) * (1.0 - 3.0 * u) * shape.start + u * (3.0 * u - 2.0) * shape.end);
}

/// Scales the leans so that the shape takes up as much slack as an arc of this half angle. The
/// slack and the energy are the small-angle integrals of the lean and of its slope.
SeedShape scaled_shape(const dvec3& axis, dvec3 start, dvec3 end, double half_angle,
                       double length) {
    const double own = glm::dot(start, start) + glm::dot(end, end);
    const double shared = glm::dot(start, end);
    const double scale = half_angle * std::sqrt(5.0 / (2.0 * own - shared));
    start *= scale;
    end *= scale;
    return {.start = start,
            .end = end,
            .energy = 4.0 * square(scale) * (own + shared) / length,
            .first_tangent = leant(axis, start),
            .last_tangent = leant(axis, end)};
}

void add_candidates(const FitRequest& request, const RodLeg& leg, const LegPlan& plan,
                    std::vector<SeedShape>& shapes) {
    const dvec3 axis = leg_axis(leg.chord, plan);
    const auto lean_of = [&](const dvec3& hint) {
        return glm::cross(request.rotation(axis, hint), axis);
    };
    const dvec3 start = lean_of(plan.start_hint);
    const dvec3 end = lean_of(plan.end_hint);
    const dvec3 left = request.left_of(axis);
    const dvec3 wanted = plan.bulge == Side::left ? left : -left;
    const auto offer = [&](const SeedShape& shape) {
        const dvec3 bulge = shape.start - shape.end;
        if (plan.bulge == Side::any ||
            glm::dot(bulge, wanted) > bulge_cosine * glm::length(bulge) + least_bulge) {
            shapes.push_back(shape);
        }
    };

    // The sides follow the data wherever it has any, so that the choice turns with it.
    dvec3 side = request.plane ? glm::cross(request.plane->normal, axis) : left;
    if (!request.plane && plan.bulge == Side::any) {
        if (glm::length(start) > least_hint_lean) side = glm::normalize(start);
        if (glm::length(start - end) > least_hint_lean) side = glm::normalize(start - end);
    }
    const double half_angle = arc_half_angle(leg.slack());
    if (glm::length(start) + glm::length(end) > least_hint_lean) {
        offer(scaled_shape(axis, start, end, half_angle, leg.length));
    }
    const std::array sides{side, -side, glm::cross(axis, side), -glm::cross(axis, side)};
    const double straightness2 = square(1.0 - leg.slack());
    for (const dvec3& to : std::span(sides).first(request.plane ? 2 : 4)) {
        for (const dvec2 leans : {dvec2(1, -1), dvec2(1, 0), dvec2(0, -1), dvec2(1, 1)}) {
            offer(scaled_shape(axis, leans.x * to, leans.y * to, half_angle, leg.length));
        }
        if (straightness2 * square(looping_stretch) > 1.0) continue;
        const double energy =
            square(2.0 * pi) * (1.0 + straightness2) / (1.0 - straightness2) / leg.length;
        offer({.start = to,
               .loop = true,
               .energy = energy,
               .first_tangent = axis,
               .last_tangent = axis});
    }
}

bool follow_model(const FitRequest& request, const LegPlan& plan, double soft_limit, RodLeg& leg) {
    const SplineView& model = *plan.model;
    const double model_length = model.length(plan.model_leg);
    const double turn = std::min(model.max_curvature(plan.model_leg), soft_limit) * model_length;
    const int count =
        least_seed_edges + static_cast<int>(std::min(edges_per_radian * turn, most_model_edges));
    leg.edges.resize(count);
    dvec3 reach(0.0);
    for (int k = 0; k < count; ++k) {
        dvec3 tangent = model.sample(plan.model_leg, (k + 0.5) / count).tangent;
        if (request.plane) tangent = glm::normalize(reject(tangent, request.plane->normal));
        leg.edges[k] = {tangent, 1.0 / count};
        reach += tangent / static_cast<double>(count);
    }
    if (!leg.length_fixed) {
        const double chord = glm::length(leg.chord);
        leg.length = std::max(model_length, chord * least_seed_stretch);
        if (glm::length(reach) > straight_model_reach) {
            const dvec3 lean = straight_model_lean * request.left_of(leg.edges[0].tangent);
            leg.edges[0].tangent = glm::normalize(leg.edges[0].tangent + lean);
        }
    }
    return leg.reach_knot();
}

bool follow_shape(const SeedShape& shape, const dvec3& axis, RodLeg& leg) {
    const int count =
        least_seed_edges + static_cast<int>(edges_per_half_angle * arc_half_angle(leg.slack()));
    leg.edges.resize(count);
    for (int k = 0; k < count; ++k)
        leg.edges[k] = {seed_tangent(shape, axis, (k + 0.5) / count), 1.0 / count};
    return leg.reach_knot();
}

/// Each free joint starts between its edges, nearer the shorter.
void seed_joints(const FitRequest& request, Rod& rod) {
    for (std::size_t j = 0; j < rod.joints.size(); ++j) {
        if (rod.joints[j].fixed) continue;
        if (!rod.cyclic() && (j == 0 || j == rod.legs.size())) {
            rod.joints[j].tangent =
                (j == 0 ? rod.legs[0].edges[0] : rod.legs.back().edges.back()).tangent;
            continue;
        }
        const RodLeg& before = rod.legs[(j == 0 ? rod.legs.size() : j) - 1];
        const RodEdge& arriving = before.edges.back();
        const RodEdge& leaving = rod.legs[j].edges[0];
        const double reach = arriving.share * before.length;
        const double share = reach / (reach + leaving.share * rod.legs[j].length);
        rod.joints[j].tangent =
            rotated(arriving.tangent, share * request.rotation(arriving.tangent, leaving.tangent));
    }
}

}  // namespace

dvec3 leg_axis(const dvec3& chord, const LegPlan& plan) {
    return chord != dvec3(0.0) ? glm::normalize(chord) : plan.start_hint;
}

// The series of the inverse of 1 - sin(a) / a, its last term adjusted to give pi at a slack of 1.
double arc_half_angle(double slack) {
    return std::sqrt(6.0 * slack * (1.0 + slack * (0.3 + 0.345 * slack)));
}

std::optional<std::size_t> seed_rod(const FitRequest& request, std::span<const LegPlan> plans,
                                    Rod& rod) {
    std::vector<SeedShape> shapes;
    shapes.reserve(plans.size() * (request.plane ? 9 : 17));  // The hinted shape, and four a side.
    std::vector<std::size_t> first{0};
    for (std::size_t i = 0; i < plans.size(); ++i) {
        RodLeg& leg = rod.legs[i];
        if (plans[i].model && follow_model(request, plans[i], rod.soft_limit, leg)) {
            shapes.push_back(
                {.first_tangent = plans[i].start_hint, .last_tangent = plans[i].end_hint});
        } else {
            leg.edges.clear();
            add_candidates(request, leg, plans[i], shapes);
        }
        if (shapes.size() == first.back()) return i;
        first.push_back(shapes.size());
    }
    const std::vector<std::size_t> chosen = choose_seeds(rod, shapes, first);
    for (std::size_t i = 0; i < plans.size(); ++i) {
        RodLeg& leg = rod.legs[i];
        if (leg.edges.empty() &&
            !follow_shape(shapes[chosen[i]], leg_axis(leg.chord, plans[i]), leg)) {
            return i;
        }
    }
    seed_joints(request, rod);
    return std::nullopt;
}

}  // namespace engine_paths::detail
