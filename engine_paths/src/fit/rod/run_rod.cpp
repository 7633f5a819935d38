// A rod starts with few edges, where steps are cheap, and is refined only where it bends. It is
// fine enough once each edge can be swapped for a clothoid and leave only a small gap.
#include "fit/rod/run_rod.hpp"
#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// A free leg's tension is the square of the curvature that a bend takes when left to itself. It
/// is the lesser of these, over chord² and times limit²: a radius of half the chord, or 0.7 of the
/// limit's. More tension gives shorter paths with harder bends.
constexpr double tension_by_chord = 4.0;
constexpr double tension_by_limit = 2.0;

/// The most, in radians, that a vertex may turn. More gives fewer knots, but gaps that fail to
/// close more often. Under a curvature limit there is less room in which to close them.
constexpr double most_vertex_turn = 0.71;
constexpr double most_limited_vertex_turn = 0.37;
/// On a leg of fixed length, turn² × share may be this many times the slack. A polygon cuts its
/// corners, and the length that this saves must be small beside what the leg has to spare.
constexpr double most_cut_slack = 0.9;
/// How much a squared jump to a held joint's curvature counts, beside the vertex's own turn².
constexpr double jump_weight = 2.0;
/// An edge under this share of its neighbour is not halved: it is the longer that is at fault.
constexpr double least_halved_ratio = 0.6;
/// What ask_finer multiplies the allowed turn by: about one more halving.
constexpr double finer_factor = 0.55;

/// Bounds on refinement, which a rod that cannot succeed would keep up for many seconds. The levels
/// take an edge down to the rounding of its leg. Work is in edges, summed over the levels.
constexpr int most_levels = 48;
constexpr std::size_t most_edges = 600;
constexpr std::size_t work_per_run = 10'000;
constexpr std::size_t work_per_leg = 1'000;

}  // namespace

RunRod::RunRod(const FitRequest& request, const Run& run, std::span<const LegPlan> plans,
               double limit)
    : request_(request), run_(run), limit_(limit), fineness_(plans.size(), 1.0) {
    ENGINE_PATHS_ASSERT(run.leg_count > 0 && plans.size() == run.leg_count,
                        "each leg of the run has a plan");
    if (request.plane) rod_.plane_normal = request.plane->normal;
    rod_.keeps_rounding = request.keeps_rounding();
    rod_.joints.resize(run.leg_count + (run.cyclic ? 0 : 1));
    for (std::size_t j = 0; j < rod_.joints.size(); ++j) {
        if (const auto direction = required(j).direction) {
            rod_.joints[j] = {.tangent = *direction, .fixed = true};
        }
    }
    rod_.legs.resize(run.leg_count);
    for (std::size_t i = 0; i < rod_.legs.size(); ++i) {
        ENGINE_PATHS_ASSERT(plans[i].length || plans[i].model, "a leg of free length has a model");
        RodLeg& leg = rod_.legs[i];
        leg.chord = request.chord(knot(i));
        leg.length = plans[i].length.value_or(0.0);
        leg.length_fixed = plans[i].length.has_value();
        if (leg.length_fixed) continue;
        leg.tension = std::min(tension_by_chord / glm::dot(leg.chord, leg.chord),
                               tension_by_limit * square(limit));
    }
}

LegEnd RunRod::required(std::size_t joint) const {
    ENGINE_PATHS_ASSERT(!is_reversed_, "joints are numbered as in the run");
    if (is_end(joint)) return joint == 0 ? run_.start : run_.end;
    const Control* const control = request_.control(knot(joint));
    if (control == nullptr || !control->direction) return {};
    const dvec3 normal = rod_.plane_normal.value_or(dvec3(0.0));
    return {glm::normalize(reject(*control->direction, normal))};
}

dvec3 RunRod::joint_curvature(std::size_t joint) const {
    if (is_end(joint)) {
        const LegEnd& end = (joint == 0) != is_reversed_ ? run_.start : run_.end;
        if (end.curvature) return *end.curvature;
    }
    dvec3 sum(0.0);
    double reach = 0.0;
    const auto add = [&](std::size_t leg, std::size_t index) {
        const RodVertex vertex = rod_.vertex(leg, index);
        const double length = rod_.legs[leg].length;
        sum += vertex.curvature(length) * (vertex.share * length);
        reach += vertex.share * length;
    };
    if (joint < rod_.legs.size()) add(joint, 0);
    if (joint > 0 || run_.cyclic) {
        const std::size_t before = (joint == 0 ? rod_.legs.size() : joint) - 1;
        add(before, rod_.legs[before].edges.size());
    }
    return sum / reach;
}

/// True if the polygon cuts this corner by too much for Newton's method to repair.
bool RunRod::is_coarse(std::size_t place, std::size_t index) const {
    const RodLeg& leg = rod_.legs[place];
    const RodVertex vertex = rod_.vertex(place, index);
    const dvec3 change = vertex.after - vertex.before;
    double turn2 = glm::dot(change, change);
    if (index == 0 || index == leg.edges.size()) {
        // Such a vertex has half an edge, and must also blend into the joint's curvature.
        const std::size_t joint = index == 0 ? place : rod_.after(place);
        if (rod_.joints[joint].fixed) {
            const dvec3 jump = joint_curvature(joint) * (vertex.share * leg.length) - change;
            turn2 = std::max(turn2, jump_weight * glm::dot(jump, jump));
        }
        turn2 *= 4.0;  // As if over a whole edge.
    }
    const double fineness2 = square(fineness_[place]);
    const double most_turn = is_limited() ? most_limited_vertex_turn : most_vertex_turn;
    return turn2 > square(most_turn) * fineness2 ||
           (leg.length_fixed && turn2 * vertex.share > most_cut_slack * leg.slack() * fineness2);
}

/// Halves the edges beside coarse vertices. Returns the legs that had any.
std::vector<std::size_t> RunRod::refine() {
    std::vector<std::size_t> refined;
    std::vector<char> split;
    for (std::size_t i = 0; i < rod_.legs.size(); ++i) {
        const std::vector<RodEdge>& edges = rod_.legs[i].edges;
        if (edges.size() > most_edges) continue;
        split.clear();
        bool coarse_before = is_coarse(i, 0);
        for (std::size_t k = 0; k < edges.size(); ++k) {
            const bool coarse_after = is_coarse(i, k + 1);
            const double before = k > 0 ? edges[k - 1].share : 0.0;
            const double after = k + 1 < edges.size() ? edges[k + 1].share : 0.0;
            split.push_back((coarse_before && edges[k].share > least_halved_ratio * before) ||
                            (coarse_after && edges[k].share > least_halved_ratio * after));
            coarse_before = coarse_after;
        }
        if (std::find(split.begin(), split.end(), 1) == split.end()) continue;
        if (rod_.halve_edges(i, split)) refined.push_back(i);
    }
    return refined;
}

void RunRod::settle() {
    const std::size_t most_work = work_per_run + work_per_leg * rod_.legs.size();
    for (int level = 0; level <= most_levels && work_ < most_work; ++level) {
        if (level == 0) {
            minimise_energy(rod_);
        } else {
            const std::vector<std::size_t> refined = refine();
            if (refined.empty()) break;
            minimise_energy_near(rod_, refined);
        }
        for (const RodLeg& leg : rod_.legs) work_ += leg.edges.size();
    }
}

void RunRod::ask_finer(std::size_t place) {
    fineness_[place] *= finer_factor;
}

void RunRod::reverse() {
    rod_.reverse();
    std::reverse(fineness_.begin(), fineness_.end());
    is_reversed_ = !is_reversed_;
}

}  // namespace engine_paths::detail
