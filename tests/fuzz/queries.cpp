// One query of one fitted path.
#include "engine_paths/queries.hpp"

#include <array>

#include "engine_paths/closest.hpp"
#include "engine_paths/lane.hpp"
#include "engine_paths/mesh.hpp"
#include "fuzz/soundness.hpp"
#include "numerics/vector.hpp"

namespace fuzz {
namespace {

using ep::detail::is_finite;

/// Lengths are fractions of the path's, so that outputs are small unless they are absurd.
struct Query {
    const ep::Path& path;
    glm::dvec3 point;
    glm::dvec3 direction;
    double size;
    double tolerance;

    void expect_on_path(double distance) const {
        expect(distance >= 0.0 && distance <= path.length(), "a distance off the path");
    }
};

void check_closest(const Query& query) {
    const ep::PathIndex index(query.path);
    for (const ep::Closest& found :
         {index.closest(query.point), index.closest_to_ray(query.point, query.direction),
          ep::closest_from(query.path, query.point, query.size)}) {
        query.expect_on_path(found.distance);
        expect(is_finite(found.position) && found.gap >= 0.0, "a bad closest point");
    }
}

void check_crossings(const Query& query) {
    const ep::Bounds box = ep::bounds(query.path);
    expect(is_finite(box.min) && is_finite(box.max), "bad bounds");
    const auto cuts = ep::plane_crossings(query.path, query.point, query.direction);
    if (succeeded(cuts)) {
        for (const ep::PlaneCrossing& cut : *cuts) query.expect_on_path(cut.distance);
    }
    const auto found = ep::self_crossings(query.path, {.within = std::max(query.size, 0.0)});
    if (!succeeded(found)) return;
    for (const ep::Crossing& crossing : *found) {
        query.expect_on_path(crossing.first);
        query.expect_on_path(crossing.second);
        expect(crossing.gap >= 0.0, "a bad gap");
    }
}

void check_edits(const Query& query) {
    check_path(ep::reverse(query.path));
    const glm::dquat turn(query.size, query.direction);
    for (const auto& edited : {ep::trim(query.path, query.size, query.size + query.tolerance),
                               ep::join(std::array{query.path, ep::reverse(query.path)}, {true}),
                               ep::transform(query.path, turn, query.point)}) {
        if (succeeded(edited)) check_path(*edited);
    }
}

void check_lane(const Query& query) {
    const auto lane =
        ep::make_lane(query.path, {.right = query.size, .tolerance = query.tolerance});
    if (!succeeded(lane)) return;
    check_path(lane->path());
    query.expect_on_path(lane->to_centre(lane->from_centre(query.tolerance)));
}

void check_outputs(const Query& query) {
    if (const auto line = ep::to_polyline(query.path, query.tolerance); succeeded(line)) {
        for (const ep::PolylinePoint& point : *line) query.expect_on_path(point.distance);
    }
    if (const auto curves = ep::to_beziers(query.path, query.tolerance); succeeded(curves)) {
        for (const ep::Bezier& curve : *curves) {
            expect(is_finite(curve.points[1] + curve.points[2]), "a bad handle");
        }
    }
    const auto mesh = ep::ribbon(query.path, {.width = query.size, .tolerance = query.tolerance});
    if (!succeeded(mesh)) return;
    for (const std::uint32_t index : mesh->indices) {
        expect(is_finite(glm::dvec3(mesh->positions.at(index))) &&
                   is_finite(glm::dvec3(mesh->normals.at(index))),
               "a bad vertex");
    }
}

}  // namespace
}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fuzz;
    using ep::io::CurveKind;
    constexpr std::array checks{check_closest, check_crossings, check_edits, check_lane,
                                check_outputs};
    constexpr std::array kinds{CurveKind::clothoid, CurveKind::smooth, CurveKind::quadratic};
    Choices choices(data, size);
    const auto check = checks[choices.below(checks.size())];
    const glm::dvec3 offset = choices.vector(0.5);
    const glm::dvec3 direction = choices.vector(1.0);
    const double query_size = choices.number(-0.2, 0.2);
    // A tolerance that is fine, but possible, rightly gives millions of points.
    const double tolerance = choices.number(1e-3, 0.5);
    if (tolerance > 1e-20 && tolerance < 1e-6) return -1;

    const auto fit = fit_case(choose_case(choices, kinds[choices.below(kinds.size())]));
    if (!fit) return -1;
    const double length = fit->path.length();
    check({fit->path, fit->path.sample(0.0).position + length * offset, direction,
           length * query_size, length * tolerance});
    return 0;
}
