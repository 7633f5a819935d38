// A walker follows the guide in strides that are shorter than its gap, so it can never step over an
// obstacle, and its footprints become the control points. A string-pulled route touches the corners
// that it wraps; there the walker keeps a hair's breadth off and slides round. If the guide gets
// away from it, the route is blocked.
#include "fit/relaxed/first_band.hpp"

namespace engine_paths::detail::relaxed {
namespace {

/// Of the clearance: the gap that the walker keeps. Less would take more strides beside a wall, and
/// more steps to get clear of it.
constexpr double hair_share = 1.0 / 24.0;
/// In hairs: how far the walker may be held back before the route counts as blocked.
constexpr double longest_lead = 2.5;
constexpr int most_strides_to_catch_up = 12;
/// Of the room at hand: the guide's stride, and the longest with which the walker follows it.
constexpr double stride_share = 0.45;
constexpr double catch_up_share = 0.6;
/// In strides, and so still inside the room at hand: see leave_ball.
constexpr double longest_detour = 2.0;
/// How fast strides may lengthen away from an anchor or a bend.
constexpr double stride_growth = 0.3;
/// The cosine of a turn round which the walker slides unaided.
constexpr double slight_turn = 0.95;
/// The cosine of a turn so sharp that the spline would all but stop in it.
constexpr double about_turn = -0.6;

struct Footprint {
    dvec3 position;
    double along;
    std::optional<std::size_t> anchor;
};

/// A place on a trail of footprints.
struct TrailPlace {
    std::size_t leg = 0;
    Footprint at;
};

/// Where the trail leaves the ball about `from` for the last time before it is `detour` radii away,
/// or else its end. So a stride passes over jitter and loops of about its own size.
TrailPlace leave_ball(std::span<const Footprint> trail, const TrailPlace& from, double radius,
                      double detour = 1.0) {
    const dvec3 centre = from.at.position;
    const TrailPlace trail_end{trail.size() - 1, trail.back()};
    TrailPlace exit = trail_end;
    Footprint start = from.at;
    for (std::size_t leg = from.leg; leg + 1 < trail.size(); start = trail[++leg]) {
        const Footprint& end = trail[leg + 1];
        const double away = glm::length(end.position - centre);
        if (away <= radius) {
            exit = trail_end;
            continue;
        }
        const dvec3 chord = end.position - start.position;
        const dvec3 offset = start.position - centre;
        const double a = glm::dot(chord, chord);
        const double b = glm::dot(chord, offset);
        const double discriminant = b * b + a * (radius * radius - glm::dot(offset, offset));
        const double t = (std::sqrt(std::max(discriminant, 0.0)) - b) / a;
        if (exit.leg == trail_end.leg || (discriminant > 0.0 && t > 0.0 && t < 1.0)) {
            exit = {leg,
                    {start.position + t * chord, start.along + t * (end.along - start.along), {}}};
        }
        if (away > detour * radius) break;
    }
    return exit;
}

class Walker {
public:
    Walker(const Room& room, const Band& band)
        : room_(room),
          band_(band),
          obstacles_(room.obstacles),
          hair_(obstacles_ != nullptr ? hair_share * obstacles_->clearance() : 0.0) {}

    std::optional<Refusal> walk() {
        const std::vector<Footprint> stops = find_stops();
        std::vector<double> strides;
        for (std::size_t i = 0; i < stops.size(); ++i) strides.push_back(stride_at_stop(stops, i));
        prints.push_back(stops.front());
        for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
            const std::size_t first = prints.size() - 1;
            const std::array ends{strides[i], strides[i + 1]};
            if (auto refusal = follow(trail_between(stops[i], stops[i + 1], ends), ends)) {
                return refusal;
            }
            fill_out(first, stops.size() == 2 && band_.closed ? least_spans_in_loop
                                                              : least_spans_between_anchors);
        }
        open_about_turns();
        return std::nullopt;
    }

    /// A loop's last is its first again.
    std::vector<Footprint> prints;

private:
    double gap(const dvec3& point) const {
        return obstacles_ != nullptr ? obstacles_->gap(point) : unlimited;
    }

    /// The anchors. A loop without any starts from its most open vertex.
    std::vector<Footprint> find_stops() const {
        std::vector<Footprint> stops;
        for (const Anchor& anchor : band_.anchors) {
            stops.push_back({anchor.position, anchor.along, stops.size()});
        }
        if (stops.empty()) {
            const Polyline& guide = room_.guide;
            double widest = -1.0;
            double best = 0.0;
            for (Polyline::Index i = 0; i < guide.leg_count() && widest < 1.0; ++i) {
                const double place = static_cast<double>(i) + 0.5;
                if (const double here = gap(guide.point_at(place)); here > widest) {
                    widest = here;
                    best = place;
                }
            }
            stops.push_back({guide.point_at(best), guide.distance_at(best), {}});
        }
        if (band_.closed) {
            stops.push_back(stops.front());
            stops.back().along += room_.guide.length();
        }
        return stops;
    }

    double room_size(double gap) const {
        return std::min({gap, 2.0 * room_.within.value_or(unlimited),
                         2.0 * room_.road_size.value_or(unlimited)});
    }

    const std::optional<dvec3>& direction_at(const Footprint& stop) const {
        static constexpr std::optional<dvec3> none;
        return stop.anchor ? band_.anchors[*stop.anchor].direction : none;
    }

    double stride_at_stop(std::span<const Footprint> stops, std::size_t i) const {
        const std::size_t last = stops.size() - 1;
        const std::size_t before = i > 0 ? i - 1 : band_.closed ? last - 1 : 0;
        const std::size_t after = i < last ? i : band_.closed ? 0 : last - 1;
        const double shorter = std::min(stops[before + 1].along - stops[before].along,
                                        stops[after + 1].along - stops[after].along);
        const double stride = std::min(
            stride_share * room_size(std::max(gap(stops[i].position), hair_)), shorter / 5.0);
        return direction_at(stops[i]) ? 0.3 * stride : stride;
    }

    /// Leaves the trail's start along `direction` for four strides, and rejoins it after six.
    static void set_off(std::vector<Footprint>& trail, const dvec3& direction, double stride) {
        const Footprint start = trail.front();
        const TrailPlace rejoin = leave_ball(trail, {0, start}, 6.0 * stride);
        const bool at_end = rejoin.leg + 1 == trail.size();
        trail.erase(trail.begin() + 1, trail.begin() + static_cast<std::ptrdiff_t>(rejoin.leg) + 1);
        trail.insert(trail.begin() + 1, rejoin.at);
        if (at_end) trail.back().anchor = rejoin.at.anchor;
        trail.insert(trail.begin() + 1,
                     {start.position + 4.0 * stride * direction, start.along, {}});
    }

    std::vector<Footprint> trail_between(const Footprint& from, const Footprint& to,
                                         const std::array<double, 2>& strides) const {
        const Polyline& guide = room_.guide;
        std::vector<Footprint> trail{from};
        for (auto i = guide.leg_at(guide.place_at(from.along)) + 1;
             (guide.closed() || i < guide.leg_count()) && guide.distance(i) < to.along; ++i) {
            trail.push_back({off_corner(i), guide.distance(i), {}});
        }
        trail.push_back(to);
        if (const auto& direction = direction_at(from)) set_off(trail, *direction, strides[0]);
        if (const auto& direction = direction_at(to)) {
            std::reverse(trail.begin(), trail.end());
            set_off(trail, -*direction, strides[1]);
            std::reverse(trail.begin(), trail.end());
        }
        return trail;
    }

    /// A turn on an obstacle's very corner is moved outwards, to lead the walker round it.
    dvec3 off_corner(Polyline::Index i) const {
        const Polyline& guide = room_.guide;
        const dvec3& vertex = guide.vertex(i);
        if (obstacles_ == nullptr) return vertex;
        const dvec3 arriving = vertex - guide.vertex(i - 1);
        const dvec3 leaving = guide.vertex(i + 1) - vertex;
        if (glm::dot(arriving, leaving) >
            slight_turn * glm::length(arriving) * glm::length(leaving)) {
            return vertex;
        }
        const double here = gap(vertex);
        if (here >= hair_) return vertex;
        dvec3 outwards = glm::normalize(arriving) - glm::normalize(leaving);
        if (room_.level) outwards = reject(outwards, *room_.level);
        if (!is_direction(outwards)) return vertex;
        const dvec3 moved = vertex + 1.5 * hair_ * unit(outwards);
        return gap(moved) > here ? moved : vertex;
    }

    std::optional<Refusal> follow(std::span<const Footprint> trail,
                                  const std::array<double, 2>& end_strides) {
        const std::size_t first = prints.size();
        // Strides are short beside this, so that no detour can swallow a whole loop.
        double extent = 0.0;
        for (const Footprint& print : trail) {
            extent = std::max(extent, glm::length(print.position - trail.front().position));
        }
        const double usual = stride_share * room_size(unlimited);
        TrailPlace lead{0, trail.front()};
        dvec3 walker = trail.front().position;
        double here = gap(walker);
        for (std::size_t count = 0;; ++count) {
            if (count + first > most_spans) {
                return Refusal{ErrorCode::too_large, lead.at.along,
                               "is too far along so narrow a room; fit the route in parts"};
            }
            // Only obstacles can be near a long leg's middle.
            const dvec3& at = lead.at.position;
            const double to_bend = std::min(glm::length(at - trail[lead.leg].position),
                                            glm::length(at - trail[lead.leg + 1].position));
            const double stride = std::min(
                {std::max(usual, stride_growth * to_bend), stride_share * here, 0.2 * extent,
                 end_strides[0] + stride_growth * (lead.at.along - trail.front().along),
                 end_strides[1] + stride_growth * (trail.back().along - lead.at.along)});
            const dvec3 heading = trail[lead.leg + 1].position - trail[lead.leg].position;
            lead = leave_ball(trail, lead, stride, stride > usual ? 1.0 : longest_detour);
            if (obstacles_ == nullptr) {
                walker = lead.at.position;
            } else if (!chase(here < 2.0 * hair_ ? beside(lead.at.position, heading, walker)
                                                 : lead.at.position,
                              walker, here)) {
                return blocked(lead.at);
            }
            const bool too_near = glm::length(walker - prints.back().position) < 0.5 * stride;
            if (lead.leg + 1 == trail.size()) {
                if (too_near && prints.size() > first) prints.pop_back();
                prints.push_back(trail.back());
                return std::nullopt;
            }
            if (!too_near) prints.push_back({walker, lead.at.along, {}});
        }
    }

    /// The point, or if it touches an obstacle the most open one a hair to its side. Of two that
    /// are as open, the nearer to the walker.
    dvec3 beside(const dvec3& point, const dvec3& heading, const dvec3& walker) const {
        if (gap(point) >= hair_ || !is_direction(heading)) return point;
        const dvec3 tangent = unit(heading);
        const dvec3 left = left_of(tangent);
        const int sides = room_.frame.planar || room_.level ? 2 : 8;
        dvec3 best = point;
        double best_score = -unlimited;
        for (int side = 0; side < sides; ++side) {
            const dvec3 aside = point + hair_ * rotated(left, tangent * (2.0 * pi * side / sides));
            const double score = gap(aside) - 1e-4 * glm::length(aside - walker);
            if (score <= best_score) continue;
            best = aside;
            best_score = score;
        }
        return room_.frame.planar ? dvec3(best.x, best.y, 0.0) : best;
    }

    /// A unit vector across a unit tangent, in which the path may move.
    dvec3 left_of(const dvec3& tangent) const {
        const dvec3 left = glm::cross(room_.level.value_or(dvec3(0.0, 0.0, 1.0)), tangent);
        return glm::length(left) > 1e-3 ? unit(left) : any_perpendicular(tangent);
    }

    /// Strides towards `lead`, each time going back out to a hair's gap. False if it cannot keep
    /// up.
    bool chase(const dvec3& lead, dvec3& walker, double& here) const {
        for (int stride = 0; stride < most_strides_to_catch_up; ++stride) {
            const double apart = glm::length(lead - walker);
            const double longest = catch_up_share * here;
            walker = apart <= longest ? lead : walker + (lead - walker) * (longest / apart);
            here = gap(walker);
            for (int push = 0; push < 3 && here < 0.9 * hair_; ++push) {
                walker += std::min(hair_ - here, here) * obstacles_->gap_slope(walker, here);
                here = gap(walker);
            }
            if (!(here > 0.25 * hair_)) return false;
            if (walker == lead || glm::length(lead - walker) > apart - 0.1 * hair_) break;
        }
        return glm::length(lead - walker) < longest_lead * hair_;
    }

    Refusal blocked(const Footprint& at) const {
        const LocalFrame& frame = room_.frame;
        return {ErrorCode::no_solution, at.along,
                "is blocked near " + frame.point_text(at.position) +
                    ": its gap there is 0, under the clearance of " +
                    frame.length_text(obstacles_->clearance()) + "; plan another route"};
    }

    /// Halves the longest strides since footprint `first` until there are enough.
    void fill_out(std::size_t first, std::size_t least) {
        while (prints.size() - first - 1 < least) {
            const auto stride = [&](std::size_t i) {
                return glm::length(prints[i + 1].position - prints[i].position);
            };
            std::size_t longest = first;
            for (std::size_t i = first; i + 1 < prints.size(); ++i) {
                if (stride(i) > stride(longest)) longest = i;
            }
            const Footprint& a = prints[longest];
            const Footprint& b = prints[longest + 1];
            prints.insert(prints.begin() + static_cast<std::ptrdiff_t>(longest) + 1,
                          {0.5 * (a.position + b.position), 0.5 * (a.along + b.along), {}});
        }
    }

    /// Gives each about-turn some width, by a footprint to either side.
    void open_about_turns() {
        std::vector<Footprint> opened{prints.front()};
        for (std::size_t i = 1; i < prints.size(); ++i) {
            const Footprint& tip = prints[i];
            const bool is_last = i + 1 == prints.size();
            const dvec3 arriving = tip.position - prints[i - 1].position;
            const dvec3 leaving = prints[is_last ? 1 : i + 1].position - tip.position;
            const double before = glm::length(arriving);
            const double after = glm::length(leaving);
            if ((is_last && !band_.closed) ||
                !(glm::dot(arriving, leaving) < about_turn * before * after)) {
                opened.push_back(tip);
                continue;
            }
            const dvec3 across = 0.5 * std::min(before, after) *
                                 side_of_turn(tip.position, arriving / before, leaving / after);
            if (is_last)
                opened.insert(opened.begin() + 1, {tip.position + across, prints[0].along, {}});
            opened.push_back({tip.position - across, tip.along, {}});
            if (tip.anchor || is_last) opened.push_back(tip);
            if (!is_last) opened.push_back({tip.position + across, tip.along, {}});
        }
        prints = std::move(opened);
    }

    /// The unit vector from where an about-turn arrives to where it leaves.
    dvec3 side_of_turn(const dvec3& tip, const dvec3& arriving, const dvec3& leaving) const {
        const dvec3 lean = arriving + leaving;
        const dvec3 side = glm::length(lean) > 1e-6 ? glm::normalize(lean) : left_of(arriving);
        // Nearly straight back, either way round will do, so the turn takes the roomier.
        const bool other_is_roomier =
            glm::length(lean) < 0.2 && gap(tip - hair_ * side) > gap(tip + hair_ * side) + hair_;
        return other_is_roomier ? -side : side;
    }

    const Room& room_;
    const Band& band_;
    const ObstacleBoundary* obstacles_;
    double hair_;
};

}  // namespace

std::optional<Refusal> lay_first_band(const Room& room, Band& band) {
    Walker walker(room, band);
    if (auto refusal = walker.walk()) return refusal;
    const std::vector<Footprint>& prints = walker.prints;
    const std::size_t count = prints.size() - 1;
    band.controls.push_back(band.closed ? prints[count - 1].position
                                        : 2.0 * prints[0].position - prints[1].position);
    for (std::size_t k = 0; k <= count; ++k) {
        const Footprint& next = prints[k < count ? k + 1 : 1];
        band.knots.push_back({.interval = glm::length(next.position - prints[k].position),
                              .along = prints[k].along,
                              .anchor = prints[k].anchor});
        band.controls.push_back(prints[k].position);
    }
    band.controls.push_back(band.closed
                                ? prints[1].position
                                : 2.0 * prints[count].position - prints[count - 1].position);
    band.meet_anchors();
    return std::nullopt;
}

}  // namespace engine_paths::detail::relaxed
