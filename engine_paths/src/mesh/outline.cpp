#include "mesh/outline.hpp"

#include <glm/common.hpp>
#include <numeric>

#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// Filling a cap takes time as the square of this, or worse.
constexpr std::size_t max_profile_points = 2'000;

/// To the left of the edge, or zero if it has no length.
dvec2 edge_normal(const dvec2& from, const dvec2& to) {
    const double length = glm::length(to - from);
    return length > 0.0 ? dvec2(from.y - to.y, to.x - from.x) / length : dvec2(0.0);
}

/// Positive if the three run clockwise.
double clockwise_area(const dvec2& a, const dvec2& b, const dvec2& c) {
    return (b.y - a.y) * (c.x - a.x) - (b.x - a.x) * (c.y - a.y);
}

std::optional<Error> check_points(const std::vector<dvec2>& points) {
    if (points.size() > max_profile_points) {
        return make_error(ErrorCode::too_large, "the profile has " + std::to_string(points.size()) +
                                                    " points; use at most " +
                                                    std::to_string(max_profile_points));
    }
    bool has_edge = false;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (!(std::abs(points[i].x) <= 1e30 && std::abs(points[i].y) <= 1e30)) {
            return make_error(ErrorCode::invalid_input,
                              "profile point " + std::to_string(i) +
                                  " is not finite or too large; keep it within ±1e30");
        }
        has_edge =
            has_edge || glm::length(points[i] - points[std::max<std::size_t>(i, 1) - 1]) > 0.0;
    }
    if (has_edge) return std::nullopt;
    return make_error(ErrorCode::invalid_input, "give the profile at least two different points");
}

}  // namespace

Result<Outline> make_outline(const Profile& profile) {
    if (auto error = check_points(profile.points)) return *error;
    std::vector<dvec2> points = profile.points;
    if (profile.closed) points.push_back(points.front());
    const std::size_t last = points.size() - 1;

    Outline outline{.box = {points[0], points[0]}};
    double around = 0.0;
    for (std::size_t i = 0; i <= last; ++i) {
        const dvec2& point = points[i];
        const dvec2& before = points[i > 0 ? i - 1 : (profile.closed ? last - 1 : 0)];
        const dvec2& after = points[i < last ? i + 1 : (profile.closed ? 1 : last)];
        if (i > 0) around += glm::length(point - before);
        const bool arrives = i > 0 && glm::length(point - before) > 0.0;
        const bool leaves = i < last && glm::length(after - point) > 0.0;
        if (!arrives && !leaves) continue;

        dvec2 normal = edge_normal(before, point) + edge_normal(point, after);
        // At a knife's edge the two cancel, and the blade points the way.
        if (glm::length(normal) < 1e-9) normal = point - before;
        if (leaves) outline.edges.push_back(static_cast<std::uint32_t>(outline.vertices.size()));
        outline.vertices.push_back({point, glm::normalize(normal), around});
        outline.box = {glm::min(outline.box.low, point), glm::max(outline.box.high, point)};
    }
    for (OutlineVertex& vertex : outline.vertices) vertex.u /= around;
    return outline;
}

// Ear clipping.
std::vector<std::uint32_t> fill_outline(const Outline& outline) {
    const auto point = [&](std::uint32_t i) { return outline.vertices[outline.edges[i]].point; };
    std::vector<std::uint32_t> ring(outline.edges.size());
    std::iota(ring.begin(), ring.end(), 0U);
    // An anticlockwise outline is a tunnel, seen from inside; its caps follow suit.
    double area = 0.0;
    for (std::uint32_t i = 2; i < ring.size(); ++i) {
        area += clockwise_area(point(0), point(i - 1), point(i));
    }
    const double sense = area < 0.0 ? -1.0 : 1.0;

    std::vector<std::uint32_t> triangles;
    std::size_t at = 0;
    for (std::size_t refused = 0; ring.size() >= 3; at %= ring.size()) {
        const std::array corners{ring[(at + ring.size() - 1) % ring.size()], ring[at],
                                 ring[(at + 1) % ring.size()]};
        const dvec2 a = point(corners[0]);
        const dvec2 b = point(corners[1]);
        const dvec2 c = point(corners[2]);
        const auto inside = [&](std::uint32_t i) {
            const dvec2 p = point(i);
            return p != a && p != b && p != c && sense * clockwise_area(a, b, p) >= 0.0 &&
                   sense * clockwise_area(b, c, p) >= 0.0 && sense * clockwise_area(c, a, p) >= 0.0;
        };
        const bool is_ear =
            sense * clockwise_area(a, b, c) > 0.0 && std::none_of(ring.begin(), ring.end(), inside);
        // An outline that crosses itself runs out of ears; the rest is covered as it comes.
        if (is_ear || refused >= ring.size()) {
            triangles.insert(triangles.end(), corners.begin(), corners.end());
            ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(at));
            if (refused < ring.size()) refused = 0;
        } else {
            ++at;
            ++refused;
        }
    }
    return triangles;
}

}  // namespace engine_paths::detail
