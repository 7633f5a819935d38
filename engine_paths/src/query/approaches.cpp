// Pairs of segments come from a tree, and are halved until both are almost straight. Halving stops
// there, and not at the tolerance, which is why paths that touch or overlap are no slower.
#include "query/approaches.hpp"

#include <glm/common.hpp>

#include "query/capsule_tree.hpp"
#include "query/turning_points.hpp"

namespace engine_paths::detail {
namespace {

/// A segment, or part of one, with its ends as they are seen.
struct Stretch {
    const PathData* data;
    Segment segment;
    dvec3 start;
    dvec3 end;

    dvec3 chord() const { return end - start; }
    Place place(double along) const {
        return {path_distance(*data, segment, along), path_distance(*data, segment, segment.from),
                path_distance(*data, segment, segment.to)};
    }
};

double gap_to_chord(const dvec3& point, const Stretch& stretch) {
    const dvec3 chord = stretch.chord();
    const dvec3 offset = point - stretch.start;
    const double length2 = glm::dot(chord, chord);
    const double t = length2 > 0.0 ? std::clamp(glm::dot(offset, chord) / length2, 0.0, 1.0) : 0.0;
    return glm::length(offset - t * chord);
}

double gap_between_chords(const Stretch& a, const Stretch& b) {
    double gap = std::min({gap_to_chord(a.start, b), gap_to_chord(a.end, b),
                           gap_to_chord(b.start, a), gap_to_chord(b.end, a)});
    const dvec3 across = glm::cross(glm::cross(a.chord(), b.chord()), b.chord());
    const double t = glm::dot(b.start - a.start, across) / glm::dot(a.chord(), across);
    if (t > 0.0 && t < 1.0) gap = std::min(gap, gap_to_chord(a.start + t * a.chord(), b));
    return gap;
}

/// Lists the capsules whose boxes come within `limit` of a box.
struct BoxSearch {
    glm::vec3 low;
    glm::vec3 high;
    float limit;
    std::vector<std::size_t>& found;

    Lanes bounds(const CapsuleTree::Branch& branch) const {
        Lanes squares{};
        for (int axis = 0; axis < 3; ++axis) {
            for (std::size_t i = 0; i < tree_width; ++i) {
                const float apart =
                    larger(branch.low[axis][i] - high[axis], low[axis] - branch.high[axis][i]);
                squares[i] += apart * larger(apart, 0.0F);
            }
        }
        return squares;
    }

    Lanes bounds(const CapsuleTree::Leaf& leaf) const {
        CapsuleTree::Branch boxes;
        for (int axis = 0; axis < 3; ++axis) {
            for (std::size_t i = 0; i < tree_width; ++i) {
                const float chord = leaf.direction[axis][i] * leaf.length[i];
                boxes.low[axis][i] = leaf.start[axis][i] + smaller(chord, 0.0F) - leaf.radius[i];
                boxes.high[axis][i] = leaf.start[axis][i] + larger(chord, 0.0F) + leaf.radius[i];
            }
        }
        return bounds(boxes);
    }

    void visit(std::size_t capsule, std::size_t /*lane*/, float /*bound*/) {
        found.push_back(capsule);
    }
};

class Finder {
public:
    explicit Finder(const Meeting& meeting) : meeting_(meeting) {}

    std::optional<std::vector<Approach>> run() && {
        const std::vector<Stretch> seconds = stretches_of(meeting_.second);
        const std::vector<Stretch> others =
            meeting_.self ? std::vector<Stretch>() : stretches_of(meeting_.first);
        const std::vector<Stretch>& firsts = meeting_.self ? seconds : others;
        std::vector<Capsule> capsules;
        capsules.reserve(seconds.size());
        for (const Stretch& b : seconds) capsules.push_back({b.start, b.end, b.segment.bulge()});
        const CapsuleTree tree(capsules);

        work_left_ = max_approaches * 2 + 16 * (firsts.size() + seconds.size());
        std::vector<std::size_t> near;
        for (std::size_t i = 0; i < firsts.size() && work_left_ > 0; ++i) {
            const Stretch& a = firsts[i];
            near.clear();
            BoxSearch search{tree.local(glm::min(a.start, a.end)),
                             tree.local(glm::max(a.start, a.end)),
                             tree.limit_for(meeting_.reach + a.segment.bulge()), near};
            tree.search(search);
            for (const std::size_t j : near) {
                if (!meeting_.self || j > i) compare(a, seconds[j]);
            }
            if (meeting_.self) compare_with_itself(a);
        }
        if (work_left_ == 0) return std::nullopt;
        return std::move(found_);
    }

private:
    Sample seen(const Stretch& stretch, double along) const {
        return meeting_.flattened(sample_on(*stretch.data, stretch.segment, along));
    }

    std::vector<Stretch> stretches_of(const Path& path) const {
        const PathData& data = PathAccess::data(path);
        std::vector<Stretch> stretches;
        for_each_segment(data, [&](const Segment& segment) {
            Stretch& stretch = stretches.emplace_back(Stretch{&data, segment});
            stretch.start = seen(stretch, segment.from).position;
            stretch.end = seen(stretch, segment.to).position;
        });
        return stretches;
    }

    std::array<Stretch, 2> halves(const Stretch& whole) const {
        std::array<Stretch, 2> half{whole, whole};
        half[0].segment.to = half[1].segment.from = 0.5 * (whole.segment.from + whole.segment.to);
        half[0].end = half[1].start = seen(whole, half[0].segment.to).position;
        return half;
    }

    /// Whether it strays from its chord by less than `ratio` of that, or by too little to matter.
    bool straight(const Stretch& stretch, double ratio) const {
        return stretch.segment.bulge() <=
               std::max(0.01 * meeting_.reach, ratio * glm::length(stretch.chord()));
    }

    /// Its heading stays within about 15° of its chord's.
    bool gentle(const Stretch& stretch) const { return straight(stretch, 0.035); }

    /// Seen from above, even a gentle curve can make a loop.
    void compare_with_itself(const Stretch& a) {
        if (gentle(a)) {
            const Place start = a.place(a.segment.from);
            return add({start, start, 0.0});
        }
        const auto [early, late] = halves(a);
        compare_with_itself(early);
        compare(early, late);
        compare_with_itself(late);
    }

    /// Whether `b` carries straight on from `a`, so that they meet only where they join.
    bool runs_on(const Stretch& a, const Stretch& b) const {
        return meeting_.self && a.place(a.segment.to).at == b.place(b.segment.from).at &&
               gentle(a) && gentle(b) && glm::dot(a.chord(), b.chord()) > 0.0;
    }

    void compare(const Stretch& a, const Stretch& b) {
        if (work_left_ == 0) return;
        --work_left_;
        if (runs_on(a, b)) return add({a.place(a.segment.to), b.place(b.segment.from), 0.0});
        if (gap_between_chords(a, b) > meeting_.reach + a.segment.bulge() + b.segment.bulge()) {
            return;
        }
        // A long straight is halved too, so that its many encounters are not all neighbours.
        const auto too_coarse = [&](const Stretch& one, const Stretch& other) {
            return !straight(one, 0.002) ||
                   glm::length(one.chord()) >
                       std::max(16.0 * other.segment.length(), meeting_.reach);
        };
        const bool split_a = too_coarse(a, b);
        const bool split_b = too_coarse(b, a);
        if (split_a && (!split_b || a.segment.length() >= b.segment.length())) {
            for (const Stretch& half : halves(a)) compare(half, b);
        } else if (split_b) {
            for (const Stretch& half : halves(b)) compare(a, half);
        } else {
            solve(a, b);
        }
    }

    /// Stretches at a shallow angle can cross twice, so there is a descent from each end.
    void solve(const Stretch& a, const Stretch& b) {
        work_left_ -= std::min<std::size_t>(work_left_, 8);
        const Approach early = descend(a, b, a.segment.from);
        const Approach late = descend(a, b, a.segment.to);
        const bool distinct = late.first.at - early.first.at > 1e-6 * a.segment.length();
        if (early.gap <= meeting_.reach) add(early);
        if (late.gap <= meeting_.reach && (distinct || early.gap > meeting_.reach)) add(late);
    }

    /// Half the squared gap from a place on `a` to the nearest point of `b`, which is left in
    /// `foot`.
    Jet gap_from(const Stretch& a, double along, const Stretch& b, double& foot) const {
        const Sample here = seen(a, along);
        const auto [place, there] = foot_of(
            here.position, [&](double s) { return seen(b, s); }, foot, b.segment.from,
            b.segment.to);
        foot = place;
        const dvec3 offset = here.position - there.position;
        const double speed2 = glm::dot(there.tangent, there.tangent);
        const double pull = glm::dot(offset, there.curvature);
        dvec3 velocity = here.tangent;
        double bend = glm::dot(offset, here.curvature);
        if (foot > b.segment.from && foot < b.segment.to && speed2 > std::max(pull, 0.0)) {
            // The foot slides along too, which cancels motion in that direction.
            const double slide = glm::dot(here.tangent, there.tangent) / speed2;
            velocity -= slide * there.tangent;
            bend -= square(slide) * speed2 * pull / (speed2 - pull);
        }
        return {along, 0.5 * glm::dot(offset, offset), glm::dot(offset, velocity),
                glm::dot(velocity, velocity) + bend};
    }

    /// Newton's method, kept downhill and inside a bracket.
    Approach descend(const Stretch& a, const Stretch& b, double start) const {
        double low = a.segment.from;
        double high = a.segment.to;
        double foot = 0.5 * (b.segment.from + b.segment.to);
        Jet here = gap_from(a, start, b, foot);
        for (int step = 0; step < 60 && 2.0 * here.value > square(meeting_.noise); ++step) {
            (here.slope < 0.0 ? low : high) = here.at;
            double next = here.at - here.slope / here.bend;
            if (!(here.bend > 0.0)) next = here.slope < 0.0 ? high : low;
            if (std::abs(next - here.at) <= 1e-13 * a.segment.length()) break;
            if (!(next > low && next < high)) {
                // The first overshoot tries the far end, where the minimum often is.
                next = step == 0 ? std::clamp(next, low, high) : 0.5 * (low + high);
            }
            if (next == here.at) break;
            here = gap_from(a, next, b, foot);
        }
        return {a.place(here.at), b.place(foot), std::sqrt(2.0 * here.value)};
    }

    void add(const Approach& approach) {
        found_.push_back(approach);
        if (found_.size() > max_approaches) work_left_ = 0;
    }

    const Meeting& meeting_;
    std::vector<Approach> found_;
    std::size_t work_left_ = 0;
};

}  // namespace

std::optional<std::vector<Approach>> find_approaches(const Meeting& meeting) {
    return Finder(meeting).run();
}

}  // namespace engine_paths::detail
