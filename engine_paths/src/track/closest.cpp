// Closest points on a Track's own pieces, with no Path to hand.
//
// As for a Path, each piece is cut into gentle stretches, on which the turning points of the gap
// can be found exactly. A global search looks at the pieces that a tree of capsules cannot rule
// out; a hinted one walks both ways from the hint.
#include "query/gap.hpp"
#include "track/track_data.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// Only pieces that baking could not have made need more.
constexpr double most_stretches_per_piece = 32.0;

/// A piece of the shape, in doubles, about the track's origin.
class ShapePiece {
public:
    ShapePiece(const Table& shape, std::size_t index) : piece_(shape.pieces()[index]) {
        const bool is_last = index + 1 == shape.pieces().size();
        first_tick = piece_.start;
        last_tick = is_last ? 0x1p32 : shape.pieces()[index + 1].start;
    }

    double first_tick;
    double last_tick;

    dvec3 position(double tick) const { return dvec3(evaluate(piece_, tick).value); }

    /// The gap to `point`, as a function of `way` times the tick.
    Jet gap_from(const dvec3& point, double place, double way) const {
        const TableValue at = evaluate(piece_, way * place);
        return gap_jet(place, dvec3(at.value) - point, way * dvec3(at.slope), dvec3(at.bend));
    }

    /// No less than how far it strays from its chord. The factors are the most that u², u³, u⁴ and
    /// u⁵ stray from theirs.
    double bulge() const { return size(2) + 0.385 * size(3) + size(4) + 0.535 * size(5); }

    /// Visits the ends and turning points of the gap from one tick to another, in order, for as
    /// long as `visit(tick, gap)` is true.
    template <class Visit>
    bool visit_gaps(const dvec3& point, double from, double to, const Visit& visit) const {
        const double way = from <= to ? 1.0 : -1.0;
        const auto gap_at = [&](double place) { return gap_from(point, place, way); };
        const auto visit_jet = [&](const Jet& jet) { return visit(way * jet.at, gap_of(jet)); };
        Jet low = gap_at(way * from);
        if (!visit_jet(low)) return false;

        const double reach = gap_of(low) + 2.0 * size(1);
        const double noise = 4e-16 * reach * (reach + largest_component(point));
        const int count = stretch_count(std::abs(to - from) / (last_tick - first_tick));
        for (int i = 1; i <= count; ++i) {
            const Jet high = gap_at(way * (i < count ? from + (to - from) * i / count : to));
            if (!visit_monotonic_runs(gap_at, low, high, noise, visit_jet)) return false;
            low = high;
        }
        return true;
    }

private:
    double size(int power) const { return glm::length(dvec3(piece_.coefficients[power])); }

    /// How many gentle stretches a share of the piece needs.
    int stretch_count(double share) const {
        // The second derivative's bound, over the speed, for the two units that u covers.
        const double turn =
            2.0 * (2.0 * size(2) + 6.0 * size(3) + 12.0 * size(4) + 20.0 * size(5)) / size(1);
        return 1 + static_cast<int>(
                       std::min(share * turn / max_segment_turn, most_stretches_per_piece));
    }

    const TablePiece& piece_;
};

/// The nearest place so far.
struct TrackFoot {
    std::size_t piece = 0;
    double tick = 0.0;
    double gap = unlimited;

    void offer(const TrackFoot& other) {
        if (other.gap < gap) *this = other;
    }

    Closest on(const TrackData& track) const {
        const bool at_seam = track.closed && tick >= 0x1p32;
        return {at_seam ? 0.0 : tick * 0x1p-32 * track.length,
                track.origin + ShapePiece(track.shape(), piece).position(tick), gap};
    }
};

/// What CapsuleTree::search needs.
struct TrackSearch {
    const Table& shape;
    const CapsuleTree& tree;
    dvec3 point;
    glm::vec3 local = tree.local(point);
    float limit = tree.limit_for(unlimited);
    TrackFoot best{};

    Lanes bounds(const CapsuleTree::Branch& branch) const { return squared_gaps(branch, local); }
    Lanes bounds(const CapsuleTree::Leaf& leaf) const { return squared_gaps(leaf, local); }

    void visit(std::size_t index, std::size_t /*lane*/, float /*bound*/) {
        const ShapePiece piece(shape, index);
        piece.visit_gaps(point, piece.first_tick, piece.last_tick, [&](double tick, double gap) {
            best.offer({index, tick, gap});
            return true;
        });
        limit = tree.limit_for(best.gap);
    }
};

TrackFoot walk_track(const TrackData& track, const dvec3& point, const TrackFoot& start,
                     bool forwards) {
    const std::size_t count = track.shape().pieces().size();
    TrackFoot best = start;
    std::size_t index = start.piece;
    const auto carries_on = [&](double tick, double gap) {
        best.offer({index, tick, gap});
        return gap <= hump_allowed * best.gap;
    };
    // One more than the count, to see both parts of the first piece on a loop.
    for (std::size_t seen = 0; seen <= count; ++seen) {
        const ShapePiece piece(track.shape(), index);
        const double entry = forwards ? piece.first_tick : piece.last_tick;
        const double exit = forwards ? piece.last_tick : piece.first_tick;
        if (!piece.visit_gaps(point, seen == 0 ? start.tick : entry, exit, carries_on)) break;
        if (!track.closed && index == (forwards ? count - 1 : 0)) break;
        index = (index + (forwards ? 1 : count - 1)) % count;
    }
    return best;
}

}  // namespace

CapsuleTree index_shape(const Table& shape) {
    std::vector<Capsule> capsules;
    capsules.reserve(shape.pieces().size());
    for (std::size_t i = 0; i < shape.pieces().size(); ++i) {
        const ShapePiece piece(shape, i);
        capsules.push_back(
            {piece.position(piece.first_tick), piece.position(piece.last_tick), piece.bulge()});
    }
    return CapsuleTree(capsules);
}

}  // namespace detail

Closest Track::closest(const glm::dvec3& point) const {
    if (!detail::can_measure_from(point)) return detail::TrackFoot().on(*data_);
    detail::TrackSearch search{data_->shape(), *data_->index, point - data_->origin};
    search.tree.search(search);
    return search.best.on(*data_);
}

Closest Track::closest_from(const glm::dvec3& point, double hint) const {
    using namespace detail;
    const TrackData& track = *data_;
    if (!can_measure_from(point)) return TrackFoot().on(track);
    const dvec3 local = point - track.origin;
    const double tick = track.scale().fraction(hint) * 0x1p32;
    const TablePiece& first = track.shape().view().piece_at(
        static_cast<Tick>(std::min(tick, double{std::numeric_limits<Tick>::max()})));
    const auto index = static_cast<std::size_t>(&first - track.shape().pieces().data());
    const TrackFoot start{index, tick,
                          gap_of(ShapePiece(track.shape(), index).gap_from(local, tick, 1.0))};

    const TrackFoot ahead = walk_track(track, local, start, true);
    const TrackFoot behind = walk_track(track, local, start, false);
    // Where a track doubles back on itself the two tie, but for the errors of baking, and agents
    // mostly go forwards. It must be a real step forwards, not the rounding at a joint.
    const double tie = 2.0 * track.accuracy.position;
    const bool moved_ahead = ahead.tick != start.tick && ahead.gap < 0.5 * (start.gap + behind.gap);
    return (behind.gap < ahead.gap - (moved_ahead ? tie : 0.0) ? behind : ahead).on(track);
}

}  // namespace engine_paths
