// Where the plain spline fails or stretches too far, a knot is pinned to a tame direction. That
// cuts the run in two, and each part is tried again. At worst every leg ends up by itself.
#include "fit/clothoid/rough_spline.hpp"

#include "fit/clothoid/plain_run.hpp"

namespace engine_paths::detail {
namespace {

/// Longer runs are cut, so that the work stays in the cache and its memory is bounded.
constexpr std::size_t longest_run = 2048;
/// A knot's influence at least halves with each leg, so this many hide it in rounding error.
constexpr std::size_t influence = 44;

/// A place in a run, counted in legs from its start, and the direction to hold there.
struct Cut {
    std::size_t place;
    dvec3 direction;
};

class RunSplitter {
public:
    RunSplitter(const Course& course, RoughSpline& rough) : course_(course), rough_(rough) {}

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
        return course_.wrapped(run.first_leg + place);
    }

    std::vector<Cut> add_or_cut(const Run& run) {
        if (run.leg_count > longest_run) return even_cuts(run);
        if (run.straight) {
            rough_.spline.add_straight(course_, run.first_leg);
            return {};
        }
        const TroubledLegs troubled = course_.plane ? solve_planar_run(course_, run, rough_.spline)
                                                    : solve_space_run(course_, run, rough_.spline);
        if (run.leg_count > 1 || troubled.empty()) return taming_cuts(run, troubled);
        rough_.spline.add_straight(course_, run.first_leg);
        rough_.unsolved.push_back(run.first_leg);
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
            RoughSpline nearby{Spline(2 * influence)};
            RunSplitter(course_, nearby).add({first, 2 * influence});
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
            return is_end ? -1.0 : glm::length(course_.turn(knot(run, place)));
        };
        std::vector<std::size_t> places;
        for (const std::size_t leg : troubled) {
            const std::size_t place = sharpness(leg + 1) > sharpness(leg) + 1e-6 ? leg + 1 : leg;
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
        const dvec3 before = course_.chord((at == 0 ? course_.knots.size() : at) - 1);
        const dvec3 turn = course_.turn(at);
        const double bearable = std::min(1.75, 1.9 * std::sqrt(course_.rules.max_stretch - 1.0));
        const double most = std::clamp(bearable / (glm::length(turn) + 1e-9), 0.5, 1.0);
        const double share =
            glm::length(before) / (glm::length(before) + glm::length(course_.chord(at)));
        return rotated(glm::normalize(before), std::clamp(share, 1.0 - most, most) * turn);
    }

    /// Pins the cuts, and pushes the parts so that the first is on top.
    void split(const Run& run, std::span<const Cut> cuts, std::vector<Run>& pending) {
        std::size_t end_place = run.cyclic ? cuts[0].place + run.leg_count : run.leg_count;
        LegEnd end = run.cyclic ? LegEnd{cuts[0].direction} : run.end;
        for (auto cut = cuts.rbegin(); cut != cuts.rend(); ++cut) {
            const LegEnd held{cut->direction};
            rough_.pins.push_back({knot(run, cut->place), held, held, true, false, true});
            pending.push_back({knot(run, cut->place), end_place - cut->place, false, held, end});
            end_place = cut->place;
            end = held;
        }
        if (!run.cyclic) pending.push_back({run.first_leg, end_place, false, run.start, end});
    }

    const Course& course_;
    RoughSpline& rough_;
};

}  // namespace

double allowed_stretch(const Course& course, std::size_t leg) {
    constexpr double longest = 1e3;
    for (const std::size_t knot : {leg, course.knots.next(leg)}) {
        const Control* const control = course.control(knot);
        if (control != nullptr && control->winding != 0) return longest;
    }
    return std::min(course.rules.max_stretch, longest);
}

TroubledLegs worst_legs(std::span<const double> errors) {
    const auto size = [errors](std::size_t i) { return errors[i] < 1e30 ? errors[i] : 1e30; };
    double largest = 0.0;
    for (std::size_t i = 0; i < errors.size(); ++i) largest = std::max(largest, size(i));
    TroubledLegs worst;
    for (std::size_t i = 0; i < errors.size(); ++i) {
        bool is_peak = size(i) >= 0.1 * largest;
        for (std::size_t k = i < 4 ? 0 : i - 4; k < std::min(i + 5, errors.size()); ++k) {
            is_peak = is_peak && size(k) <= size(i) * (1.0 + 1e-6);
        }
        if (is_peak) worst.push_back(i);
    }
    return worst;
}

RoughSpline make_rough_spline(const Course& course, std::vector<Pin> pins) {
    const std::vector<Run> runs = runs_between(course, pins);
    RoughSpline rough{Spline(course.knots.leg_count()), std::move(pins)};
    RunSplitter splitter(course, rough);
    const std::size_t first_leg = splitter.add(runs[0]);
    for (std::size_t i = 1; i < runs.size(); ++i) splitter.add(runs[i]);
    rough.spline = from_seam(std::move(rough.spline), first_leg);
    std::sort(rough.pins.begin(), rough.pins.end(),
              [](const Pin& a, const Pin& b) { return a.knot < b.knot; });
    std::sort(rough.unsolved.begin(), rough.unsolved.end());
    return rough;
}

}  // namespace engine_paths::detail
