// A move's influence dies away within a few bends, so a long band is solved in overlapping windows
// whose answers are blended. Each then fits the cache and takes as few iterations as a short route,
// and one that has nothing to mend is passed over.
#include "fit/relaxed/step.hpp"

#include "fit/relaxed/span_model.hpp"
#include "numerics/hermite.hpp"

namespace engine_paths::detail::relaxed {
namespace {

/// In spans. A window has a core, fades out over `window_fade` about each end of that, and is held
/// still `window_margin` from it.
constexpr std::size_t window_core = 400;
constexpr std::size_t window_fade = 16;
constexpr std::size_t window_margin = 32;
/// Where the route doubles back: the path comes within this many times `within` of the tip.
constexpr double tip_reach = 2.0;
/// The least share of the usual step that a place which swings to and fro is left with.
constexpr double least_trust = 1.0 / 64.0;
/// Where rooms disagree it is the obstacles that a refusal should name, so they are the cheapest.
constexpr double other_rooms_price = 4.0;

/// A place that the path must come near to.
struct Tip {
    std::size_t span;
    double t;
    Wall wall;
};

/// A tube alone would let the path skip a part of the route that goes out and comes back.
std::vector<Tip> find_tips(const Room& room, const Survey& survey, const Band& band) {
    std::vector<Tip> tips;
    const Polyline& guide = room.guide;
    const double radius = tip_reach * *room.within;
    const double end = static_cast<double>(band.span_count()) * (1.0 - 1e-12);
    Polyline::Index leg = 0;
    for (std::size_t i = 0; i < survey.spans.size(); ++i) {
        const Span& span = survey.spans[i];
        if (span.to - span.from < band.knots[i].interval + *room.within) continue;
        leg = guide.leg_at(guide.place_at(span.from, leg));
        std::optional<Tip> farthest;
        for (auto v = leg + 1;
             (guide.closed() || v < guide.leg_count()) && guide.distance(v) < span.to; ++v) {
            const double guess =
                static_cast<double>(i) + (guide.distance(v) - span.from) / (span.to - span.from);
            const double at = nearest_on_spans(survey.spans, guide.vertex(v), guess, 0.0, end);
            const auto index = static_cast<std::size_t>(at);
            const double t = at - std::floor(at);
            const dvec3 offset = guide.vertex(v) - survey.spans[index].at(t);
            const double gap = glm::length(offset);
            if (radius - gap >= (farthest ? farthest->wall.slack : 0.5 * radius)) continue;
            const double roundness = 2.0 / (radius + gap);
            farthest = Tip{index, t, {radius - gap, roundness * offset, roundness}};
        }
        if (farthest) tips.push_back(*farthest);
    }
    std::sort(tips.begin(), tips.end(), [](const Tip& a, const Tip& b) {
        return std::pair(a.span, a.t) < std::pair(b.span, b.t);
    });
    return tips;
}

/// Of items that are in order of span, those of one span.
template <class Item>
auto on_span(const std::vector<Item>& items, std::size_t span) {
    const auto first = std::partition_point(items.begin(), items.end(),
                                            [span](const Item& item) { return item.span < span; });
    return std::span(first, std::find_if(first, items.end(),
                                         [span](const Item& item) { return item.span > span; }));
}

/// Spans `first` up to `last`, which on a loop may run past its end.
struct Window {
    std::size_t first = 0;
    std::size_t last = 0;
    /// Whether the band goes on beyond each end.
    bool cut_before = false;
    bool cut_after = false;

    std::size_t size() const { return last - first; }
    bool is_near_cut(std::size_t slot, std::size_t spans) const {
        return (cut_before && slot < spans) || (cut_after && slot + spans >= size());
    }
    /// Of a control point. Its weights in neighbouring windows add up to 1.
    double weight(std::size_t slot) const {
        const auto rise = [](std::size_t from_end) {
            const double past_core =
                static_cast<double>(from_end) - (static_cast<double>(window_margin) + 1.5);
            return smooth_step(0.5 + past_core / static_cast<double>(window_fade));
        };
        return (cut_before ? rise(slot) : 1.0) * (cut_after ? rise(size() + 3 - slot) : 1.0);
    }
};

template <std::size_t N>
class StepperIn final : public Stepper {
public:
    explicit StepperIn(const Room& room) : room_(room) {}

    StepTaken step(const Goal& goal, const Survey& survey, Band& band) override {
        const std::size_t count = band.span_count();
        find_trusted_moves(survey, band);
        tips_ = room_.within ? find_tips(room_, survey, band) : std::vector<Tip>();
        moves_.assign(count + 3, dvec3(0.0));
        StepTaken taken{.cost = 0.0};
        const std::size_t windows = std::max<std::size_t>(count / window_core, 1);
        for (std::size_t w = 0; w < windows; ++w) {
            Window window{count * w / windows, count * (w + 1) / windows,
                          windows > 1 && (band.closed || w > 0),
                          windows > 1 && (band.closed || w + 1 < windows)};
            if (window.cut_before && w == 0) {
                window.first += count;
                window.last += count;
            }
            if (window.cut_before) window.first -= window_margin;
            if (window.cut_after) window.last += window_margin;
            if (!goal.mend_only || has_fault(window, goal, survey)) {
                solve_window(window, goal, survey, band, taken);
            }
        }
        if (band.closed) std::copy_n(moves_.begin(), 3, moves_.begin() + count);
        move(survey, band, taken);
        if (taken.at_stake > 0.0) taken.gain /= taken.at_stake;
        return taken;
    }

private:
    void find_trusted_moves(const Survey& survey, const Band& band) {
        const std::size_t count = band.span_count();
        trusted_.assign(count + 3, room_.guide.length());
        for (std::size_t i = 0; i < count; ++i) {
            for (std::size_t j = i; j < i + 4; ++j) {
                trusted_[j] = std::min(trusted_[j], survey.found[i].trusted_move);
            }
        }
        for (std::size_t j = 0; band.closed && j < 3; ++j) {
            trusted_[j] = trusted_[j + count] = std::min(trusted_[j], trusted_[j + count]);
        }
        for (std::size_t j = 0; j < count + 3; ++j)
            trusted_[j] *= band.knots[band.knot_of(j)].trust;
    }

    static bool has_fault(const Window& window, const Goal& goal, const Survey& survey) {
        for (std::size_t i = window.first; i < window.last; ++i) {
            const SpanSurvey& found = survey.found[i % survey.found.size()];
            if (!found.proven || found.curvature > goal.max_curvature) return true;
        }
        return false;
    }

    void solve_window(const Window& window, const Goal& goal, const Survey& survey,
                      const Band& band, StepTaken& taken) {
        const std::size_t count = band.span_count();
        const bool whole_loop = band.closed && !window.cut_before;
        program_.reset(window.size() + 3, whole_loop);
        dvec2 sums(0.0);
        Polyline::Index leg = 0;
        for (std::size_t slot = 0; slot < window.size(); ++slot) {
            const std::size_t i = (window.first + slot) % count;
            SpanModel<N> model(goal, band, survey, i,
                               std::span(trusted_).subspan(i).template first<4>(), program_, slot);
            const dvec2 own = model.add_cost();
            if (!window.is_near_cut(slot, window_margin)) sums += own;
            model.hold_anchors();
            if (window.is_near_cut(slot, 1)) model.hold_still();
            // A bound beside a held span could not be met, and would wrench its neighbours.
            if (window.is_near_cut(slot, 6)) continue;
            if (room_.level) model.follow_heights(room_.guide, *room_.level, leg);
            if (std::isfinite(goal.max_curvature)) model.bound_curvature();
            for (const Sounding& sounding : on_span(survey.soundings, i)) {
                model.bound_by(sounding,
                               sounding.boundary == room_.obstacles ? 1.0 : other_rooms_price,
                               walls_);
            }
            for (const Tip& tip : on_span(tips_, i)) model.add_wall(tip.t, tip.wall, 1.0);
        }
        const std::size_t controls = window.size() + (whole_loop ? 0 : 3);
        const auto control_at = [&](std::size_t slot) {
            return band.closed ? (window.first + slot) % count : window.first + slot;
        };
        for (std::size_t slot = 0; slot < controls; ++slot) {
            bound_move(band, control_at(slot), slot, slot < window.size() + 2);
        }

        // Most of a route's length is there whatever its shape.
        const double at_stake = sums.x + 0.01 * goal.tension * sums.y + 1e-4 / sums.y;
        program_.solve(1e-5 * at_stake, (goal.mend_only ? 0.01 : 0.3) * at_stake);
        for (std::size_t slot = 0; slot < window.size() + 3; ++slot) {
            taken.gain += window.weight(slot) * program_.fall(slot);
        }
        taken.at_stake += at_stake;
        taken.cost += sums.x + goal.tension * sums.y;
        for (std::size_t slot = 0; slot < controls; ++slot) {
            moves_[control_at(slot)] += window.weight(slot) * program_.move(slot);
        }
    }

    /// The control point stays in a ball, and its edge to the next changes by a share at most.
    void bound_move(const Band& band, std::size_t j, std::size_t slot, bool has_edge) {
        const double radius = trusted_[j];
        program_.add_bound(
            StepBound<N, 1>{slot, 0.5 * radius, {}, {1.0}, 1.0 / radius, unlimited, radius});
        if (!has_edge) return;
        const double change = band.knots[band.knot_of(j)].trust * most_strain *
                              glm::length(band.controls[j + 1] - band.controls[j]);
        program_.add_bound(
            StepBound<N, 2>{slot, 0.5 * change, {}, {-1.0, 1.0}, 1.0 / change, unlimited, change});
    }

    void move(const Survey& survey, Band& band, StepTaken& taken) {
        const std::size_t count = band.span_count();
        double stride = 0.0;
        for (std::size_t j = 0; j < count + 3; ++j) {
            stride = std::max(
                stride, glm::length(moves_[j]) / trusted_[j] * band.knots[band.knot_of(j)].trust);
            if (j == 0) continue;
            const dvec3 edge = band.controls[j] - band.controls[j - 1];
            const dvec3 change = (moves_[j] - moves_[j - 1]) / glm::dot(edge, edge);
            taken.strain = std::max(taken.strain, glm::length(change) * glm::length(edge));
            taken.turn = std::max(taken.turn, glm::length(glm::cross(change, edge)));
        }
        // An answer that fell short of its bounds must still not carry the band through a wall.
        const double share =
            1.0 / std::max({1.0, stride / 1.05, taken.strain / (1.5 * most_strain)});
        for (std::size_t j = 0; j < count + 3; ++j) band.controls[j] += share * moves_[j];
        for (std::size_t k = 0; k <= count; ++k) {
            BandKnot& knot = band.knots[k];
            const dvec3 velocity =
                k < count ? survey.spans[k].velocity(0.0)
                          : survey.spans[band.closed ? 0 : k - 1].velocity(band.closed ? 0.0 : 1.0);
            const dvec3 now = reject(share * moves_[k + 1], glm::normalize(velocity));
            const double agreement = glm::dot(now, knot.last_move);
            const double usual =
                std::min(trusted_[k + 1], knot.trust * most_strain * glm::length(velocity));
            const bool swings = agreement < -0.4 * glm::dot(knot.last_move, knot.last_move) &&
                                glm::length(now) > 0.05 * usual;
            taken.travelling = taken.travelling || agreement > 0.3 * square(trusted_[k + 1]);
            knot.trust = std::clamp(knot.trust * (swings ? 0.5 : 1.3), least_trust, 1.0);
            knot.last_move = now;
        }
        band.meet_anchors();
    }

    const Room& room_;
    StepProgram<N> program_;
    /// How far each control point may move, and its move.
    std::vector<double> trusted_;
    std::vector<dvec3> moves_;
    std::vector<Tip> tips_;
    std::vector<Wall> walls_;
};

}  // namespace

std::unique_ptr<Stepper> make_stepper(const Room& room) {
    if (room.frame.planar) return std::make_unique<StepperIn<2>>(room);
    return std::make_unique<StepperIn<3>>(room);
}

}  // namespace engine_paths::detail::relaxed
