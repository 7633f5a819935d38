// A fold usually makes a swallowtail: the lane before it crosses the lane after it, and all that
// lies between is nearer to the centre line than the offset.
#include "engine_paths/closest.hpp"
#include "engine_paths/queries.hpp"
#include "mesh/lane/raw_lane.hpp"
#include "path/errors.hpp"
#include "query/segments.hpp"

namespace engine_paths::detail {
namespace {

/// How many pieces may be searched for crossings, over all the folds.
constexpr std::size_t max_searched_pieces = 4'000'000;
/// Sides that miss in height by more than this share of the offset make a spiral, not a loop.
constexpr double max_step_share = 0.5;

class LoopFinder {
public:
    LoopFinder(const RawLane& raw, const OffsetCurve& curve)
        : raw_(raw),
          curve_(curve),
          index_(curve.centre()),
          noise_(position_noise(curve.centre())) {}

    /// On a closed lane the loop may start below 0 or end past the length.
    std::optional<LaneRange> loop_round(const LaneRange& fold) {
        const double length = raw_.path.length();
        const double size = fold.to - fold.from;
        const double room_before = raw_.path.closed() ? 0.499 * (length - size) : fold.from;
        const double room_after = raw_.path.closed() ? room_before : length - fold.to;
        // The sharper the turn, the longer the loop; the last of these covers 178°.
        for (const double offsets : {2.0, 12.0, 120.0}) {
            const double reach = offsets * curve_.size() + size;
            const LaneRange window{fold.from - std::min(reach, room_before),
                                   fold.to + std::min(reach, room_after)};
            if (auto loop = loop_within(window, fold)) return loop;
            if (reach >= std::max(room_before, room_after)) break;
        }
        return std::nullopt;
    }

    bool exhausted() const { return searched_ > max_searched_pieces; }

private:
    std::optional<LaneRange> loop_within(const LaneRange& window, const LaneRange& fold) {
        const Result<Path> before = trim(raw_.path, window.from, fold.from);
        const Result<Path> after = trim(raw_.path, fold.to, window.to);
        if (!before || !after) return std::nullopt;
        searched_ +=
            PathAccess::data(*before).pieces.size() + PathAccess::data(*after).pieces.size();

        const OffsetCurve::Spoke spoke = spoke_at(0.5 * (fold.from + fold.to));
        const auto found =
            crossings(*before, *after, {.seen_along = glm::cross(spoke.hub.tangent, spoke.offset)});
        if (!found) return std::nullopt;
        // The first is the widest.
        for (const Crossing& crossing : *found) {
            const LaneRange loop{window.from + crossing.first, fold.to + crossing.second};
            if (crossing.gap > max_step_share * curve_.size() || !is_swallowtail(loop)) continue;
            // On a slope the two miss in height, and a ramp needs room between them.
            const double ramp =
                crossing.gap > touching_gap(curve_.centre()) ? 2.0 * crossing.gap : 0.0;
            return LaneRange{std::max(loop.from - ramp, window.from),
                             std::min(loop.to + ramp, window.to)};
        }
        return std::nullopt;
    }

    OffsetCurve::Spoke spoke_at(double lane) const {
        return curve_.leaving(
            centre_distance(raw_.links, PathAccess::data(raw_.path).normalised(lane)));
    }

    /// Tells it from a place where the road crosses itself, which is to be kept.
    bool is_swallowtail(const LaneRange& loop) const {
        constexpr int samples = 12;
        for (int i = 0; i < samples; ++i) {
            const double lane = std::lerp(loop.from, loop.to, (i + 0.5) / samples);
            const double along = PathAccess::data(raw_.path).normalised(lane);
            const auto fold =
                std::partition_point(raw_.fold_ranges.begin(), raw_.fold_ranges.end(),
                                     [&](const LaneRange& f) { return f.to < along; });
            const bool in_fold = fold != raw_.fold_ranges.end() && fold->from <= along;
            const double clear = curve_.size() * (1.0 - 1e-12) - 4.0 * noise_;
            if (!in_fold && index_.closest(spoke_at(lane).tip()).gap >= clear) return false;
        }
        return true;
    }

    const RawLane& raw_;
    const OffsetCurve& curve_;
    PathIndex index_;
    double noise_;
    std::size_t searched_ = 0;
};

}  // namespace

Result<std::vector<LaneRange>> without_loops(const RawLane& raw, const OffsetCurve& curve) {
    const double length = raw.path.length();
    const std::vector<LaneRange> whole{{0.0, length}};
    if (raw.folds.empty()) return whole;

    LoopFinder finder(raw, curve);
    std::vector<LaneRange> cuts;
    double cut_until = 0.0;
    for (const LaneRange& fold : raw.fold_ranges) {
        if (fold.to < cut_until) continue;
        if (finder.exhausted()) {
            return make_error(ErrorCode::too_large,
                              "the lane folds in too many places; smooth the path, or use a "
                              "smaller offset");
        }
        const std::optional<LaneRange> loop = finder.loop_round(fold);
        if (!loop) continue;
        cuts.push_back(*loop);
        cut_until = loop->to;
        if (loop->from < 0.0) cuts.push_back({loop->from + length, length});
        if (loop->to > length) cuts.push_back({0.0, loop->to - length});
    }
    cuts.push_back({length, length});
    std::sort(cuts.begin(), cuts.end(),
              [](const LaneRange& a, const LaneRange& b) { return a.from < b.from; });

    std::vector<LaneRange> kept;
    double from = 0.0;
    for (const LaneRange& cut : cuts) {
        if (cut.from > from) kept.push_back({from, cut.from});
        from = std::max(from, cut.to);
    }
    return kept.empty() ? whole : kept;
}

}  // namespace engine_paths::detail
