#include "query/capsule_tree.hpp"

#include <glm/common.hpp>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// Where unused lanes lie: beyond any limit, yet near enough that its square is finite.
constexpr float nowhere = 1e15F;

struct Box {
    glm::vec3 low{nowhere};
    glm::vec3 high{-nowhere};
    std::size_t first_capsule = 0;

    void include(const glm::vec3& other_low, const glm::vec3& other_high) {
        low = glm::min(low, other_low);
        high = glm::max(high, other_high);
    }
};

/// Orders boxes so that each aligned run of 2, 4, 8... is compact. The path's own order would do
/// for one lap, but not for a spiral or a scribble.
void sort_in_space(std::span<Box> boxes) {
    if (boxes.size() <= tree_width) return;
    Box centres;
    for (const Box& box : boxes) centres.include(box.low + box.high, box.low + box.high);
    const glm::vec3 size = centres.high - centres.low;
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
    const std::size_t half = std::bit_floor(boxes.size() - 1);
    std::nth_element(boxes.data(), boxes.data() + half, boxes.data() + boxes.size(),
                     [axis](const Box& a, const Box& b) {
                         return a.low[axis] + a.high[axis] < b.low[axis] + b.high[axis];
                     });
    sort_in_space(boxes.first(half));
    sort_in_space(boxes.subspan(half));
}

template <class Item>
std::span<const Item> group_from(std::span<const Item> items, std::size_t first) {
    return items.subspan(first, std::min(tree_width, items.size() - first));
}

CapsuleTree::Leaf make_leaf(const CapsuleTree& tree, std::span<const Capsule> capsules) {
    CapsuleTree::Leaf leaf{};
    for (Lanes& start : leaf.start) start.fill(nowhere);
    for (std::size_t lane = 0; lane < capsules.size(); ++lane) {
        const glm::vec3 start = tree.local(capsules[lane].start);
        const dvec3 chord = capsules[lane].end - capsules[lane].start;
        const double length = glm::length(chord);
        for (int axis = 0; axis < 3; ++axis) {
            leaf.start[axis][lane] = start[axis];
            leaf.direction[axis][lane] =
                static_cast<float>(length > 0.0 ? chord[axis] / length : 0.0);
        }
        leaf.length[lane] = static_cast<float>(length * tree.scale());
        leaf.radius[lane] = static_cast<float>(capsules[lane].radius * tree.scale());
    }
    return leaf;
}

CapsuleTree::Branch make_branch(std::span<const Box> children) {
    CapsuleTree::Branch branch{};
    for (std::size_t lane = 0; lane < tree_width; ++lane) {
        for (int axis = 0; axis < 3; ++axis) {
            branch.low[axis][lane] = lane < children.size() ? children[lane].low[axis] : nowhere;
            branch.high[axis][lane] = lane < children.size() ? children[lane].high[axis] : nowhere;
        }
    }
    return branch;
}

}  // namespace

CapsuleTree::CapsuleTree(std::span<const Capsule> capsules) {
    ENGINE_PATHS_ASSERT(!capsules.empty(), "a tree holds a capsule");
    dvec3 low = capsules[0].start;
    dvec3 high = low;
    for (const Capsule& capsule : capsules) {
        low = glm::min(low, glm::min(capsule.start, capsule.end) - capsule.radius);
        high = glm::max(high, glm::max(capsule.start, capsule.end) + capsule.radius);
    }
    centre_ = 0.5 * (low + high);
    // Far from the origin, the capsules' own rounding must stay within what limit_for allows.
    scale_ =
        2.0 / std::max({largest_component(high - low), 1e-8 * largest_component(centre_), 1e-100});

    std::vector<Box> boxes;
    for (std::size_t first = 0; first < capsules.size(); first += tree_width) {
        Box& box = boxes.emplace_back(Box{.first_capsule = first});
        for (const Capsule& capsule : group_from(capsules, first)) {
            box.include(local(glm::min(capsule.start, capsule.end) - capsule.radius),
                        local(glm::max(capsule.start, capsule.end) + capsule.radius));
        }
    }
    sort_in_space(boxes);
    leaves_.reserve(boxes.size());
    for (const Box& box : boxes) {
        leaves_.push_back(make_leaf(*this, group_from(capsules, box.first_capsule)));
        first_capsules_.push_back(box.first_capsule);
    }

    do {
        level_starts_.push_back(branches_.size());
        std::vector<Box> parents;
        for (std::size_t first = 0; first < boxes.size(); first += tree_width) {
            const std::span<const Box> children = group_from<Box>(boxes, first);
            branches_.push_back(make_branch(children));
            Box& parent = parents.emplace_back();
            for (const Box& child : children) parent.include(child.low, child.high);
        }
        boxes = std::move(parents);
    } while (boxes.size() > 1);
}

}  // namespace engine_paths::detail
