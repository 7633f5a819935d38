// Where the plain spline fails or stretches too far, a knot is pinned to a tame direction. That
// cuts the run in two, and each part is tried again. At worst every leg ends up by itself.
#include "fit/clothoid/pinned_spline.hpp"

#include "engine_paths/assert.hpp"
#include "fit/clothoid/plain_run.hpp"

namespace engine_paths::detail {
namespace {

/// Longer runs are cut, so that the work stays in the cache and its memory is bounded.
constexpr std::size_t longest_run = 2048;
/// A knot's influence at least halves with each leg, so this many hide it in rounding error.
constexpr std::size_t influence = 44;

/// The most of a knot's turn that a pin gives to one leg, in radians. An arc that leaves its chord
/// at an angle a has a stretch of about 1 + a² / 6, so the limit bears 2.4 sqrt(limit - 1); the
/// factor leaves room for the transitions. The cap is a little over a right angle.
constexpr double bearable_turn_factor = 1.9;
constexpr double most_bearable_turn = 1.75;

/// A place in a run, counted in legs from its start, and the direction to hold there.
struct Cut {
    std::size_t place;
    dvec3 direction;
};

class RunSplitter {
public:
    RunSplitter(const FitRequest& request, PinnedSpline& pinned)
        : request_(request), pinned_(pinned) {}

    /// Returns the first leg added, which for a cyclic run need not be leg 0.
    std::size_t add(const Run& whole) {
        std::optional<std::size_t> first_leg;
        std::vector<Run> pending;
        for (Run run = whole;; pending.pop_back()) {
            const std::vector<Cut> cuts = add_or_cut(run);
            if (cuts.empty() && !first_leg) first_leg = run.first_leg;
            if (!cuts.empty()) split(run, cuts, pending);
            if (pending.empty()) return *first_leg;
            run = pending.back();
        }
    }

private:
    std::size_t knot(const Run& run, std::size_t place) const {
        return request_.wrapped(run.first_leg + place);
    }

    std::vector<Cut> add_or_cut(const Run& run) {
        if (run.leg_count > longest_run) return even_cuts(run);
        if (run.straight) {
            pinned_.spline.add_straight(request_, run.first_leg);
            return {};
        }
        const TroubledLegs troubled = request_.plane
                                          ? solve_planar_run(request_, run, pinned_.spline)
                                          : solve_space_run(request_, run, pinned_.spline);
        if (run.leg_count > 1 || troubled.empty()) return taming_cuts(run, troubled);
        pinned_.spline.add_straight(request_, run.first_leg);
        pinned_.unsolved.push_back(run.first_leg);
        return {};
    }

    /// Each cut takes the direction that the spline has there anyway, so it leaves no trace.
    std::vector<Cut> even_cuts(const Run& run) const {
        const std::size_t parts = 1 + run.leg_count / longest_run;
        std::vector<Cut> cuts;
        for (std::size_t i = run.cyclic ? 0 : 1; i < parts; ++i) {
            const std::size_t place = i * run.leg_count / parts;
            const std::size_t first =
                knot(run, (place < influence ? run.leg_count : place) - influence);
            PinnedSpline nearby{Spline(2 * influence)};
            RunSplitter(request_, nearby).add({first, 2 * influence});
            const bool solved = nearby.unsolved.empty();
            cuts.push_back({place, solved ? nearby.spline.view().sample(influence, 0.0).tangent
                                          : tame_direction(knot(run, place))});
        }
        return cuts;
    }

    /// One cut for each troubled leg, at its sharper end.
    std::vector<Cut> taming_cuts(const Run& run, const TroubledLegs& troubled) const {
        const auto sharpness = [&](std::size_t place) {
            const bool is_end = !run.cyclic && (place == 0 || place == run.leg_count);
            return is_end ? -1.0 : glm::length(request_.turn(knot(run, place)));
        };
        std::vector<std::size_t> places;
        for (const std::size_t leg : troubled) {
            const std::size_t place =
                sharpness(leg + 1) > sharpness(leg) + tie_margin ? leg + 1 : leg;
            places.push_back(place % run.leg_count);
        }
        std::sort(places.begin(), places.end());
        places.erase(std::unique(places.begin(), places.end()), places.end());
        std::vector<Cut> cuts;
        for (const std::size_t place : places) {
            cuts.push_back({place, tame_direction(knot(run, place))});
        }
        return cuts;
    }

    /// Shares the turn between the two legs as a spline would, the longer taking more, but with
    /// no more for either than an arc within the stretch limit could bear.
    dvec3 tame_direction(std::size_t at) const {
        const dvec3 before = request_.chord((at == 0 ? request_.knots.size() : at) - 1);
        const dvec3 turn = request_.turn(at);
        const double bearable = std::min(
            most_bearable_turn, bearable_turn_factor * std::sqrt(request_.rules.max_stretch - 1.0));
        constexpr double least_turn = 1e-9;  // Keeps a straight knot from dividing by zero.
        const double most = std::clamp(bearable / (glm::length(turn) + least_turn), 0.5, 1.0);
        const double share =
            glm::length(before) / (glm::length(before) + glm::length(request_.chord(at)));
        return rotated(glm::normalize(before), std::clamp(share, 1.0 - most, most) * turn);
    }

    /// Pins the cuts, and pushes the parts so that the first is on top.
    void split(const Run& run, std::span<const Cut> cuts, std::vector<Run>& pending) {
        std::size_t end_place = run.cyclic ? cuts[0].place + run.leg_count : run.leg_count;
        LegEnd end = run.cyclic ? LegEnd{cuts[0].direction} : run.end;
        for (auto cut = cuts.rbegin(); cut != cuts.rend(); ++cut) {
            const LegEnd held{cut->direction};
            ENGINE_PATHS_ASSERT(cut->place < end_place,
                                "cuts are in order, and each part has a leg");
            const std::size_t at = knot(run, cut->place);
            pinned_.pins.push_back(
                {.knot = at, .arriving = held, .leaving = held, .smooth = true, .automatic = true});
            pending.push_back(
                {.first_leg = at, .leg_count = end_place - cut->place, .start = held, .end = end});
            end_place = cut->place;
            end = held;
        }
        if (run.cyclic) return;
        ENGINE_PATHS_ASSERT(end_place > 0, "a cut shortens its run, so that the splitting ends");
        pending.push_back(
            {.first_leg = run.first_leg, .leg_count = end_place, .start = run.start, .end = end});
    }

    const FitRequest& request_;
    PinnedSpline& pinned_;
};

}  // namespace

PinnedSpline make_pinned_spline(const FitRequest& request, std::vector<Pin> pins) {
    const std::vector<Run> runs = runs_between(request, pins);
    PinnedSpline pinned{Spline(request.knots.leg_count()), std::move(pins)};
    RunSplitter splitter(request, pinned);
    const std::size_t first_leg = splitter.add(runs[0]);
    for (std::size_t i = 1; i < runs.size(); ++i) splitter.add(runs[i]);
    pinned.spline = from_seam(std::move(pinned.spline), first_leg);
    std::sort(pinned.pins.begin(), pinned.pins.end(),
              [](const Pin& a, const Pin& b) { return a.knot < b.knot; });
    std::sort(pinned.unsolved.begin(), pinned.unsolved.end());
    return pinned;
}

}  // namespace engine_paths::detail
