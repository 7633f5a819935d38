// Dubins's paths of arcs and lines, as a first shape that is sure to be within a curvature limit.
#include "fit/rod/seeds.hpp"
#include "numerics/fresnel.hpp"

namespace engine_paths::detail {
namespace {

/// Radians between one edge of an arc and the next.
constexpr double edge_turn = 0.27;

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
    const double turn = side * (to - from) + 1e-9;
    return {side, turn - 2.0 * pi * std::floor(turn / (2.0 * pi))};
}

/// From the origin with heading 0, at unit radius.
Word shortest_word(const dvec2& goal, double heading) {
    Word best{{{0.0, unlimited}}};
    const auto offer = [&best](const Word& word) {
        if (length_of(word) < length_of(best) * (1.0 - 1e-7)) best = word;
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
        if (length > 0.2 * edge_turn) edges.push_back({direction, length});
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
        const double growth = 1.7;
        const int half =
            1 + static_cast<int>(std::log1p(0.3 * length / edge_turn) / std::log(growth));
        const double first = 0.5 * length * (growth - 1.0) / (std::pow(growth, half) - 1.0);
        for (int k = 0; k < 2 * half; ++k) {
            add_edge(tangent, first * std::pow(growth, std::min(k, 2 * half - 1 - k)));
        }
    }
};

}  // namespace

bool seed_with_arcs(const FitRequest& request, const dvec3& start, const dvec3& end, double radius,
                    RodLeg& leg) {
    RodLeg result = leg;
    result.edges.clear();
    result.force = dvec3(0.0);
    Pen pen{result.edges, start};
    const dvec3 goal = leg.chord / radius;
    dvec3 normal = request.plane ? request.plane->normal : dvec3(0.0);
    if (!request.plane) {
        // One arc first, until the tangent lies in a plane with the goal and its direction.
        for (int round = 0; round < 30; ++round) {
            Pen probe{result.edges, start};
            const dvec3 flat = reject(start, normal);
            if (round > 0 && glm::length(flat) > 1e-6) {
                probe.turn(request.rotation(start, glm::normalize(flat)));
            }
            normal = glm::cross(goal - probe.position, end);
            normal = glm::length(normal) > 1e-6 ? glm::normalize(normal)
                                                : glm::cross(end, request.left_of(end));
            result.edges.clear();
        }
        const dvec3 flat = reject(start, normal);
        pen.turn(request.rotation(start, glm::length(flat) > 1e-6 ? glm::normalize(flat) : end));
        // That may not have settled. Parallel to the goal's direction is sure to be in a plane.
        if (std::abs(glm::dot(goal - pen.position, normal)) > 0.02) {
            pen.turn(request.rotation(pen.tangent, glm::dot(pen.tangent, end) < 0.0 ? -end : end));
            normal = glm::cross(goal - pen.position, end);
            normal = glm::length(normal) > 1e-6 ? glm::normalize(normal) : any_perpendicular(end);
        }
    }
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
    result.length = std::max(total * radius, glm::length(leg.chord) * (1.0 + 1e-6));
    if (result.edges.size() < 4 || !result.reach_knot()) return false;
    leg = std::move(result);
    return true;
}

}  // namespace engine_paths::detail
