// Dynamic programming along the rod. A sequence costs the energy of its shapes, and of the kinks
// between them and at held joints. A loop has no first leg, so that leg's shapes are tried in turn.
#include "fit/rod/seed_choice.hpp"
#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// Cyclic rods with no more legs than this are searched from every first shape. On longer ones the
/// seam is too small a part of the energy to repay a search for each.
constexpr std::size_t short_cycle = 24;
/// About the energy that it takes to smooth out a kink, in angle² / length. More favours shapes
/// that meet well over shapes that are fair in themselves.
constexpr double kink_energy = 6.0;
/// The cost that all choices share is set aside, or it would drown the differences that follow.
/// A little is left, so that a tie still has a size to be judged against.
constexpr double share_set_aside = 0.999;

class SeedChooser {
public:
    SeedChooser(const Rod& rod, std::span<const SeedShape> shapes,
                std::span<const std::size_t> first)
        : rod_(rod), shapes_(shapes), first_(first), cost_(shapes.size()), from_(shapes.size()) {}

    /// The index of each leg's shape.
    std::vector<std::size_t> choose() {
        search(std::nullopt);
        if (!rod_.cyclic()) return best_;
        const std::size_t favourite = best_[0];
        best_cost_ = unlimited;
        if (rod_.legs.size() > short_cycle && all_start_from(favourite)) {
            trace_back(favourite, 0.0);
            return best_;
        }
        for (std::size_t start = 0; start < first_[1]; ++start) {
            if (start == favourite || rod_.legs.size() <= short_cycle) search(start);
        }
        return best_;
    }

private:
    static double kink(const dvec3& a, const dvec3& b, double length) {
        return kink_energy * squared_angle(glm::dot(a - b, a - b)) / length;
    }

    double held_cost(std::size_t leg, const SeedShape& shape) const {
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
            if (is_clearly_lower(cost, best.second)) best = {i, cost};
        }
        return best;
    }

    /// cheapest() for every shape of `leg` at once, laid out so that compilers vectorise it.
    void extend(std::size_t leg, double shared) {
        const std::size_t first = first_[leg];
        const std::size_t count = first_[leg + 1] - first;
        std::array<double, most_seed_shapes> x, y, z, costs, best, from;
        for (std::size_t k = 0; k < count; ++k) {
            const dvec3& tangent = shapes_[first + k].first_tangent;
            x[k] = tangent.x;
            y[k] = tangent.y;
            z[k] = tangent.z;
            best[k] = unlimited;
            from[k] = static_cast<double>(first_[leg - 1]);
        }
        const double length = rod_.legs[leg - 1].length + rod_.legs[leg].length;
        const double weight = rod_.joints[leg].fixed ? 0.0 : kink_energy / length;
        for (std::size_t i = first_[leg - 1]; i < first; ++i) {
            const dvec3 last = shapes_[i].last_tangent;
            const double so_far = cost_[i];
            const auto index = static_cast<double>(i);
            for (std::size_t k = 0; k < count; ++k) {
                const double q =
                    square(x[k] - last.x) + square(y[k] - last.y) + square(z[k] - last.z);
                const double cost = so_far + weight * squared_angle(q);
                costs[k] = cost;
            }
            for (std::size_t k = 0; k < count; ++k) {
                // Arithmetic in place of a branch, which no predictor could learn.
                const double is_lower = is_clearly_lower(costs[k], best[k]) ? 1.0 : 0.0;
                from[k] += is_lower * (index - from[k]);
                best[k] = is_lower > 0.0 ? costs[k] : best[k];
            }
        }
        for (std::size_t k = 0; k < count; ++k) {
            from_[first + k] = static_cast<std::size_t>(static_cast<std::int64_t>(from[k]));
            cost_[first + k] = best[k] - shared + held_cost(leg, shapes_[first + k]);
        }
    }

    void search(std::optional<std::size_t> start) {
        const std::size_t legs = rod_.legs.size();
        for (std::size_t i = 0; i < first_[1]; ++i) {
            cost_[i] = start.value_or(i) == i ? held_cost(0, shapes_[i]) : unlimited;
        }
        double settled = 0.0;
        for (std::size_t leg = 1; leg < legs; ++leg) {
            const double shared = share_set_aside * cheapest(leg - 1, nullptr).second;
            settled += shared;
            extend(leg, shared);
        }
        trace_back(start, settled);
    }

    /// Whether the best way to every last shape starts here, so that a search from here alone would
    /// find the same ways.
    bool all_start_from(std::size_t start) const {
        for (std::size_t last = first_[first_.size() - 2]; last < shapes_.size(); ++last) {
            std::size_t shape = last;
            while (shape >= first_[1]) shape = from_[shape];
            if (shape != start) return false;
        }
        return true;
    }

    /// Keeps the cheapest sequence, closed on to `start` if there is one, if it is the best so far.
    void trace_back(std::optional<std::size_t> start, double settled) {
        const std::size_t legs = rod_.legs.size();
        auto [shape, cost] = cheapest(legs - 1, start ? &shapes_[*start].first_tangent : nullptr);
        if (!best_.empty() && !is_clearly_lower(settled + cost, best_cost_)) return;
        best_cost_ = settled + cost;
        best_.resize(legs);
        for (std::size_t leg = legs; leg-- > 0; shape = from_[shape]) best_[leg] = shape;
    }

    const Rod& rod_;
    std::span<const SeedShape> shapes_;
    std::span<const std::size_t> first_;
    std::vector<double> cost_;
    std::vector<std::size_t> from_;
    std::vector<std::size_t> best_;
    double best_cost_ = unlimited;
};

}  // namespace

std::vector<std::size_t> choose_seeds(const Rod& rod, std::span<const SeedShape> shapes,
                                      std::span<const std::size_t> first) {
    ENGINE_PATHS_ASSERT(first.size() == rod.legs.size() + 1 && first.back() == shapes.size(),
                        "each leg has its range of candidates");
    return SeedChooser(rod, shapes, first).choose();
}

}  // namespace engine_paths::detail
