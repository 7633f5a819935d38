// A bounding volume hierarchy over the chords of a path, eight wide.
//
// It holds floats, scaled so that the path fills [-1, 1], and only ever says what is worth an
// exact look. Each node is laid out by coordinate, so that compilers test its eight children with
// vector instructions.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <glm/ext/vector_float3.hpp>
#include <span>
#include <vector>

#include "numerics/vector.hpp"
#include "query/lanes.hpp"

namespace engine_paths::detail {

/// All that lies within `radius` of the line from `start` to `end`.
struct Capsule {
    dvec3 start;
    dvec3 end;
    double radius;
};

class CapsuleTree {
public:
    struct alignas(32) Branch {
        std::array<Lanes, 3> low;
        std::array<Lanes, 3> high;
    };

    /// Capsules that follow one another on the path.
    struct alignas(32) Leaf {
        std::array<Lanes, 3> start;
        /// Unit length, or zero for a chord of no length.
        std::array<Lanes, 3> direction;
        Lanes length;
        Lanes radius;
    };

    /// Needs at least one capsule.
    explicit CapsuleTree(std::span<const Capsule> capsules);

    /// A point in the tree's coordinates. A very distant one is brought nearer to everything.
    glm::vec3 local(const dvec3& point) const {
        const dvec3 p = (point - centre_) * scale_;
        const auto near = [](double x) { return static_cast<float>(std::clamp(x, -1e6, 1e6)); };
        return {near(p.x), near(p.y), near(p.z)};
    }
    const dvec3& centre() const { return centre_; }
    /// The tree's units in one of the world's.
    double scale() const { return scale_; }

    std::size_t memory_size() const {
        return leaves_.size() * (sizeof(Leaf) + sizeof(std::size_t)) +
               branches_.size() * sizeof(Branch);
    }

    /// The `limit` that lets through everything within a gap, whatever the floats' rounding.
    float limit_for(double gap) const {
        return static_cast<float>(square(std::min(gap * scale_ * (1.0 + 2e-6) + 1e-6, 1e10)));
    }

    /// Calls query.visit(capsule index, lane, bound), nearest first within each node, for each
    /// capsule whose bound is under query.limit, which the visits may lower. query.bounds(node)
    /// gives, for a Branch or a Leaf, lower bounds on its children's squared gaps.
    template <class Query>
    void search(Query& query) const {
        const std::size_t top = level_starts_.size() - 1;
        const Branch& root = branches_.back();
        if (top == 0 || level_starts_[top] - level_starts_[top - 1] > 2)
            return search_branch(query, top, 0);
        // Each level waits for the one above, so a root with only two children is passed over.
        const Branch* pair = &root - 2;
        each_in_order<2>(
            query, {query.bounds(pair[0]), query.bounds(pair[1])},
            [&](std::size_t child, float /*bound*/) { search_child(query, top - 1, child); });
    }

private:
    /// Calls visit(lane, bound) for the lanes under the limit, from the least bound up.
    template <std::size_t nodes, class Query, class Visit>
    static void each_in_order(const Query& query, const std::array<Lanes, nodes>& bounds,
                              const Visit& visit) {
        const LaneQueue<nodes> queue(bounds);
        for (float key = queue.least(); key < query.limit;) {
            // Found first, because the processor has time for it while it waits for the child.
            const float next = queue.least_above(key);
            visit(LaneQueue<nodes>::lane_of(key), key);
            key = next;
        }
    }

    template <class Query>
    void search_branch(Query& query, std::size_t level, std::size_t node) const {
        const Branch& branch = branches_[level_starts_[level] + node];
        each_in_order<1>(query, {query.bounds(branch)}, [&](std::size_t lane, float /*bound*/) {
            search_child(query, level, node * tree_width + lane);
        });
    }

    /// `level` is the parent's.
    template <class Query>
    void search_child(Query& query, std::size_t level, std::size_t child) const {
        if (level > 0) {
            search_branch(query, level - 1, child);
        } else {
            search_leaf(query, child);
        }
    }

    template <class Query>
    void search_leaf(Query& query, std::size_t index) const {
        each_in_order<1>(query, {query.bounds(leaves_[index])}, [&](std::size_t lane, float bound) {
            query.visit(first_capsules_[index] + lane, lane, bound);
        });
    }

    dvec3 centre_;
    double scale_;
    std::vector<Leaf> leaves_;
    std::vector<std::size_t> first_capsules_;
    /// Level by level from the leaves up. Node i of a level has children 8 i to 8 i + 7.
    std::vector<Branch> branches_;
    std::vector<std::size_t> level_starts_;
};

/// Lower bounds on the squared gaps from a point, in the tree's coordinates, to a node's children.
inline Lanes squared_gaps(const CapsuleTree::Branch& branch, const glm::vec3& point) {
    Lanes squares;
    for (std::size_t i = 0; i < tree_width; ++i) {
        const auto outside = [&](int axis, float p) {
            return p - smaller(larger(p, branch.low[axis][i]), branch.high[axis][i]);
        };
        const float x = outside(0, point.x);
        const float y = outside(1, point.y);
        const float z = outside(2, point.z);
        squares[i] = x * x + y * y + z * z;
    }
    return squares;
}

inline Lanes squared_gaps(const CapsuleTree::Leaf& leaf, const glm::vec3& point) {
    LaneParts squares;
    for (std::size_t i = 0; i < squares.size(); ++i) {
        LanePart x = point.x - part_of(leaf.start[0], i);
        LanePart y = point.y - part_of(leaf.start[1], i);
        LanePart z = point.z - part_of(leaf.start[2], i);
        const LanePart dx = part_of(leaf.direction[0], i);
        const LanePart dy = part_of(leaf.direction[1], i);
        const LanePart dz = part_of(leaf.direction[2], i);
        const LanePart along =
            lesser(positive_part(x * dx + y * dy + z * dz), part_of(leaf.length, i));
        x -= along * dx;
        y -= along * dy;
        z -= along * dz;
        const LanePart gap =
            positive_part(roots_of(x * x + y * y + z * z) - part_of(leaf.radius, i));
        squares[i] = gap * gap;
    }
    return std::bit_cast<Lanes>(squares);
}

}  // namespace engine_paths::detail
