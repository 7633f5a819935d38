// Each leg has a handful of candidate shapes with the right length: arcs and S-bends to each
// side, and loops. Dynamic programming picks the sequence of least energy, kinks included.
#include "fit/rod/seeds.hpp"

#include "numerics/fresnel.hpp"

namespace engine_paths::detail {
namespace {

/// Legs longer than this many chords may loop.
constexpr double looping_stretch = 3.05;
/// Cyclic rods with no more legs than this are searched from every first shape.
constexpr std::size_t short_cycle = 24;

/// The unit `axis`, leant towards `lean` by that vector's length in radians.
dvec3 leant(const dvec3& axis, const dvec3& lean) {
    const double angle = glm::length(lean);
    const dvec2 turn = unit_complex(angle);
    return angle > 0.0 ? turn.x * axis + (turn.y / angle) * lean : axis;
}

struct Shape {
    /// Leans from the axis at the two ends, joined as on a clothoid. For a loop, `start` is the
    /// unit vector to the side that it turns to.
    dvec3 start{0.0};
    dvec3 end{0.0};
    bool loop = false;
    double energy = 0.0;
    dvec3 first_tangent{0.0};
    dvec3 last_tangent{0.0};

    dvec3 tangent(const dvec3& axis, double u) const {
        if (loop) return leant(axis, 2.0 * pi * u * start);
        return leant(axis, (1.0 - u) * (1.0 - 3.0 * u) * start + u * (3.0 * u - 2.0) * end);
    }
};

/// Scales the leans so that the shape takes up as much slack as an arc of this half angle.
Shape scaled_shape(const dvec3& axis, dvec3 start, dvec3 end, double half_angle, double length) {
    const double own = glm::dot(start, start) + glm::dot(end, end);
    const double shared = glm::dot(start, end);
    const double scale = half_angle * std::sqrt(5.0 / (2.0 * own - shared));
    start *= scale;
    end *= scale;
    return {start,
            end,
            false,
            4.0 * square(scale) * (own + shared) / length,
            leant(axis, start),
            leant(axis, end)};
}

void add_candidates(const FitRequest& request, const RodLeg& leg, const LegPlan& plan,
                    std::vector<Shape>& shapes) {
    const dvec3 axis = leg_axis(leg.chord, plan);
    const auto lean_of = [&](const dvec3& hint) {
        return glm::cross(request.rotation(axis, hint), axis);
    };
    const dvec3 start = lean_of(plan.start_hint);
    const dvec3 end = lean_of(plan.end_hint);
    const dvec3 left = request.left_of(axis);
    const dvec3 wanted = plan.bulge == Side::left ? left : -left;
    const auto offer = [&](const Shape& shape) {
        const dvec3 bulge = shape.start - shape.end;
        if (plan.bulge == Side::any || glm::dot(bulge, wanted) > 0.5 * glm::length(bulge) + 1e-12) {
            shapes.push_back(shape);
        }
    };

    // The sides follow the data wherever it has any, so that the choice turns with it.
    dvec3 side = request.plane ? glm::cross(request.plane->normal, axis) : left;
    if (!request.plane && plan.bulge == Side::any) {
        if (glm::length(start) > 1e-7) side = glm::normalize(start);
        if (glm::length(start - end) > 1e-7) side = glm::normalize(start - end);
    }
    const double half_angle = arc_half_angle(leg.slack());
    if (glm::length(start) + glm::length(end) > 1e-7) {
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
        offer({to, dvec3(0.0), true, energy, axis, axis});
    }
}

bool follow_model(const FitRequest& request, const LegPlan& plan, double soft_limit, RodLeg& leg) {
    const SplineView& model = *plan.model;
    const double model_length = model.length(plan.model_leg);
    const double turn = std::min(model.max_curvature(plan.model_leg), soft_limit) * model_length;
    const int count = 6 + static_cast<int>(std::min(2.3 * turn, 26.0));
    leg.edges.resize(count);
    dvec3 reach(0.0);
    for (int k = 0; k < count; ++k) {
        dvec3 tangent = model.sample(plan.model_leg, (k + 0.5) / count).tangent;
        if (request.plane) tangent = glm::normalize(reject(tangent, request.plane->normal));
        leg.edges[k] = {tangent, 1.0 / count};
        reach += tangent / static_cast<double>(count);
    }
    if (!leg.length_fixed) {
        // A leg with no bend at all could not start to take one.
        const double chord = glm::length(leg.chord);
        leg.length = std::max(model_length, chord * (1.0 + 1e-6));
        if (glm::length(reach) > 1.0 - 1e-8) {
            const dvec3 lean = 1e-3 * request.left_of(leg.edges[0].tangent);
            leg.edges[0].tangent = glm::normalize(leg.edges[0].tangent + lean);
        }
    }
    return leg.reach_knot();
}

bool follow_shape(const Shape& shape, const dvec3& axis, RodLeg& leg) {
    const int count = 6 + static_cast<int>(4.9 * arc_half_angle(leg.slack()));
    leg.edges.resize(count);
    for (int k = 0; k < count; ++k)
        leg.edges[k] = {shape.tangent(axis, (k + 0.5) / count), 1.0 / count};
    return leg.reach_knot();
}

class ShapeChooser {
public:
    /// `first` holds the index of each leg's first shape, then the number of shapes.
    ShapeChooser(const Rod& rod, std::span<const Shape> shapes, std::span<const std::size_t> first)
        : rod_(rod), shapes_(shapes), first_(first), cost_(shapes.size()), from_(shapes.size()) {}

    /// The index of each leg's shape.
    std::vector<std::size_t> choose() {
        search(std::nullopt);
        if (!rod_.cyclic()) return best_;
        const std::size_t favourite = best_[0];
        best_cost_ = unlimited;
        for (std::size_t start = 0; start < first_[1]; ++start) {
            if (start == favourite || rod_.legs.size() <= short_cycle) search(start);
        }
        return best_;
    }

private:
    /// Rounding must not choose between the equals of a symmetric request.
    static bool is_lower(double cost, double best) { return cost < best * (1.0 - 1e-7); }

    /// Roughly the energy that it takes to smooth out a kink over this length.
    static double kink(const dvec3& a, const dvec3& b, double length) {
        return 6.0 * squared_angle(glm::dot(a - b, a - b)) / length;
    }

    double held_cost(std::size_t leg, const Shape& shape) const {
        const RodJoint& start = rod_.joints[leg];
        const RodJoint& end = rod_.joints[rod_.after(leg)];
        const double length = rod_.legs[leg].length;
        return shape.energy +
               (start.fixed ? kink(start.tangent, shape.first_tangent, length) : 0.0) +
               (end.fixed ? kink(end.tangent, shape.last_tangent, length) : 0.0);
    }

    /// The cheapest shape of `leg` to go on from with `tangent`, if any, and the cost so far.
    std::pair<std::size_t, double> cheapest(std::size_t leg, const dvec3* tangent) const {
        const std::size_t next = rod_.after(leg);
        const bool joined = tangent != nullptr && !rod_.joints[next].fixed;
        const double length = joined ? rod_.legs[leg].length + rod_.legs[next].length : 0.0;
        std::pair best{first_[leg], unlimited};
        for (std::size_t i = first_[leg]; i < first_[leg + 1]; ++i) {
            const double cost =
                cost_[i] + (joined ? kink(shapes_[i].last_tangent, *tangent, length) : 0.0);
            if (is_lower(cost, best.second)) best = {i, cost};
        }
        return best;
    }

    void search(std::optional<std::size_t> start) {
        const std::size_t legs = rod_.legs.size();
        for (std::size_t i = 0; i < first_[1]; ++i) {
            cost_[i] = start.value_or(i) == i ? held_cost(0, shapes_[i]) : unlimited;
        }
        double settled = 0.0;
        for (std::size_t leg = 1; leg < legs; ++leg) {
            // What all choices share is set aside, or it would drown the differences that follow.
            const double shared = 0.999 * cheapest(leg - 1, nullptr).second;
            settled += shared;
            for (std::size_t i = first_[leg]; i < first_[leg + 1]; ++i) {
                const auto [from, cost] = cheapest(leg - 1, &shapes_[i].first_tangent);
                from_[i] = from;
                cost_[i] = cost - shared + held_cost(leg, shapes_[i]);
            }
        }
        auto [shape, cost] = cheapest(legs - 1, start ? &shapes_[*start].first_tangent : nullptr);
        if (!best_.empty() && !is_lower(settled + cost, best_cost_)) return;
        best_cost_ = settled + cost;
        best_.resize(legs);
        for (std::size_t leg = legs; leg-- > 0; shape = from_[shape]) best_[leg] = shape;
    }

    const Rod& rod_;
    std::span<const Shape> shapes_;
    std::span<const std::size_t> first_;
    std::vector<double> cost_;
    std::vector<std::size_t> from_;
    std::vector<std::size_t> best_;
    double best_cost_ = unlimited;
};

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

double arc_half_angle(double slack) {
    return std::sqrt(6.0 * slack * (1.0 + slack * (0.3 + 0.345 * slack)));
}

std::optional<std::size_t> seed_rod(const FitRequest& request, std::span<const LegPlan> plans,
                                    Rod& rod) {
    std::vector<Shape> shapes;
    shapes.reserve(plans.size() * (request.plane ? 9 : 17));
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
    const std::vector<std::size_t> chosen = ShapeChooser(rod, shapes, first).choose();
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
