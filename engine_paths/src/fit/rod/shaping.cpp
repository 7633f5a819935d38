#include "fit/rod/shaping.hpp"

#include "fit/chain/chain.hpp"

namespace engine_paths::detail {
namespace {

constexpr std::size_t most_edges = 600;
/// In edges, summed over each level of refinement. Far more than a rod that succeeds takes: one
/// that cannot would go on refining for many seconds.
constexpr std::size_t work_per_run = 10'000;
constexpr std::size_t work_per_leg = 1'000;
/// For each attempt, the share of the curvature limit that the rod aims for. The rest is left for
/// making it exact.
constexpr std::array<double, 4> limit_shares{0.965, 0.94, 0.88, 0.78};

class Shaper {
public:
    Shaper(const FitRequest& request, const Run& run, std::span<const LegPlan> plans, double limit)
        : request_(request), run_(run), plans_(plans), limit_(limit), fineness_(plans.size(), 1.0) {
        if (request.plane) rod_.plane_normal = request.plane->normal;
        rod_.soft_limit = limit_shares[0] * limit;
        rod_.joints.resize(run.leg_count + (run.cyclic ? 0 : 1));
        for (std::size_t j = 0; j < rod_.joints.size(); ++j) {
            if (const auto direction = required(j).direction) rod_.joints[j] = {*direction, true};
        }
        rod_.legs.resize(run.leg_count);
        for (std::size_t i = 0; i < rod_.legs.size(); ++i) {
            RodLeg& leg = rod_.legs[i];
            leg.chord = request.chord(knot(i));
            leg.length = plans[i].length.value_or(0.0);
            leg.length_fixed = plans[i].length.has_value();
            // Left to itself, a bend then takes a radius of about half the chord.
            const double chord2 = glm::dot(leg.chord, leg.chord);
            if (!leg.length_fixed) leg.tension = std::min(4.0 / chord2, 2.0 * square(limit));
        }
    }

    std::optional<ShapingFault> shape(Reason reason, Spline& out) {
        using Kind = ShapingFault::Kind;
        if (const auto place = seed_rod(request_, plans_, rod_))
            return fault(*place, Kind::no_shape);
        // Which legs swing wide depends on the order in which they are tried, so the shape decides
        // that order, and reversed waypoints get the same path.
        const bool backwards = is_limited() && make_chain().runs_backwards();
        std::size_t worst = 0;
        for (const double share : limit_shares) {
            rod_.soft_limit = share * limit_;
            if (const auto place = backwards ? find_shape_backwards() : find_shape())
                return fault(*place, Kind::curvature_limit);
            if (const auto place = press_bulges()) return fault(*place, Kind::bulge);
            ClothoidChain chain = make_chain();
            const std::vector<double> errors =
                solve_either_way(chain, [&chain] { return close_gaps(chain); });
            if (errors.empty()) {
                const std::optional<std::size_t> slipped = slipped_bulge(chain);
                if (!slipped) {
                    chain.write(request_, run_.first_leg, reason, out);
                    return std::nullopt;
                }
                worst = *slipped;
                fineness_[worst] *= 0.55;
                continue;
            }
            worst = std::max_element(errors.begin(), errors.end()) - errors.begin();
            for (std::size_t i = 0; i < errors.size(); ++i) {
                if (!(errors[i] < 1e-4 * errors[worst])) fineness_[i] *= 0.55;
            }
        }
        return fault(worst, is_limited() ? Kind::curvature_limit : Kind::no_shape);
    }

private:
    std::size_t knot(std::size_t place) const { return request_.wrapped(run_.first_leg + place); }
    bool is_limited() const { return limit_ < unlimited; }
    bool is_end(std::size_t joint) const {
        return !run_.cyclic && (joint == 0 || joint == run_.leg_count);
    }
    ShapingFault fault(std::size_t place, ShapingFault::Kind kind) const {
        return {knot(place), kind};
    }

    LegEnd required(std::size_t joint) const {
        if (is_end(joint)) return joint == 0 ? run_.start : run_.end;
        const Control* const control = request_.control(knot(joint));
        if (control == nullptr || !control->direction) return {};
        const dvec3 normal = rod_.plane_normal.value_or(dvec3(0.0));
        return {glm::normalize(reject(*control->direction, normal))};
    }

    dvec3 joint_curvature(std::size_t joint) const {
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
    bool is_coarse(std::size_t place, std::size_t index) const {
        const RodLeg& leg = rod_.legs[place];
        const RodVertex vertex = rod_.vertex(place, index);
        const dvec3 change = vertex.after - vertex.before;
        double turn2 = glm::dot(change, change);
        if (index == 0 || index == leg.edges.size()) {
            // Such a vertex has half an edge, and must also blend into the joint's curvature.
            const std::size_t joint = index == 0 ? place : rod_.after(place);
            if (rod_.joints[joint].fixed) {
                const dvec3 jump = joint_curvature(joint) * (vertex.share * leg.length) - change;
                turn2 = std::max(turn2, 2.0 * glm::dot(jump, jump));
            }
            turn2 *= 4.0;
        }
        const double fineness2 = square(fineness_[place]);
        return turn2 > square(is_limited() ? 0.37 : 0.71) * fineness2 ||
               (leg.length_fixed && turn2 * vertex.share > 0.9 * leg.slack() * fineness2);
    }

    /// Halves the edges beside coarse vertices. Returns the legs that had any.
    std::vector<std::size_t> refine() {
        std::vector<std::size_t> refined;
        std::vector<char> split;
        for (std::size_t i = 0; i < rod_.legs.size(); ++i) {
            const std::vector<RodEdge>& edges = rod_.legs[i].edges;
            if (edges.size() > most_edges) continue;
            split.clear();
            bool coarse_before = is_coarse(i, 0);
            for (std::size_t k = 0; k < edges.size(); ++k) {
                const bool coarse_after = is_coarse(i, k + 1);
                // Beside a much longer edge, it is the longer that is at fault.
                const double before = k > 0 ? edges[k - 1].share : 0.0;
                const double after = k + 1 < edges.size() ? edges[k + 1].share : 0.0;
                split.push_back((coarse_before && edges[k].share > 0.6 * before) ||
                                (coarse_after && edges[k].share > 0.6 * after));
                coarse_before = coarse_after;
            }
            if (std::find(split.begin(), split.end(), 1) == split.end()) continue;
            rod_.halve_edges(i, split);
            refined.push_back(i);
        }
        return refined;
    }

    void settle() {
        const std::size_t most_work = work_per_run + work_per_leg * rod_.legs.size();
        for (int level = 0; level <= 48 && work_ < most_work; ++level) {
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

    /// Settles the rod within the curvature limit, or returns the leg that is furthest over it.
    std::optional<std::size_t> find_shape() {
        if (!is_limited()) {
            settle();
            return std::nullopt;
        }
        const double acceptable = 1.03 * rod_.soft_limit;
        std::vector<double> peaks(rod_.legs.size());
        const auto tighten = [&](double penalty) {
            rod_.penalty = penalty;
            settle();
            for (std::size_t i = 0; i < peaks.size(); ++i) peaks[i] = rod_.max_curvature(i);
            return *std::max_element(peaks.begin(), peaks.end()) <= acceptable;
        };
        if (rod_.penalty == 0.0) {
            loop_hopeless_legs();
            if (tighten(10.0)) return std::nullopt;
        }
        for (int round = 0; round < 6; ++round) {
            // Under a mild penalty, a leg that has just swung wide would slip back.
            if ((round == 0 && tighten(300.0)) || tighten(round < 3 ? 5e3 : 1e5))
                return std::nullopt;
            if (round == 5 || !swing_wide(peaks, acceptable, round < 2)) break;
        }
        return std::max_element(peaks.begin(), peaks.end()) - peaks.begin();
    }

    std::optional<std::size_t> find_shape_backwards() {
        const auto reverse = [this] {
            rod_.reverse();
            std::reverse(fineness_.begin(), fineness_.end());
            is_reversed_ = !is_reversed_;
        };
        reverse();
        const std::optional<std::size_t> place = find_shape();
        reverse();
        return place ? std::optional(rod_.legs.size() - 1 - *place) : std::nullopt;
    }

    bool swing(std::size_t place) {
        return seed_with_arcs(request_, rod_.joints[place].tangent,
                              rod_.joints[rod_.after(place)].tangent, 1.03 / rod_.soft_limit,
                              rod_.legs[place]);
    }

    /// Gives a loop at once to legs that would take long to fail without one: where two chords,
    /// both far shorter than the turning radius, meet at an angle that no easing can take up, and
    /// where a chord is so short that a bend within the limit is lost in its rounding.
    void loop_hopeless_legs() {
        bool looped = true;
        for (std::size_t i = 0; i < rod_.legs.size(); ++i) {
            const RodLeg& leg = rod_.legs[i];
            const dvec3& before = rod_.legs[i > 0 ? i - 1 : i].chord;
            const double turn = limit_ * glm::length(leg.chord);
            const double both = turn + limit_ * glm::length(before);
            const bool is_kink = !looped && both < 0.05 && angle_between(before, leg.chord) > both;
            looped = !leg.length_fixed && (is_kink || turn < 1e-6) && swing(i);
        }
    }

    /// Legs that cannot ease into the limit need another way round. When `sparing`, only the worst
    /// of each section gets one, since that may relieve its neighbours.
    bool swing_wide(std::span<const double> peaks, double acceptable, bool sparing) {
        bool changed = false;
        bool skip = false;
        for (std::size_t i = 0; i < peaks.size(); ++i) {
            const bool is_worst =
                (i == 0 || peaks[i] >= peaks[i - 1] * (1.0 - 1e-6)) &&
                (i + 1 == peaks.size() || peaks[i] >= peaks[i + 1] * (1.0 - 1e-6));
            const bool wanted = peaks[i] > acceptable && !rod_.legs[i].length_fixed &&
                                (!sparing || (is_worst && !skip));
            skip = wanted && swing(i);
            changed = changed || skip;
        }
        return changed;
    }

    dvec3 bulge_side(std::size_t place) const {
        const dvec3 left = request_.left_of(leg_axis(rod_.legs[place].chord, plans_[place]));
        return plans_[place].bulge == Side::left ? left : -left;
    }

    /// A leg of the exact chain that lies, on average, on the wrong side of its chord.
    std::optional<std::size_t> slipped_bulge(const ClothoidChain& chain) const {
        Spline spline;
        for (std::size_t i = 0; i < plans_.size(); ++i) {
            if (plans_[i].bulge == Side::any) continue;
            if (spline.leg_count() == 0)
                chain.write(request_, run_.first_leg, Reason::timing, spline);
            constexpr int samples = 64;
            dvec3 offset(0.0);
            for (int k = 0; k < samples; ++k) {
                offset += spline.view().sample(i, (k + 0.5) / samples).position -
                          request_.knots.positions[knot(i)];
            }
            if (!(glm::dot(offset, bulge_side(i)) > 0.0)) return i;
        }
        return std::nullopt;
    }

    /// Pushes legs that have slipped from their side back to it, or returns one that will not go.
    std::optional<std::size_t> press_bulges() {
        for (int round = 0;; ++round) {
            std::optional<std::size_t> wrong;
            for (std::size_t i = 0; i < plans_.size(); ++i) {
                if (plans_[i].bulge == Side::any) continue;
                RodLeg& leg = rod_.legs[i];
                const dvec3 side = bulge_side(i);
                // An arc's mean offset is a sixth of its half angle; ask for a third of that.
                const double half_angle = std::min(arc_half_angle(leg.slack()), 1.0);
                if (glm::dot(leg.mean_offset(), side) > half_angle / 18.0) continue;
                leg.pressure = 2.0 * leg.pressure + (20.0 * half_angle / leg.length) * side;
                wrong = i;
            }
            if (!wrong || round == 24) return wrong;
            settle();
        }
    }

    /// Each edge becomes a clothoid, with each vertex's curvature at its ends.
    ClothoidChain make_chain() const {
        ClothoidChain chain(request_);
        chain.max_curvature = limit_;
        for (std::size_t j = 0; j < rod_.joints.size(); ++j) {
            chain.add_joint(rod_.joints[j].tangent, joint_curvature(j), required(j), is_end(j));
        }
        std::vector<ClothoidGuess> clothoids;
        for (std::size_t i = 0; i < rod_.legs.size(); ++i) {
            const RodLeg& leg = rod_.legs[i];
            clothoids.clear();
            for (std::size_t k = 0; k < leg.edges.size(); ++k) {
                const RodVertex vertex = rod_.vertex(i, k + 1);
                clothoids.push_back({leg.edges[k].share, leg.edges[k].tangent,
                                     glm::normalize(vertex.before + vertex.after),
                                     vertex.curvature(leg.length)});
            }
            // What a joint's curvature adds to the turn of its vertex, the next vertex gives back.
            const auto give_back = [&](std::size_t joint, std::size_t own, std::size_t next) {
                const RodVertex vertex = rod_.vertex(i, own);
                const dvec3 excess = joint_curvature(joint) - vertex.curvature(leg.length);
                ClothoidGuess& clothoid = clothoids[next - 1];
                const dvec3& from = rod_.joints[joint].tangent;
                clothoid.curvature -= transported(reject(excess, from), from, clothoid.tangent) *
                                      (vertex.share / rod_.vertex(i, next).share);
            };
            give_back(i, 0, 1);
            give_back(rod_.after(i), clothoids.size(), clothoids.size() - 1);
            chain.add_leg(leg.chord, leg.length, leg.length_fixed, clothoids);
            if (leg.length_fixed && leg.slack() < 0.1) {
                const double pull = -glm::dot(leg.force, glm::normalize(leg.chord));
                chain.legs.back().tension = std::max(0.0, 0.5 * pull / leg.length);
            }
        }
        return chain;
    }

    const FitRequest& request_;
    const Run& run_;
    std::span<const LegPlan> plans_;
    double limit_;
    /// For each leg, a factor on the turn that one vertex may take.
    std::vector<double> fineness_;
    Rod rod_;
    bool is_reversed_ = false;
    std::size_t work_ = 0;
};

}  // namespace

std::optional<ShapingFault> shape_run(const FitRequest& request, const Run& run,
                                      std::span<const LegPlan> plans, double max_curvature,
                                      Reason reason, Spline& out) {
    return Shaper(request, run, plans, max_curvature).shape(reason, out);
}

}  // namespace engine_paths::detail
