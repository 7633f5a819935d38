#include "fit/spline/warm_start.hpp"
#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// Lengths that differ by less than this share are the same, but for rounding in the times.
constexpr double same_length = 1e-12;
/// A window with more than this share of the legs saves too little to repay a second fit, should
/// it prove too narrow.
constexpr double widest_window = 0.75;

void warn_of_cold_start(FitRequest& request, const std::string& why) {
    request.knots.warnings.push_back(
        "the previous fit " + why +
        ", so the legs were shaped afresh, and may not keep their sides and windings");
}

bool same_control(const Control* now, const Control* before) {
    if (now == nullptr || before == nullptr) return now == before;
    Control renumbered = *before;
    renumbered.knot = now->knot;
    return *now == renumbered;
}

}  // namespace

Edit::Edit(const FitRequest& request, std::span<const double> lengths, const FitMemory& earlier)
    : request_(request), earlier_(earlier) {
    const std::vector<dvec3>& now = request.knots.positions;
    const std::vector<dvec3>& before = earlier.request.knots.positions;
    const bool has_controls = !request.controls.empty() || !earlier.request.controls.empty();
    const auto same = [&](std::size_t knot, std::size_t old) {
        if (now[knot] != before[old]) return false;
        if (has_controls && !same_control(request.control(knot), earlier.request.control(old))) {
            return false;
        }
        return knot >= lengths.size() || old >= earlier.lengths.size() ||
               std::abs(lengths[knot] - earlier.lengths[old]) <= same_length * lengths[knot];
    };
    const std::size_t common = std::min(now.size(), before.size());
    std::size_t first = 0;
    while (first < common && same(first, first)) ++first;
    std::size_t last = 0;
    while (first + last < common && same(now.size() - 1 - last, before.size() - 1 - last)) ++last;
    same_first_ = first;
    same_last_ = last;
}

std::optional<std::size_t> Edit::earlier_knot(std::size_t knot) const {
    const std::size_t now = request_.knots.size();
    const std::size_t before = earlier_.request.knots.size();
    if (now == before || knot < same_first_) return knot;
    if (knot + same_last_ >= now) return knot + before - now;
    return std::nullopt;
}

std::optional<std::size_t> Edit::earlier_leg(std::size_t leg) const {
    const Knots& before = earlier_.request.knots;
    const auto start = earlier_knot(leg);
    if (!start || *start >= before.leg_count()) return std::nullopt;
    return earlier_knot(request_.knots.next(leg)) == before.next(*start) ? start : std::nullopt;
}

std::vector<Turn> Edit::earlier_turns() const {
    const std::size_t now = request_.knots.size();
    const std::size_t before = earlier_.request.knots.size();
    std::vector<Turn> turns;
    for (const Turn& turn : earlier_.sharp_turns) {
        const std::size_t knot = turn.knot < same_first_ ? turn.knot : turn.knot + now - before;
        if (knot >= now || earlier_knot(knot) != turn.knot) continue;
        if (request_.winding(knot) == earlier_.request.winding(turn.knot)) {
            turns.push_back({knot, turn.rotation, turn.tangent});
        }
    }
    return turns;
}

std::optional<Window> Edit::window(std::size_t margin) const {
    const Knots& knots = request_.knots;
    if (request_.rules != earlier_.request.rules) return std::nullopt;
    // Leg `same_first_ - 1` is the first that changed, and leg `end - 1` the last.
    const std::size_t end = knots.size() - same_last_;
    Window window{};
    if (knots.closed) {
        window.leg_count = end + 1 - same_first_ + 2 * margin;
        if (window.leg_count >= knots.size()) return std::nullopt;
        window.first_leg = (same_first_ + knots.size() - 1 - margin) % knots.size();
    } else {
        window.first_leg = same_first_ > margin ? same_first_ - 1 - margin : 0;
        window.leg_count = std::min(end + margin, knots.leg_count()) - window.first_leg;
    }
    const auto legs = static_cast<double>(knots.leg_count());
    if (static_cast<double>(window.leg_count) > widest_window * legs) return std::nullopt;
    return window;
}

std::optional<Sample> Edit::outside(const Window& window, int side) const {
    const std::size_t legs = request_.knots.leg_count();
    const std::size_t end = window.first_leg + window.leg_count;
    if (!request_.knots.closed && (side == 0 ? window.first_leg == 0 : end == legs)) {
        return std::nullopt;
    }
    const std::size_t leg = (side == 0 ? window.first_leg + legs - 1 : end) % legs;
    ENGINE_PATHS_ASSERT(earlier_leg(leg).has_value(), "every leg outside the window is unchanged");
    return earlier_.view().sample(*earlier_leg(leg), side == 0 ? 1.0 : 0.0);
}

FitRequest Edit::part(const Window& window, Held held) const {
    FitRequest part = part_of(request_, window.first_leg, window.leg_count);
    for (const int side : {0, 1}) {
        const std::optional<Sample> beyond = outside(window, side);
        if (!beyond) continue;
        Control& control = part.edit_control(side == 0 ? 0 : window.leg_count);
        control.winding = 0;
        if (control.corner) {
            // The two sides are independent, and a corner's direction belongs to the later.
            if (side == 1 && !control.cusp) control.direction.reset();
            continue;
        }
        control.direction = beyond->tangent;
        if (held == Held::direction_and_curvature) control.curvature = beyond->curvature;
    }
    part.find_plane();
    return part;
}

Spline Edit::spliced(const Window& window, const SplineView& legs) const {
    ENGINE_PATHS_ASSERT(legs.leg_count() == window.leg_count, "the new legs fill the window");
    const SplineView before = earlier_.view();
    const std::size_t total = request_.knots.leg_count();
    const std::size_t end = window.first_leg + window.leg_count;
    Spline spline(before.data().pieces.size() + legs.data().pieces.size());
    const auto keep_until = [&](std::size_t last) {
        const std::size_t first = spline.leg_count();
        if (first < last) spline.copy_legs(before, *earlier_leg(first), last - first);
    };
    const std::size_t past_seam = end > total ? end - total : 0;
    if (past_seam > 0) spline.copy_legs(legs, window.leg_count - past_seam, past_seam);
    keep_until(window.first_leg);
    spline.copy_legs(legs, 0, window.leg_count - past_seam);
    keep_until(total);
    return spline;
}

const FitMemory* usable_memory(const Fit* previous, FitRequest& request) {
    ENGINE_PATHS_ASSERT(request.kind != FitKind::other,
                        "a fitter with warm starts has a FitKind of its own");
    if (previous == nullptr) return nullptr;
    const FitMemory* const memory = previous->memory.get();
    if (memory == nullptr || memory->request.kind != request.kind) {
        warn_of_cold_start(request, "is not of this kind of curve");
        return nullptr;
    }
    if (memory->request.knots.closed != request.knots.closed) {
        warn_of_cold_start(request, request.knots.closed ? "was open" : "was closed");
        return nullptr;
    }
    return memory;
}

void abandon_warm_start(FitRequest& request) {
    request.earlier_turns.clear();
    warn_of_cold_start(request, "led to no path");
}

}  // namespace engine_paths::detail
