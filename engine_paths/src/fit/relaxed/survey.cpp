#include "fit/relaxed/survey.hpp"

namespace engine_paths::detail::relaxed {
namespace {

/// In local units: the slack that a proof forgives, so that an anchor may lie exactly on a
/// boundary.
constexpr double rounding_slack = 1e-9;
/// No span is halved more often than this.
constexpr int deepest_halving = 30;

struct SpanPoint {
    double t;
    Reading reading;
};

/// Halves a span against one boundary.
class SpanReader {
public:
    SpanReader(const Room& room, const Boundary& boundary, const Span& span, Polyline::Index& leg)
        : guide_(room.guide),
          boundary_(boundary),
          span_(span),
          leg_(leg),
          needs_place_(&boundary != room.obstacles),
          // Acceleration is linear in t, so it is largest at an end.
          bulge_(0.125 * std::max(glm::length(span.acceleration(0.0)),
                                  glm::length(span.acceleration(1.0)))) {}

    SpanPoint read(double t) const {
        const double place = needs_place_ ? guide_.place_at(span_.along(t), leg_) : 0.0;
        if (needs_place_) leg_ = guide_.leg_at(place);
        return {t, boundary_.read(span_.at(t), place)};
    }

    /// Calls settle(a, b, bound) on each part in order, and halves it if that returns false.
    /// `bound` is no more than the slack anywhere on the part.
    template <class Settle>
    void cover(const SpanPoint& a, const SpanPoint& b, const Settle& settle, int depth = 0) const {
        const double bound =
            boundary_.least_slack(a.reading, b.reading) - bulge_ * square(b.t - a.t);
        if (settle(a, b, bound, depth == deepest_halving)) return;
        const SpanPoint middle = read(0.5 * (a.t + b.t));
        cover(a, middle, settle, depth + 1);
        cover(middle, b, settle, depth + 1);
    }

private:
    const Polyline& guide_;
    const Boundary& boundary_;
    const Span& span_;
    Polyline::Index& leg_;
    bool needs_place_;
    double bulge_;
};

/// An anchor that leaves less slack than the path would like to keep.
struct TightAnchor {
    dvec3 position{0.0};
    double slack = unlimited;
};

class BoundarySurveyor {
public:
    BoundarySurveyor(const Room& room, const Boundary& boundary, const Band& band,
                     double coarseness, Survey& survey)
        : room_(room), boundary_(boundary), band_(band), coarseness_(coarseness), survey_(survey) {}

    void run() {
        const std::size_t count = band_.span_count();
        Polyline::Index leg = 0;
        SpanPoint start = SpanReader(room_, boundary_, survey_.spans[0], leg).read(0.0);
        for (std::size_t i = 0; i < count; ++i) {
            if (band_.knots[i].anchor) enter_stretch(*band_.knots[i].anchor);
            const SpanReader reader(room_, boundary_, survey_.spans[i], leg);
            const SpanPoint middle = reader.read(0.5);
            const SpanPoint end = reader.read(1.0);
            const auto settle = [&](const SpanPoint& a, const SpanPoint& b, double bound,
                                    bool must) {
                if (!must && !is_settled(a.reading, b.reading, bound)) return false;
                note(i, a, bound);
                return true;
            };
            reader.cover(start, middle, settle);
            reader.cover(middle, end, settle);
            start = {0.0, end.reading};
        }
    }

private:
    void enter_stretch(std::size_t first) {
        for (std::size_t side = 0; side < 2; ++side) {
            const Anchor& anchor = band_.anchors[(first + side) % band_.anchors.size()];
            const double place = room_.guide.place_at(anchor.along);
            const double slack = std::max(boundary_.read(anchor.position, place).slack, 0.0);
            tight_[side] = {anchor.position, slack < 2.0 * boundary_.tolerance ? slack : unlimited};
        }
    }

    /// Twice the tolerance, falling to what an anchor allows beside it.
    double wanted_at(const dvec3& point) const {
        double wanted = 2.0 * boundary_.tolerance;
        for (const TightAnchor& anchor : tight_) {
            if (anchor.slack == unlimited) continue;
            const dvec3 offset = point - anchor.position;
            wanted =
                std::min(wanted, anchor.slack + boundary_.tolerance * glm::dot(offset, offset));
        }
        return wanted;
    }

    bool is_settled(const Reading& a, const Reading& b, double bound) const {
        const Reading& nearer = a.slack < b.slack ? a : b;
        const double fine = 0.5 * wanted_at(nearer.position) + 0.5 * rounding_slack;
        // Well inside the room or well outside it, a rough bound does, so long as it leaves a step.
        const double rough = std::min(nearer.slack * (nearer.slack > 0.0 ? 0.5 : -0.1),
                                      0.25 * boundary_.trusted_move(nearer.slack));
        return !(bound < nearer.slack - std::max(coarseness_ * fine, rough));
    }

    void note(std::size_t index, const SpanPoint& point, double bound) {
        SpanSurvey& found = survey_.found[index];
        const double slack = point.reading.slack;
        found.trusted_move = std::min(found.trusted_move,
                                      std::max(boundary_.trusted_move(bound), boundary_.tolerance));
        found.slack = std::min(found.slack, slack);
        if (&boundary_ == room_.obstacles) {
            found.gap = std::min(found.gap, slack + room_.obstacles->clearance());
        }
        if (!(bound >= -rounding_slack)) found.proven = survey_.proven = false;
        const Sounding sounding{index, point.t, &boundary_, point.reading,
                                wanted_at(point.reading.position)};
        const Sounding& worst = survey_.worst;
        if (worst.boundary == nullptr ||
            slack * worst.boundary->tolerance < worst.reading.slack * boundary_.tolerance) {
            survey_.worst = sounding;
        }
        if (slack - sounding.wanted < boundary_.trusted_move(slack))
            survey_.soundings.push_back(sounding);
    }

    const Room& room_;
    const Boundary& boundary_;
    const Band& band_;
    double coarseness_;
    Survey& survey_;
    std::array<TightAnchor, 2> tight_;
};

}  // namespace

// Curvature is close to a parabola over a quarter of a span, so five values find its peak.
void measure_curvature(const Span& span, SpanSurvey& found) {
    std::array<double, 5> at{};
    for (std::size_t i = 0; i < at.size(); ++i)
        at[i] = span.curvature(0.25 * static_cast<double>(i));
    const auto largest = std::max_element(at.begin(), at.end());
    found.curvature = std::isnan(at[0] + at[1] + at[2] + at[3] + at[4]) ? unlimited : *largest;
    found.sharpest = 0.5;
    const std::ptrdiff_t middle = std::clamp<std::ptrdiff_t>(largest - at.begin(), 1, 3);
    const double hump = 2.0 * at[middle] - at[middle - 1] - at[middle + 1];
    if (!(hump > 0.0)) return;
    const double peak =
        0.25 * (static_cast<double>(middle) + 0.5 * (at[middle + 1] - at[middle - 1]) / hump);
    if (peak <= 0.0 || peak >= 1.0) return;
    found.sharpest = peak;
    found.curvature = std::max(found.curvature, span.curvature(peak));
}

void take_survey(const Room& room, const Band& band, double coarseness, Survey& survey) {
    const std::size_t count = band.span_count();
    survey.spans.resize(count);
    survey.found.assign(count, {});
    survey.soundings.clear();
    survey.worst = {};
    survey.proven = true;
    survey.curvature = 0.0;
    for (std::size_t i = 0; i < count; ++i) {
        survey.spans[i] = band.span(i);
        measure_curvature(survey.spans[i], survey.found[i]);
        if (survey.found[i].curvature > survey.curvature) {
            survey.curvature = survey.found[i].curvature;
            survey.sharpest_span = i;
        }
    }
    if (!std::isfinite(survey.curvature)) {
        survey.proven = false;
        return;
    }
    for (const auto& boundary : room.boundaries) {
        const auto known = static_cast<std::ptrdiff_t>(survey.soundings.size());
        BoundarySurveyor(room, *boundary, band, coarseness, survey).run();
        if (known == 0) continue;
        const std::vector<Sounding> both = survey.soundings;
        std::merge(both.begin(), both.begin() + known, both.begin() + known, both.end(),
                   survey.soundings.begin(),
                   [](const Sounding& a, const Sounding& b) { return a.span < b.span; });
    }
}

std::optional<Sounding> find_breach(const Room& room, const Span& span, Polyline::Index& leg) {
    std::optional<Sounding> breach;
    // The Path's own coordinates are rounded too.
    const double noise = 1e-15 * (largest_component(room.frame.origin) / room.frame.unit +
                                  largest_component(span.terms[0]));
    const double least = -2.0 * (rounding_slack + noise);
    for (const auto& boundary : room.boundaries) {
        const SpanReader reader(room, *boundary, span, leg);
        reader.cover(reader.read(0.0), reader.read(1.0),
                     [&](const SpanPoint& a, const SpanPoint& b, double bound, bool must) {
                         if (breach || bound >= least) return true;
                         const SpanPoint& nearer = a.reading.slack < b.reading.slack ? a : b;
                         if (!must && nearer.reading.slack >= 0.75 * least) return false;
                         breach = Sounding{0, nearer.t, boundary.get(), nearer.reading};
                         return true;
                     });
    }
    return breach;
}

}  // namespace engine_paths::detail::relaxed
