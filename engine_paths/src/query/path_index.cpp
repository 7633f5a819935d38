// Global closest points: the tree names the segments that could win, and each is solved exactly.
#include <optional>

#include "path/planar_spiral.hpp"
#include "query/capsule_tree.hpp"
#include "query/gap.hpp"

namespace engine_paths {
namespace detail {

/// A segment, with the first terms of its series about its middle. Floats will do for a first
/// guess, and the derivatives are by the segment's length, so that they fit in floats at any scale.
struct IndexedSegment : Segment {
    dvec3 middle;
    glm::vec3 tangent;
    glm::vec3 bend;
    glm::vec3 bend_slope;
    bool follows_corner;

    /// Nearly the foot of a point on the segment, if the point is well inside its radius.
    double guess_foot(const dvec3& point) const {
        const dvec3 offset = point - middle;
        // In the segment's lengths: the answer to first order, then two corrections.
        const double gain =
            1.0 / std::max(length() - glm::dot(offset, dvec3(bend)), 0.1 * length());
        const double linear = glm::dot(offset, dvec3(tangent)) * gain;
        const double second = 0.5 * length() * glm::dot(offset, dvec3(bend_slope)) * gain;
        const double third = length() * glm::dot(bend, bend) * (1.0 / 6.0);
        const double foot =
            (0.5 * (from + to) + linear * length()) + square(linear) * (second + third * linear);
        return foot > from ? std::min(foot, to) : from;
    }
};

struct IndexData {
    Path path;
    std::vector<IndexedSegment> segments;
    CapsuleTree tree;
};

namespace {

IndexData index_of(const Path& path) {
    const PathData& data = PathAccess::data(path);
    std::vector<IndexedSegment> segments;
    std::vector<Capsule> capsules;
    segments.reserve(data.pieces.size());
    capsules.reserve(data.pieces.size());
    auto corner = data.corners.begin();
    for_each_segment(data, [&](const Segment& segment) {
        const double length = segment.length();
        const Sample start = sample_on(data, segment, segment.from);
        const Sample middle = sample_on(data, segment, segment.from + 0.5 * length);
        const auto first_corner = corner;
        // Rounding may put a corner a little to either side of its join.
        const double halfway = path_distance(data, segment, segment.from + 0.5 * length);
        while (corner != data.corners.end() && *corner < halfway) ++corner;
        segments.push_back({segment, middle.position, middle.tangent, middle.curvature * length,
                            (middle.curvature - start.curvature) * (2.0 * length),
                            corner != first_corner});
        if (!capsules.empty()) capsules.back().end = start.position;
        capsules.push_back({start.position, start.position, segment.bulge()});
    });
    capsules.back().end = sample_on(data, segments.back(), segments.back().to).position;
    return {path, std::move(segments), CapsuleTree(capsules)};
}

void prefetch([[maybe_unused]] const IndexedSegment& segment) {
#if defined(__GNUC__)
    __builtin_prefetch(&segment);
    __builtin_prefetch(&segment.follows_corner);
#endif
}

/// What CapsuleTree::search needs of any search for a closest point.
class Search {
public:
    explicit Search(const IndexData& searched)
        : limit(searched.tree.limit_for(best.gap)),
          index(searched),
          data(PathAccess::data(searched.path)) {}

    Closest best{.gap = std::numeric_limits<double>::infinity()};
    float limit;

    void offer(const Closest& candidate) {
        if (!(candidate.gap < best.gap)) return;
        best = {before_seam(data, candidate.distance), candidate.position, candidate.gap};
        limit = smaller(limit, index.tree.limit_for(best.gap));
    }

protected:
    const IndexData& index;
    const PathData& data;
};

class PointSearch : public Search {
public:
    PointSearch(const IndexData& searched, const dvec3& point)
        : Search(searched), point_(point), local_(searched.tree.local(point)) {}

    Lanes bounds(const CapsuleTree::Branch& branch) const { return squared_gaps(branch, local_); }

    Lanes bounds(const CapsuleTree::Leaf& leaf) {
        leaf_ = &leaf;
        return squared_gaps(leaf, local_);
    }

    /// Only notes the segment. The far side of its capsule is enough to prune the tree with, and
    /// the first one found is often not the best.
    void visit(std::size_t capsule, std::size_t lane, float bound) {
        if (waiting_count_ == waiting_.size()) solve_waiting();
        waiting_[waiting_count_++] = {capsule, bound};
        prefetch(index.segments[capsule]);
        const float far_side =
            (std::sqrt(bound) + 2.0F * leaf_->radius[lane]) * (1.0F + 4e-6F) + 2e-6F;
        limit = smaller(limit, far_side * far_side);
    }

    /// The most promising goes first, and usually rules out the rest.
    void solve_waiting() {
        if (waiting_count_ == 0) return;
        std::size_t first = 0;
        for (std::size_t i = 1; i < waiting_count_; ++i) {
            first = waiting_[i].bound < waiting_[first].bound ? i : first;
        }
        const Candidate favourite = waiting_[first];
        waiting_[first] = waiting_[--waiting_count_];
        solve(favourite.capsule);
        while (waiting_count_ > 0) {
            const Candidate& candidate = waiting_[--waiting_count_];
            if (!leads_away(candidate.capsule) && candidate.bound < limit) solve(candidate.capsule);
        }
    }

private:
    struct Candidate {
        std::size_t capsule;
        float bound;
    };

    /// The gap to a segment is at a minimum strictly inside it, and has no other there.
    struct Valley {
        std::size_t capsule;
        double gap;
    };

    void solve(std::size_t capsule) {
        const IndexedSegment& segment = index.segments[capsule];
        if (!solve_convex(capsule, segment.guess_foot(point_))) solve_any(segment);
    }

    /// True for a segment that carries on smoothly from the valley, and is so straight that the gap
    /// only grows along it.
    bool leads_away(std::size_t capsule) const {
        if (!valley_ || (capsule != valley_->capsule + 1 && capsule + 1 != valley_->capsule))
            return false;
        const Segment& segment = index.segments[capsule];
        const double furthest =
            valley_->gap + index.segments[valley_->capsule].length() + segment.length();
        return !index.segments[std::max(capsule, valley_->capsule)].follows_corner &&
               furthest * segment.curvature < 0.9;
    }

    /// Nearer than the radius of curvature the gap has one minimum, and Newton's method finds it in
    /// a step or two. False if the point is not that near.
    bool solve_convex(std::size_t capsule, double along) {
        const Segment& segment = index.segments[capsule];
        for (int step = 0; step < 8; ++step) {
            const Sample at = evaluate_in_line(data.pieces[segment.piece], along);
            const dvec3 offset = at.position - point_;
            if (glm::dot(offset, offset) * square(segment.curvature) >
                square(0.9 - max_segment_turn)) {
                return false;
            }
            const double newton =
                glm::dot(offset, at.tangent) / (1.0 + glm::dot(offset, at.curvature));
            const double next = std::min(std::max(along - newton, segment.from), segment.to);
            const double change = next - along;
            if (std::abs(change) <= 1e-5 * segment.length()) {
                const dvec3 move = change * (at.tangent + (0.5 * change) * at.curvature);
                const double gap = glm::length(offset + move);
                offer({path_distance(data, segment, next), at.position + move, gap});
                if (next > segment.from && next < segment.to) valley_ = {capsule, gap};
                return true;
            }
            along = next;
        }
        return false;
    }

    void solve_any(const Segment& segment) {
        const auto gap_at = [&](double along) {
            const Sample at = sample_on(data, segment, along);
            return gap_jet(along, at.position - point_, at.tangent, at.curvature);
        };
        const Jet start = gap_at(segment.from);
        Jet least = start;
        visit_monotonic_runs(gap_at, start, gap_at(segment.to),
                             gap_jet_noise(point_, gap_of(start), segment), [&](const Jet& jet) {
                                 if (jet.value < least.value) least = jet;
                                 return true;
                             });
        if (gap_of(least) >= best.gap) return;
        offer({path_distance(data, segment, least.at), sample_on(data, segment, least.at).position,
               gap_of(least)});
    }

    dvec3 point_;
    glm::vec3 local_;
    std::optional<Valley> valley_;
    const CapsuleTree::Leaf* leaf_ = nullptr;
    std::array<Candidate, 8> waiting_;
    std::size_t waiting_count_ = 0;
};

/// Looks for turning points of the gap to the ray's whole line. The only other candidate is the
/// point closest to the ray's origin.
class RaySearch : public Search {
public:
    RaySearch(const IndexData& searched, const dvec3& origin, const dvec3& direction)
        : Search(searched),
          origin_(origin),
          direction_(direction),
          local_origin_((origin - searched.tree.centre()) * searched.tree.scale()) {}

    Lanes bounds(const CapsuleTree::Branch& branch) const {
        Lanes squares;
        for (std::size_t i = 0; i < tree_width; ++i) {
            const dvec3 low = lane_of(branch.low, i);
            squares[i] = ball_bound(low, lane_of(branch.high, i) - low, 0.0);
        }
        return squares;
    }

    Lanes bounds(const CapsuleTree::Leaf& leaf) const {
        Lanes squares;
        for (std::size_t i = 0; i < tree_width; ++i) {
            const dvec3 chord = lane_of(leaf.direction, i) * double{leaf.length[i]};
            squares[i] = ball_bound(lane_of(leaf.start, i), chord, leaf.radius[i]);
        }
        return squares;
    }

    void visit(std::size_t capsule, std::size_t /*lane*/, float /*bound*/) {
        const Segment& segment = index.segments[capsule];
        const auto gap_at = [&](double along) {
            const Sample at = sample_on(data, segment, along);
            return gap_jet(along, reject(at.position - origin_, direction_),
                           reject(at.tangent, direction_), at.curvature);
        };
        const dvec3 start = sample_on(data, segment, segment.from).position;
        const double noise = gap_jet_noise(glm::abs(start) + glm::abs(origin_), best.gap, segment);
        visit_extremes(gap_at, segment.from, segment.to, noise, [&](const Jet& jet) {
            if (gap_of(jet) < best.gap) {
                offer_point(path_distance(data, segment, jet.at),
                            sample_on(data, segment, jet.at).position);
            }
            return true;
        });
    }

    void offer_point(double distance, const dvec3& position) {
        offer({distance, position, gap_to_ray(position - origin_)});
    }

private:
    static dvec3 lane_of(const std::array<Lanes, 3>& vectors, std::size_t lane) {
        return {vectors[0][lane], vectors[1][lane], vectors[2][lane]};
    }

    double gap_to_ray(const dvec3& from_origin) const {
        return glm::length(from_origin -
                           std::max(glm::dot(from_origin, direction_), 0.0) * direction_);
    }

    /// For the ball on a diameter, grown by `padding`.
    float ball_bound(const dvec3& start, const dvec3& diameter, double padding) const {
        // Unused lanes lie far outside the tree, but a ray could still pass through them.
        if (start.x > 2.0) return 1e30F;
        const double gap = gap_to_ray(start + 0.5 * diameter - local_origin_) -
                           0.5 * glm::length(diameter) - padding;
        return static_cast<float>(square(std::clamp(gap, 0.0, 1e9)));
    }

    dvec3 origin_;
    dvec3 direction_;
    dvec3 local_origin_;
};

}  // namespace
}  // namespace detail

PathIndex::PathIndex(const Path& path) {
    data_ = std::make_shared<const detail::IndexData>(detail::index_of(path));
}

const Path& PathIndex::path() const {
    return data_->path;
}

Closest PathIndex::closest(const glm::dvec3& point) const {
    if (!detail::can_measure_from(point)) return detail::no_closest(path());
    detail::PointSearch search(*data_, point);
    data_->tree.search(search);
    search.solve_waiting();
    return search.best;
}

Closest PathIndex::closest_to_ray(const glm::dvec3& origin, const glm::dvec3& direction) const {
    if (!detail::can_measure_from(origin) || !detail::is_direction(direction)) {
        return detail::no_closest(path());
    }
    detail::RaySearch search(*data_, origin, detail::unit(direction));
    const Closest to_origin = closest(origin);
    search.offer_point(to_origin.distance, to_origin.position);
    data_->tree.search(search);
    return search.best;
}

}  // namespace engine_paths
