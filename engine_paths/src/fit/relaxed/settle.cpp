#include "fit/relaxed/settle.hpp"

#include "path/errors.hpp"

namespace engine_paths::detail::relaxed {
namespace {

/// Radians that one span may turn through, and the share of its room by which it may bulge. Halving
/// either gains about 0.1% of the cost.
constexpr double span_turn = 0.3;
constexpr double span_bulge = 0.04;
/// In gaps: keeps the error of respacing far smaller than the gap.
constexpr double longest_span = 8.0;
/// In local units.
constexpr double shortest_span = 1e-3;
/// The best curve has a jump in curvature where its direction is held, so spans there are shorter.
constexpr double directed_spacing = 0.4;

/// While steps turn the band by more than `slow_turn` radians, surveys are this much coarser.
constexpr double rough_survey = 10.0;
constexpr double slow_turn = 0.1;
/// In tolerances: a band that is no further outside than this has found its room.
constexpr double slight_breach = 30.0;

/// The band is at rest when a step gains and turns less than this, or this many make no headway.
constexpr int idle_steps_to_rest = 5;
constexpr double resting_gain = 1e-3;
constexpr double resting_turn = 0.02;
/// Knots are spaced afresh once steps have strained the band by this much.
constexpr double strain_to_respace = 0.15;
/// A usual fit takes 5 to 20. Sliding along an obstacle takes one for each clearance of the way.
constexpr int most_gaining_steps = 500;
/// A fit is refused after this many mends that bring it no nearer to its room.
constexpr int patience = 12;

/// The share of the curvature limit that steps aim for, and that a survey must find.
constexpr double aimed_curvature = 0.997;
constexpr double accepted_curvature = 0.9995;
/// The share of the worst curvature that one step is asked to keep.
constexpr double curvature_easing = 0.75;

/// How far apart the knots should be, at each of the present ones.
std::vector<double> wanted_spacing(const Goal& goal, const Band& band, const Survey& survey) {
    const double finest_room = std::min(1.0, 1.0 / std::sqrt(goal.tension));
    const auto is_directed = [&band](std::size_t k) {
        return band.knots[k].anchor && band.anchors[*band.knots[k].anchor].direction;
    };
    std::vector<double> spacing(band.knots.size(), unlimited);
    for (std::size_t i = 0; i < band.span_count(); ++i) {
        const SpanSurvey& found = survey.found[i];
        const double room = finest_room + std::max(found.slack, 0.0);
        const double share = is_directed(i) || is_directed(i + 1) ? directed_spacing : 1.0;
        const double by_shape =
            share * std::min(span_turn / found.curvature,
                             std::sqrt(8.0 * span_bulge * room / found.curvature));
        const double now = band.knots[i].interval;
        // Little by little, so that respacing hardly moves the curve.
        const double wanted =
            std::clamp(std::min(std::max(by_shape, shortest_span), longest_span * found.gap),
                       now / 2.5, 2.0 * now);
        spacing[i] = std::min(spacing[i], wanted);
        spacing[i + 1] = wanted;
    }
    return spacing;
}

/// Whether any span is far too long, or most are far too short.
bool needs_respacing(const Band& band, std::span<const double> spacing) {
    double wanted = 0.0;
    for (std::size_t i = 0; i < band.span_count(); ++i) {
        const double spans = band.knots[i].interval / std::max(spacing[i], spacing[i + 1]);
        if (spans > 1.7) return true;
        wanted += spans;
    }
    // A short band is cheap as it is, and its anchors may be what keeps its spans short.
    const auto count = static_cast<double>(band.span_count());
    const auto anchors = static_cast<double>(band.anchors.size());
    return wanted + 20.0 * (anchors + 2.0) < 0.55 * count;
}

/// Finds again which part of the guide each knot is abreast of.
void follow_guide(const Polyline& guide, Band& band) {
    const std::size_t count = band.span_count();
    std::vector<BandKnot>& knots = band.knots;
    std::vector<double> nearest(count);
    Polyline::Index leg = 0;
    for (std::size_t k = 0; k < count; ++k) {
        const double place = guide.place_at(knots[k].along, leg);
        leg = guide.leg_at(place);
        nearest[k] = guide.distance_at(guide.nearest(band.controls[k + 1], place, 0.0).place());
    }
    // No knot may pass its neighbours, so where the guide comes back near itself, one that finds
    // the wrong part cannot drag the others there. A sweep each way lets all of them move together.
    const auto update = [&](std::size_t k) {
        if (knots[k].anchor) return;
        const double least = k > 0 ? knots[k - 1].along : knots[count - 1].along - guide.length();
        knots[k].along = std::min(std::max(nearest[k], least), knots[k + 1].along);
        if (k == 0) knots[count].along = knots[0].along + guide.length();
    };
    for (std::size_t k = 0; k < count; ++k) update(k);
    for (std::size_t k = count; k-- > 0;) update(k);
}

Refusal too_narrow(const Room& room, const Survey& survey) {
    Sounding worst = survey.worst;
    const bool only_obstacles = room.obstacles != nullptr && room.boundaries.size() == 1;
    if (only_obstacles) {
        // The band leans on one side of a narrow passage, and it is the middle that matters.
        const std::size_t near = worst.span;
        double narrowest = 0.0;
        for (const Sounding& sounding : survey.soundings) {
            if (sounding.reading.slack >= 0.0 || sounding.span + 3 < near ||
                sounding.span > near + 3)
                continue;
            const Reading middle = room.obstacles->widest_across(
                sounding.reading.position,
                glm::normalize(survey.spans[sounding.span].velocity(sounding.t)));
            if (middle.slack >= narrowest) continue;
            narrowest = middle.slack;
            worst = sounding;
            worst.reading = middle;
        }
    }
    const Span& span = survey.spans[worst.span];
    const std::string what =
        worst.reading.slack < 0.0
            ? worst.boundary->complaint(worst.reading, room.frame)
            : "has no room to spare at " + room.frame.point_text(worst.reading.position);
    return {ErrorCode::no_solution, span.along(worst.t),
            "is too narrow: the path " + what +
                (only_obstacles ? "; lower the clearance, or plan another route"
                                : "; give it more room")};
}

/// The largest curvature of a band, and where it is.
struct SharpestBend {
    double curvature = unlimited;
    Span span{};
};

Refusal too_sharp(const Room& room, const Goal& goal, const SharpestBend& bend) {
    const Span& span = bend.span;
    return {ErrorCode::no_solution, span.along(0.5),
            "has too little room to turn: near " + room.frame.point_text(span.at(0.5)) +
                " the gentlest path found has a curvature of " +
                number_text_above(bend.curvature / room.frame.unit) + ", over the limit of " +
                number_text(goal.max_curvature / room.frame.unit) +
                "; raise the limit, or give it more room"};
}

/// Counts the steps since the band last came nearer to its room, or cost less, by a worthwhile
/// share.
struct Headway {
    double least_fault = unlimited;
    double least_cost = unlimited;
    int idle = 0;

    void note_fault(double fault) {
        ++idle;
        if (fault < 0.97 * least_fault) *this = {fault};
    }
    void note_cost(double cost, double worthwhile) {
        if (cost < least_cost - worthwhile) *this = {least_fault, cost};
    }
};

class Settler {
public:
    Settler(const Room& room, const Goal& goal, Band band)
        : room_(room), goal_(goal), band_(std::move(band)), stepper_(make_stepper(room)) {}

    Settled run(const std::function<bool(double)>& progress) {
        for (; !mending_ || headway_.idle < patience; ++step_) {
            if (!progress(1.0 - std::pow(0.85, step_))) {
                return {.refusal = Refusal{ErrorCode::cancelled, 0.0, {}}};
            }
            take_survey(room_, band_, is_slowing() ? 1.0 : rough_survey, survey_);
            if (!std::isfinite(survey_.curvature)) break;
            choose_phase();
            if (survey_.proven && is_gentle()) {
                if (mending_) return result(!ran_out_);
                last_proven_ = result(false);
            }
            take_step();
            if (band_.span_count() > most_spans) {
                return {.refusal = Refusal{ErrorCode::too_large, 0.0,
                                           "starts a route with too many bends; fit it in parts"}};
            }
        }
        return last_proven_ ? *std::move(last_proven_) : Settled{.refusal = refusal()};
    }

private:
    bool is_gentle() const { return survey_.curvature <= accepted_curvature * goal_.max_curvature; }
    bool is_slowing() const { return mending_ || (last_.turn < slow_turn && !last_.travelling); }
    /// How far outside its room the band is, in tolerances.
    double breach() const {
        return -survey_.worst.reading.slack / survey_.worst.boundary->tolerance;
    }

    /// Whether there is nothing more to gain. The readings differ a little from one survey to the
    /// next, so a band at rest still gains in one step what it gives back in another.
    bool is_resting() const {
        const double gain = std::min(std::abs(last_.gain), std::abs(last_.gain + gain_before_));
        return !fresh_knots_ && !last_.travelling && last_.turn < resting_turn &&
               gain < resting_gain;
    }

    void choose_phase() {
        const double excess =
            limits_curvature_ ? survey_.curvature / goal_.max_curvature - accepted_curvature : 0.0;
        headway_.note_fault(std::max(breach() + 1.0, 0.0) * boundary_tolerance +
                            std::max(excess, 0.0));
        if (limits_curvature_ && breach() < slight_breach &&
            survey_.curvature < gentlest_.curvature) {
            gentlest_ = {survey_.curvature, survey_.spans[survey_.sharpest_span]};
        }
        if (mending_) return;
        headway_.note_cost(last_.cost, resting_gain * last_.at_stake);
        // One part of a long band can travel far for a gain that is small beside the whole.
        if (last_.travelling && last_.cost < cheapest_) headway_.idle = 0;
        cheapest_ = std::min(cheapest_, last_.cost);
        const bool finished =
            is_resting() || headway_.idle >= idle_steps_to_rest || step_ >= most_gaining_steps;
        if (!limits_curvature_ && !is_gentle() && breach() < slight_breach &&
            (finished || is_slowing())) {
            limits_curvature_ = true;
            headway_ = {};
            cheapest_ = unlimited;
        } else if (finished) {
            mending_ = true;
            ran_out_ = step_ >= most_gaining_steps;
            headway_ = {};
        }
    }

    void take_step() {
        if (mending_ && !is_gentle() && breach() < slight_breach) limits_curvature_ = true;
        Goal now{goal_.tension, unlimited, mending_};
        if (limits_curvature_) {
            now.max_curvature = std::max(aimed_curvature * goal_.max_curvature,
                                         curvature_easing * survey_.curvature);
        }
        gain_before_ = last_.gain;
        last_ = stepper_->step(now, survey_, band_);
        // Which part of a tube or a road counts depends on this, and a mend needs its room to hold
        // still.
        if (!mending_) follow_guide(room_.guide, band_);
        strain_since_spacing_ += last_.strain;
        fresh_knots_ = false;
        if (mending_ && last_.strain < strain_to_respace) return;
        for (std::size_t i = 0; i < band_.span_count(); ++i) {
            survey_.spans[i] = band_.span(i);
            measure_curvature(survey_.spans[i], survey_.found[i]);
            if (!std::isfinite(survey_.found[i].curvature)) return;
        }
        std::vector<double> spacing = wanted_spacing(goal_, band_, survey_);
        fresh_knots_ = step_ < 2 || needs_respacing(band_, spacing) ||
                       (strain_since_spacing_ > strain_to_respace && last_.turn > resting_turn);
        if (!fresh_knots_) return;
        band_ = respaced(band_, survey_.spans, std::move(spacing));
        strain_since_spacing_ = 0.0;
    }

    Settled result(bool at_rest) const {
        Settled settled{survey_.spans, {}, at_rest, {}};
        for (std::size_t k = 0; k < band_.span_count() + (band_.closed ? 0 : 1); ++k) {
            if (band_.knots[k].anchor) settled.anchor_spans.push_back(k);
        }
        return settled;
    }

    Refusal refusal() {
        take_survey(room_, band_, 1.0, survey_);
        if (std::isfinite(gentlest_.curvature) && !is_gentle())
            return too_sharp(room_, goal_, gentlest_);
        if (survey_.worst.boundary != nullptr) return too_narrow(room_, survey_);
        return {ErrorCode::no_solution, survey_.spans[survey_.sharpest_span].from,
                "turns back on itself too sharply; add a corner there"};
    }

    const Room& room_;
    Goal goal_;
    Band band_;
    std::unique_ptr<Stepper> stepper_;
    Survey survey_;
    int step_ = 0;
    StepTaken last_{.gain = 1.0, .turn = 1.0};
    double gain_before_ = 1.0;
    double cheapest_ = unlimited;
    /// The last phase, in which steps seek no gain and only bring the band inside its room.
    bool mending_ = false;
    bool ran_out_ = false;
    double strain_since_spacing_ = 0.0;
    bool fresh_knots_ = true;
    /// The curvature limit waits until the band has found its room, so that a refusal can say which
    /// of the two is at fault.
    bool limits_curvature_ = false;
    /// Of the gentlest band so far that was in its room.
    SharpestBend gentlest_;
    /// A path, if not the best, in case the band cannot be brought back inside its room.
    std::optional<Settled> last_proven_;
    Headway headway_;
};

}  // namespace

Settled settle(const Room& room, const Goal& goal, Band band,
               const std::function<bool(double)>& progress) {
    return Settler(room, goal, std::move(band)).run(progress);
}

}  // namespace engine_paths::detail::relaxed
