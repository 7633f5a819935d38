// Global closest points: the tree names the segments that could win, and each is solved exactly.
#include "query/capsule_tree.hpp"
#include "query/gap.hpp"

namespace engine_paths {
namespace detail {

struct IndexData {
    Path path;
    std::vector<Segment> segments;
    CapsuleTree tree;
};

namespace {

CapsuleTree tree_of(const PathData& data, std::span<const Segment> segments) {
    std::vector<Capsule> capsules;
    capsules.reserve(segments.size());
    for (const Segment& segment : segments) {
        const dvec3 start = sample_on(data, segment, segment.from).position;
        if (!capsules.empty()) capsules.back().end = start;
        capsules.push_back({start, start, segment.bulge()});
    }
    capsules.back().end = sample_on(data, segments.back(), segments.back().to).position;
    return CapsuleTree(capsules);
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
        return squared_gaps(leaf, local_, chord_feet_);
    }

    /// Only notes the segment. The far side of its capsule is enough to prune the tree with, and
    /// the first one found is often not the best.
    void visit(std::size_t capsule, std::size_t lane, float bound) {
        if (waiting_count_ == waiting_.size()) solve_waiting();
        waiting_[waiting_count_++] = {capsule, bound, chord_feet_[lane]};
        const float far_side =
            (std::sqrt(bound) + 2.0F * leaf_->radius[lane]) * (1.0F + 4e-6F) + 2e-6F;
        limit = smaller(limit, far_side * far_side);
    }

    /// The latest were found under the tightest limit, so they go first.
    void solve_waiting() {
        while (waiting_count_ > 0) {
            const Candidate& candidate = waiting_[--waiting_count_];
            if (candidate.bound >= limit) continue;
            const Segment& segment = index.segments[candidate.capsule];
            const double foot = segment.from + candidate.chord_foot / index.tree.scale();
            if (!solve_convex(segment, better_guess(segment, std::min(foot, segment.to))))
                solve_any(segment);
        }
    }

private:
    struct Candidate {
        std::size_t capsule;
        float bound;
        float chord_foot;
    };

    /// A Newton step on the first terms of a plane spiral's series, which saves an exact sample.
    double better_guess(const Segment& segment, double s) const {
        const auto* spiral = std::get_if<PlanarSpiral>(&data.pieces[segment.piece]);
        if (spiral == nullptr || spiral->bend != 0.0) return s;
        const double a = spiral->curvature * s;
        const double b = spiral->slope * s * s;
        const double turn = a + 0.5 * b;
        const dvec2 tangent(1.0 - 0.5 * turn * turn, turn - turn * turn * turn * (1.0 / 6.0));
        const dvec3 start = spiral->start.position - point_;
        const dvec2 offset(
            glm::dot(start, spiral->start.tangent) + s * (1.0 - a * (a * (1.0 / 6.0) + 0.125 * b)),
            glm::dot(start, spiral->start.normal) + s * (0.5 * a + b * (1.0 / 6.0)));
        const double ahead = glm::dot(offset, tangent);
        const double aside = offset.y * tangent.x - offset.x * tangent.y;
        const double bend = std::max(1.0 + aside * (spiral->curvature + spiral->slope * s), 0.1);
        // Halley's correction, for the change in curvature over the step.
        const double step =
            ahead * bend / std::max(bend * bend - 0.5 * ahead * aside * spiral->slope, 0.01);
        return std::clamp(s - step, segment.from, segment.to);
    }

    /// Nearer than the radius of curvature the gap has one minimum, and Newton's method finds it in
    /// a step or two. False if the point is not that near.
    bool solve_convex(const Segment& segment, double along) {
        for (int step = 0; step < 8; ++step) {
            const Sample at = sample_on(data, segment, along);
            const dvec3 offset = at.position - point_;
            if (glm::dot(offset, offset) * square(segment.curvature) >
                square(0.9 - max_segment_turn)) {
                return false;
            }
            const double newton =
                glm::dot(offset, at.tangent) / (1.0 + glm::dot(offset, at.curvature));
            const double next = std::clamp(along - newton, segment.from, segment.to);
            const double change = next - along;
            if (std::abs(change) <= 1e-5 * segment.length()) {
                const dvec3 move = change * (at.tangent + (0.5 * change) * at.curvature);
                offer({path_distance(data, segment, next), at.position + move,
                       glm::length(offset + move)});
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
    /// For the leaf being searched: how far along each chord its nearest point is.
    Lanes chord_feet_;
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
    const detail::PathData& data = detail::PathAccess::data(path);
    std::vector<detail::Segment> segments = detail::all_segments(data);
    detail::CapsuleTree tree = detail::tree_of(data, segments);
    data_ = std::make_shared<const detail::IndexData>(
        detail::IndexData{path, std::move(segments), std::move(tree)});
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
