// Dubins's paths of arcs and lines, as a first shape that is sure to be within a curvature limit.
//
// In a plane, the shortest path between two poses is three strokes, each an arc of the least radius
// or a line, and there are six such words to compare. In space, one more arc comes first, to bring
// the tangent into a plane with the goal. All lengths here are in radii.
#include "engine_paths/assert.hpp"
#include "fit/rod/seeds.hpp"
#include "numerics/fresnel.hpp"

namespace engine_paths::detail {
namespace {

/// Radians between one edge of an arc and the next: fine enough that the seed is not refined at
/// once.
constexpr double edge_turn = 0.27;
/// A shorter edge is left out, since it would make its vertices stiff. reach_knot() makes it up.
constexpr double shortest_edge = 0.2 * edge_turn;
/// A seed with fewer edges is too stiff to be bent on to its knot.
constexpr std::size_t least_arc_edges = 4;
/// Along a line, each edge is this much longer than the last, and the scale sets the first to
/// about an arc's. Faster growth needs fewer edges, but leaves the line less able to bend.
constexpr double line_edge_growth = 1.7;
constexpr double line_edge_scale = 0.3;
/// Radians added to each arc, so that rounding cannot make a whole circle of no turn.
constexpr double arc_rounding = 1e-9;
/// Rounds of the search for the first arc in space, and how far from its plane the goal may then
/// be. reach_knot() makes up that much without passing the limit.
constexpr int plane_rounds = 30;
constexpr double most_height_off_plane = 0.02;

/// An arc of unit radius that turns left (1) or right (-1), or a line (0).
struct Stroke {
    double side;
    double length;
};
using Word = std::array<Stroke, 3>;

double length_of(const Word& word) {
    return word[0].length + word[1].length + word[2].length;
}

Stroke arc(double side, double from, double to) {
    const double turn = side * (to - from) + arc_rounding;
    return {side, turn - 2.0 * pi * std::floor(turn / (2.0 * pi))};
}

/// From the origin with heading 0, at unit radius.
Word shortest_word(const dvec2& goal, double heading) {
    Word best{{{0.0, unlimited}}};
    const auto offer = [&best](const Word& word) {
        if (is_clearly_lower(length_of(word), length_of(best))) best = word;
    };
    for (const double first : {1.0, -1.0}) {
        for (const double last : {1.0, -1.0}) {
            const dvec2 centres =
                goal + last * dvec2(-std::sin(heading), std::cos(heading)) - dvec2(0.0, first);
            const double apart = glm::length(centres);
            const double bearing = std::atan2(centres.y, centres.x);
            if (first == last || apart >= 2.0) {
                const double line = first == last ? apart : std::sqrt(square(apart) - 4.0);
                const double along =
                    bearing + (first == last ? 0.0 : first * std::atan2(2.0, line));
                offer({arc(first, 0.0, along), {0.0, line}, arc(last, along, heading)});
            }
            if (first == last && apart <= 4.0) {
                const double swing = first * (std::acos(0.25 * apart) + 0.5 * pi);
                offer({arc(first, 0.0, bearing + swing),
                       arc(-first, bearing + swing, bearing - swing),
                       arc(last, bearing - swing, heading)});
            }
        }
    }
    return best;
}

/// Walks a path, and leaves edges whose `share` is their length in radii.
struct Pen {
    std::vector<RodEdge>& edges;
    dvec3 tangent;
    dvec3 position{0.0};

    void add_edge(const dvec3& direction, double length) {
        position += length * direction;
        if (length > shortest_edge) edges.push_back({direction, length});
    }

    void turn(const dvec3& rotation) {
        const double angle = glm::length(rotation);
        const int count = 1 + static_cast<int>(angle / edge_turn);
        for (int k = 0; k < count; ++k) {
            add_edge(rotated(tangent, rotation * ((k + 0.5) / count)),
                     2.0 * std::sin(0.5 * angle / count));
        }
        tangent = rotated(tangent, rotation);
    }

    /// Edges grow towards the middle, so that a long line needs few.
    void go_straight(double length) {
        const double growth = line_edge_growth;
        const int half = 1 + static_cast<int>(std::log1p(line_edge_scale * length / edge_turn) /
                                              std::log(growth));
        const double first = 0.5 * length * (growth - 1.0) / (std::pow(growth, half) - 1.0);
        for (int k = 0; k < 2 * half; ++k) {
            add_edge(tangent, first * std::pow(growth, std::min(k, 2 * half - 1 - k)));
        }
    }
};

/// Of the plane that holds the line through the goal along `end`, and the point `from`.
dvec3 plane_through(const FitRequest& request, const dvec3& goal, const dvec3& end,
                    const dvec3& from) {
    const dvec3 normal = glm::cross(goal - from, end);
    return glm::length(normal) > least_sine ? glm::normalize(normal)
                                            : glm::cross(end, request.left_of(end));
}

/// Turns the pen until its tangent lies in a plane with the goal and `end`, and returns that
/// plane's normal. The turn moves the pen, and so the plane, which is found by repetition.
dvec3 turn_into_plane(const FitRequest& request, const dvec3& goal, const dvec3& end, Pen& pen) {
    const dvec3 start = pen.tangent;
    dvec3 normal = plane_through(request, goal, end, pen.position);
    std::vector<RodEdge> unused;
    for (int round = 1; round < plane_rounds; ++round) {
        unused.clear();
        Pen probe{unused, start};
        const dvec3 flat = reject(start, normal);
        if (glm::length(flat) > least_sine)
            probe.turn(request.rotation(start, glm::normalize(flat)));
        normal = plane_through(request, goal, end, probe.position);
    }
    const dvec3 flat = reject(start, normal);
    pen.turn(request.rotation(start, glm::length(flat) > least_sine ? glm::normalize(flat) : end));
    if (!(std::abs(glm::dot(goal - pen.position, normal)) > most_height_off_plane)) return normal;

    // It has not settled. Parallel to `end` is further round, but is sure to be in a plane with it.
    pen.turn(request.rotation(pen.tangent, glm::dot(pen.tangent, end) < 0.0 ? -end : end));
    return plane_through(request, goal, end, pen.position);
}

}  // namespace

bool seed_with_arcs(const FitRequest& request, const dvec3& start, const dvec3& end, double radius,
                    RodLeg& leg) {
    ENGINE_PATHS_ASSERT(radius > 0.0, "arcs have a radius");
    RodLeg result = leg;
    result.edges.clear();
    result.force = dvec3(0.0);
    Pen pen{result.edges, start};
    const dvec3 goal = leg.chord / radius;
    const dvec3 normal =
        request.plane ? request.plane->normal : turn_into_plane(request, goal, end, pen);
    const Plane plane{pen.tangent, glm::cross(normal, pen.tangent), normal};
    const dvec2 heading = plane.flatten(end);
    for (const Stroke& stroke :
         shortest_word(plane.flatten(goal - pen.position), std::atan2(heading.y, heading.x))) {
        if (stroke.side == 0.0) {
            pen.go_straight(stroke.length);
        } else {
            pen.turn(stroke.side * stroke.length * normal);
        }
    }

    double total = 0.0;
    for (const RodEdge& edge : result.edges) total += edge.share;
    for (RodEdge& edge : result.edges) edge.share /= total;
    result.length = std::max(total * radius, glm::length(leg.chord) * least_seed_stretch);
    if (result.edges.size() < least_arc_edges || !result.reach_knot()) return false;
    leg = std::move(result);
    return true;
}

}  // namespace engine_paths::detail
