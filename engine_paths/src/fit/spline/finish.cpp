#include "fit/spline/finish.hpp"

#include "engine_paths/assert.hpp"
#include "fit/input/tally.hpp"
#include "numerics/large_array.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// One warning for all the legs that were changed for a reason.
void report(const FitRequest& request, const LegTable& legs, Reason reason, const char* text,
            std::vector<std::string>& warnings) {
    Tally changed;
    for (const AddedKnots& added : legs.added) changed.note(added.knot, added.reason == reason);
    if (changed.count == 0) return;
    warnings.push_back(
        leg_error({}, request.knots, changed.worst, text + changed.in_all("legs")).message);
}

std::vector<Turn> sharp_turns(const FitRequest& request, const SplineView& spline) {
    const Knots& knots = request.knots;
    std::vector<Turn> turns;
    dvec3 before = knots.closed ? knots.chord(knots.size() - 1) : dvec3(0.0);
    for (std::size_t knot = 0; knot < knots.leg_count(); ++knot) {
        const dvec3 after = knots.chord(knot);
        if (glm::dot(before, after) < 0.0) {
            turns.push_back({knot, request.turn(knot), spline.sample(knot, 0.0).tangent});
        }
        before = after;
    }
    return turns;
}

}  // namespace

Result<Fit> finish_fit(FitRequest request, Spline spline, std::vector<double> lengths,
                       std::shared_ptr<const Fit> untimed) {
    const Knots& knots = request.knots;
    const SplineView view = spline.view();
    ENGINE_PATHS_ASSERT(view.leg_count() == knots.leg_count(),
                        "the spline has every leg of the request");
    std::vector<double> leg_starts = large_array<double>(view.leg_count() + 1);
    for (std::size_t leg = 0; leg < leg_starts.size(); ++leg) leg_starts[leg] = view.start(leg);
    if (!std::isfinite(leg_starts.back())) {
        return make_error(ErrorCode::no_solution,
                          "the path's length is not finite; bring the waypoints closer together");
    }
    for (const Control& control : request.controls) {
        const bool is_end =
            !knots.closed && (control.knot == 0 || control.knot + 1 == knots.size());
        if (control.corner && !is_end) spline.builder.mark_corner(leg_starts[control.knot]);
    }

    std::vector<Turn> turns = lengths.empty() ? sharp_turns(request, view) : std::vector<Turn>();
    spline.builder.set_up(request.rules.up);
    Fit fit{std::move(spline.builder)
                .finish(knots.closed, waypoint_stations(knots, std::move(leg_starts)))};
    fit.warnings = std::move(request.knots.warnings);
    for (const AddedKnots& added : spline.legs.added) fit.added_knots += added.count;
    report(request, spline.legs, Reason::sharp_turn,
           "has knots added, as the plain spline fails or stretches too far there", fit.warnings);
    report(request, spline.legs, Reason::curvature_limit,
           "was reshaped to keep to the curvature limit", fit.warnings);
    fit.memory = std::make_shared<const FitMemory>(
        FitMemory{std::move(request), fit.path, std::move(spline.legs), std::move(lengths),
                  std::move(untimed), std::move(turns)});
    return fit;
}

}  // namespace engine_paths::detail
