#include "fit/clothoid/ballooning.hpp"

#include <utility>

#include "fit/input/tally.hpp"
#include "fit/stray.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// A leg must pass its bound by this share of its chord. On the straights of a well-measured road
/// the bound is next to nothing, and a spline passes it by amounts that nobody would see.
constexpr double visible_excess = 2e-3;

/// A direction, a winding, an end curvature or the limit would make a taut leg swing too.
bool was_asked_to_swing(const FitMemory& fit, std::size_t leg) {
    const FitRequest& request = fit.request;
    for (const std::size_t knot : {leg, request.knots.next(leg)}) {
        const Control* const control = request.control(knot);
        if (control != nullptr && (control->direction || control->winding != 0)) return true;
    }
    const auto added = between_knots(fit.legs.added, leg, leg + 1);
    return (!added.empty() && added[0].reason == Reason::curvature_limit) ||
           (leg == 0 && request.rules.start_curvature) ||
           (leg + 1 == request.knots.leg_count() && request.rules.end_curvature);
}

}  // namespace

void warn_of_ballooning(const FitMemory& fit, std::vector<std::string>& warnings) {
    const Knots& knots = fit.request.knots;
    const SplineView spline = fit.view();
    Tally strayed;
    dvec3 before = knots.closed ? knots.chord(knots.size() - 1) : dvec3(0.0);
    for (std::size_t leg = 0; leg < knots.leg_count(); ++leg) {
        const dvec3 chord = knots.chord(leg);
        const double chord2 = glm::dot(chord, chord);
        const double widest2 = widest_stray2(spline.length(leg), chord2);
        const dvec3 arriving = std::exchange(before, chord);
        // This runs on every fit, so the cheapest proofs come first.
        if (widest2 <= square(visible_excess) * chord2 || widest2 <= taut_bound2(arriving, chord))
            continue;
        const double allowed = taut_bound(knots, leg) + visible_excess * std::sqrt(chord2);
        if (widest2 <= square(allowed) || was_asked_to_swing(fit, leg)) continue;
        const double distance = stray({spline.data(), spline.first_piece(leg),
                                       spline.first_piece(leg + 1), knots.positions[leg], chord});
        strayed.note(leg, distance > allowed, distance);
    }
    if (strayed.count == 0) return;
    const std::string text = "strays " + number_text(strayed.worst_size) + " from its chord" +
                             strayed.in_all("legs") +
                             "; the taut curve would keep it "
                             "within " +
                             number_text(taut_bound(knots, strayed.worst));
    warnings.push_back(leg_error({}, knots, strayed.worst, text).message);
}

}  // namespace engine_paths::detail
