#include "fit/relaxed/road.hpp"

#include "numerics/hermite.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail::relaxed {
namespace {

/// One side's width by distance along the centre line.
class WidthProfile {
public:
    WidthProfile(const Path& centre, std::span<const Width> widths, double Width::* side) {
        const auto stations = centre.stations();
        for (std::size_t i = 0; i < widths.size(); ++i) {
            const double width = widths[i].*side;
            if (std::isnan(width)) continue;
            // Of two widths at one place, the narrower.
            const bool laps = centre.closed() && !keys_.empty() &&
                              stations[i] >= keys_.front().distance + centre.length();
            if (laps || (!keys_.empty() && stations[i] == keys_.back().distance)) {
                Key& key = laps ? keys_.front() : keys_.back();
                key.width = std::min(key.width, width);
            } else {
                keys_.push_back({stations[i], width});
            }
        }
        if (centre.closed()) wrap_round(centre.length());
        for (std::size_t i = 1; i + 1 < keys_.size(); ++i) {
            keys_[i].slope = slope_between(secant(i - 1), secant(i));
        }
        if (centre.closed() || keys_.size() == 1) return;
        if (keys_.front().distance == 0.0) keys_.front().slope = secant(0).slope;
        if (keys_.back().distance == centre.length()) {
            keys_.back().slope = secant(keys_.size() - 2).slope;
        }
    }

    /// A Motion eases a channel between its keys, and most other tools go straight. This is the
    /// narrower of the two, so the path is on the road whichever draws it.
    double at(double distance) const {
        const auto after =
            std::upper_bound(keys_.begin(), keys_.end(), distance,
                             [](double d, const Key& key) { return d < key.distance; });
        if (after == keys_.begin()) return keys_.front().width;
        if (after == keys_.end()) return keys_.back().width;
        const Key& before = *(after - 1);
        const double length = after->distance - before.distance;
        const double t = (distance - before.distance) / length;
        const Hermite<double> eased{after->width - before.width, before.slope * length,
                                    after->slope * length};
        return before.width + std::min(eased.at(t), t * eased.change);
    }

private:
    struct Key {
        double distance;
        double width;
        double slope = 0.0;
    };

    Secant<double> secant(std::size_t i) const {
        const double length = keys_[i + 1].distance - keys_[i].distance;
        return {(keys_[i + 1].width - keys_[i].width) / length, length};
    }

    /// Repeats two keys beyond each end, which is as far as a slope reads.
    void wrap_round(double lap) {
        const std::size_t count = keys_.size();
        for (int copy = 0; copy < 2; ++copy) {
            const Key ahead = keys_[keys_.size() - count];
            keys_.push_back({ahead.distance + lap, ahead.width});
            const Key behind = keys_[count - 1];
            keys_.insert(keys_.begin(), {behind.distance - lap, behind.width});
        }
    }

    std::vector<Key> keys_;
};

/// At least `margin` from an edge, seen along `up`, and on the road's side of it.
class RoadEdge final : public Boundary {
public:
    /// `side` is 1 for the left edge and -1 for the right. `reach` is about the road's width.
    RoadEdge(Polyline edge, double side, const dvec3& up, double margin, double reach)
        : edge_(std::move(edge)), inward_turn_(-side * up), margin_(margin), reach_(reach) {}

    Reading read(const dvec3& point, double place) const override {
        const dvec3 flat = reject(point, inward_turn_);
        const Polyline::Foot foot = edge_.nearest(flat, place, reach_);
        const double side = glm::dot(flat - foot.point, inward_at(foot));
        return {point, std::copysign(foot.gap, side) - stand_off(), foot};
    }

    double least_slack(const Reading& a, const Reading& b) const override {
        const dvec3 from = reject(a.position, inward_turn_);
        const dvec3 to = reject(b.position, inward_turn_);
        const double half = 0.5 * glm::length(to - from);
        const double at_ends = std::min(a.slack, b.slack);
        const double lipschitz = 0.5 * (a.slack + b.slack) - half;
        if (lipschitz > 0.5 * at_ends || at_ends <= -stand_off())
            return std::min(lipschitz, at_ends);
        // Two segments that do not cross are nearest at an end of one of them.
        double gap = at_ends + stand_off();
        edge_.scan(0.5 * (from + to), a.foot.place(), reach_ + half, [&](Polyline::Index leg) {
            const dvec3& p = edge_.vertex(leg);
            const dvec3& q = edge_.vertex(leg + 1);
            gap = std::min({gap, gap_to_segment(p, from, to), gap_to_segment(q, from, to)});
            if (separates(from, to, p, q) && separates(p, q, from, to)) gap = 0.0;
            return gap + half;
        });
        return gap > 0.0 ? gap - stand_off() : std::min(lipschitz, -stand_off());
    }

    void add_walls(const Reading& at, const dvec3& /*tangent*/, double /*reach*/,
                   std::vector<Wall>& walls) const override {
        const dvec3 offset = reject(at.position, inward_turn_) - at.foot.point;
        const bool has_offset = at.foot.gap > 1e-3 * tolerance;
        walls.push_back(
            {at.slack, has_offset ? offset / (at.slack + stand_off()) : inward_at(at.foot)});
    }

    double trusted_move(double /*slack*/) const override { return 0.5 * reach_; }

    std::string complaint(const Reading& at, const LocalFrame& frame) const override {
        const double gap = at.slack + stand_off();
        return "is " + frame.length_text(std::abs(gap)) + (gap < 0.0 ? " beyond" : " from") +
               " the road's edge at " + frame.point_text(at.position) + ", where the margin is " +
               frame.length_text(margin_);
    }

private:
    /// The polyline may be as much as the tolerance from the true edge.
    double stand_off() const { return margin_ + tolerance; }

    bool separates(const dvec3& a, const dvec3& b, const dvec3& p, const dvec3& q) const {
        const dvec3 across = glm::cross(inward_turn_, b - a);
        return glm::dot(p - a, across) * glm::dot(q - a, across) < 0.0;
    }

    /// The unit direction of the first leg that has one, from `leg` on by `step`; else zero.
    dvec3 heading(Polyline::Index leg, Polyline::Index step) const {
        for (Polyline::Index n = 0; n < edge_.leg_count(); ++n, leg += step) {
            if (!edge_.closed() && (leg < 0 || leg >= edge_.leg_count())) break;
            const dvec3 chord = edge_.vertex(leg + 1) - edge_.vertex(leg);
            if (chord != dvec3(0.0)) return glm::normalize(chord);
        }
        return dvec3(0.0);
    }

    /// At a vertex, half way between the normals of its legs.
    dvec3 inward_at(const Polyline::Foot& foot) const {
        const dvec3 sum = heading(foot.leg - (foot.share == 0.0 ? 1 : 0), -1) +
                          heading(foot.leg + (foot.share == 1.0 ? 1 : 0), 1);
        return is_direction(sum) ? glm::cross(inward_turn_, unit(sum)) : sum;
    }

    Polyline edge_;
    /// The axis about which a quarter turn takes the edge's direction into the road.
    dvec3 inward_turn_;
    double margin_;
    double reach_;
};

/// The centre, the left edge and the right edge. The edges have no height.
using CrossSection = std::array<dvec3, 3>;

struct RoadSampler {
    const Path& centre;
    const LocalFrame& frame;
    dvec3 up;
    std::array<WidthProfile, 2> widths;
    double tolerance;
    std::array<std::vector<dvec3>, 3> lines{};
    bool is_vertical = false;

    CrossSection at(double distance) {
        const Sample sample = centre.sample(distance);
        const dvec3 middle = frame.to_local(sample.position);
        const dvec3 across = glm::cross(up, frame.turn_to_local(sample.tangent));
        is_vertical = is_vertical || glm::length(across) < 1e-3;
        const dvec3 left = is_vertical ? dvec3(0.0) : glm::normalize(across) / frame.unit;
        const dvec3 flat = reject(middle, up);
        return {middle, flat + widths[0].at(distance) * left, flat - widths[1].at(distance) * left};
    }

    /// Adds the sections from `a` up to but not including `b`.
    void add(double from, double to, const CrossSection& a, const CrossSection& b, int depth) {
        const CrossSection middle = at(0.5 * (from + to));
        // Three probes catch an S. They can read a little low, so they get 70% of the tolerance.
        const auto strays = [&](const CrossSection& probe) {
            return std::max({gap_to_segment(probe[0], a[0], b[0]),
                             gap_to_segment(probe[1], a[1], b[1]),
                             gap_to_segment(probe[2], a[2], b[2])}) > 0.7 * tolerance;
        };
        if (depth < 20 && !is_vertical &&
            (strays(middle) || strays(at(0.75 * from + 0.25 * to)) ||
             strays(at(0.25 * from + 0.75 * to)))) {
            add(from, 0.5 * (from + to), a, middle, depth + 1);
            add(0.5 * (from + to), to, middle, b, depth + 1);
        } else {
            append(a);
        }
    }

    void append(const CrossSection& section) {
        for (std::size_t i = 0; i < 3; ++i) lines[i].push_back(section[i]);
    }
};

/// Inside a bend that is tighter than the road is wide, the edge runs backwards and makes a loop.
/// Each loop's vertices are moved to the point where it crosses itself.
void cut_folds(std::vector<dvec3>& edge, const Polyline& centre, const dvec3& up, double reach) {
    using Index = Polyline::Index;
    const auto count = static_cast<Index>(edge.size());
    const auto at = [&](Index i) -> dvec3& { return edge[(i % count + count) % count]; };
    const auto is_near = [&](Index leg, Index fold) {
        if (!centre.closed() && (leg < 0 || leg >= centre.leg_count())) return false;
        const Index near_end = leg < fold ? leg + 1 : leg;
        return 2 * std::abs(leg - fold) < count && glm::length(at(near_end) - at(fold)) < reach;
    };
    const auto cut_at = [&](Index fold) {
        for (Index after = fold + 1; is_near(after, fold); ++after) {
            for (Index before = fold - 1; is_near(before, fold); --before) {
                const dvec3 first = at(before + 1) - at(before);
                const dvec3 second = at(after + 1) - at(after);
                const dvec3 between = at(after) - at(before);
                const double area = glm::dot(glm::cross(first, second), up);
                const double s = glm::dot(glm::cross(between, second), up) / area;
                const double t = glm::dot(glm::cross(between, first), up) / area;
                if (!(s >= 0.0 && s <= 1.0 && t >= 0.0 && t <= 1.0)) continue;
                const dvec3 crossing = at(before) + s * first;
                for (Index i = before + 1; i <= after; ++i) at(i) = crossing;
                return true;
            }
        }
        return false;
    };
    const auto runs_back = [&](Index leg) {
        return glm::dot(at(leg + 1) - at(leg), centre.vertex(leg + 1) - centre.vertex(leg)) < 0.0;
    };
    for (Index leg = 0; leg < centre.leg_count(); ++leg) {
        if (!runs_back(leg) || cut_at(leg)) continue;
        // No crossing, as at a road's end: the backward run shrinks to its middle.
        Index last = leg;
        while (last + 1 < centre.leg_count() && runs_back(last + 1)) ++last;
        const dvec3 middle = at((leg + last + 1) / 2);
        for (Index i = leg; i <= last + 1; ++i) at(i) = middle;
        leg = last + 1;
    }
}

}  // namespace

Result<RoadSize> measure_road(std::size_t waypoint_count, const RelaxedOptions& options) {
    if (options.widths.size() != waypoint_count) {
        return make_error(ErrorCode::invalid_option,
                          "there are " + std::to_string(options.widths.size()) + " widths for " +
                              std::to_string(waypoint_count) + " waypoints; give one for each");
    }
    RoadSize size{unlimited, 0.0};
    double count = 0.0;
    for (std::size_t i = 0; i < waypoint_count; ++i) {
        const Width& width = options.widths[i];
        if (std::abs(width.left) > 1e30 || std::abs(width.right) > 1e30) {
            return waypoint_error(ErrorCode::invalid_input, i, "its width must be within ±1e30");
        }
        const double half = 0.5 * (width.left + width.right) - options.margin;
        if (std::isnan(half)) continue;
        if (half <= 1e-30) {
            return waypoint_error(ErrorCode::no_solution, i,
                                  "the road is " + number_text(width.left + width.right) +
                                      " wide, which leaves no room for a margin of " +
                                      number_text(options.margin) +
                                      " on each side; widen it, or lower the margin");
        }
        size.least = std::min(size.least, half);
        size.mean += half;
        count += 1.0;
    }
    if (count == 0.0) {
        return make_error(ErrorCode::invalid_input,
                          "no waypoint has a width on both sides; give the road's width");
    }
    size.mean /= count;
    size.least = std::max(size.least, 0.01 * size.mean);
    return size;
}

std::optional<Error> add_road(std::span<const Waypoint> waypoints, const Knots& knots,
                              const RelaxedOptions& options, const RoadSize& size, const dvec3& up,
                              Room& room) {
    const auto centre = fit_clothoid(waypoints, {.closed = options.closed, .up = options.up});
    if (!centre) return centre.error();
    const Path& path = centre->path;
    const LocalFrame& frame = room.frame;
    const dvec3 local_up = frame.planar ? dvec3(0.0, 0.0, glm::dot(up, frame.axes.normal)) : up;
    RoadSampler road{path,
                     frame,
                     glm::normalize(local_up),
                     {WidthProfile(path, options.widths, &Width::left),
                      WidthProfile(path, options.widths, &Width::right)},
                     0.5 * boundary_tolerance * std::min(size.least, path.length()) / frame.unit};
    const auto stations = path.stations();
    for (std::size_t leg = 0; leg < knots.leg_count(); ++leg) {
        const double from = stations[knots.first_waypoint[leg]];
        const double to =
            leg + 1 < knots.size() ? stations[knots.first_waypoint[leg + 1]] : path.length();
        room.knot_vertices.push_back(static_cast<Polyline::Index>(road.lines[0].size()));
        road.add(from, to, road.at(from), road.at(to), 0);
        if (road.is_vertical) {
            return leg_error(ErrorCode::invalid_input, knots, leg,
                             "runs straight up or down, where a road has no left or right; check "
                             "which axis is up");
        }
    }
    if (!knots.closed) {
        room.knot_vertices.push_back(static_cast<Polyline::Index>(road.lines[0].size()));
        road.append(road.at(path.length()));
    }
    room.guide = Polyline(std::move(road.lines[0]), knots.closed);
    room.road_size = size.mean / frame.unit;
    const double margin = options.margin / frame.unit;
    const double width = 2.0 * (*room.road_size + margin);
    for (const std::size_t side : {1U, 2U}) {
        cut_folds(road.lines[side], room.guide, road.up, 2.0 * width);
        room.boundaries.push_back(
            std::make_unique<RoadEdge>(Polyline(std::move(road.lines[side]), knots.closed),
                                       side == 1 ? 1.0 : -1.0, road.up, margin, width));
        room.boundaries.back()->tolerance = road.tolerance;
    }
    return std::nullopt;
}

}  // namespace engine_paths::detail::relaxed
