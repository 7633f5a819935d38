#include "query/segments.hpp"

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// A cubic's true maximum takes a search, so it gets a bound in closed form.
double curvature_bound(const Piece& piece, double length) {
    const auto* cubic = std::get_if<Cubic>(&piece);
    if (cubic == nullptr) return piece_max_curvature(piece, length);
    // Velocity and velocity × acceleration are quadratics, held by their Bézier control points.
    const auto& c = cubic->coefficients;
    const dvec3 first = c[1] / cubic->length;
    const dvec3 second = c[2] / cubic->length;
    const dvec3 third = c[3] / cubic->length;
    const dvec3 forward = glm::normalize(first + second + third);
    const double slowest = std::min({glm::dot(first, forward), glm::dot(first + second, forward),
                                     glm::dot(first + 2.0 * second + 3.0 * third, forward)});
    const dvec3 start = 2.0 * glm::cross(first, second);
    const dvec3 middle = start + 3.0 * glm::cross(first, third);
    const dvec3 end = 2.0 * middle - start + 6.0 * glm::cross(second, third);
    const double most = std::max({glm::length(start), glm::length(middle), glm::length(end)});
    return most / (slowest * slowest * slowest * cubic->length);
}

}  // namespace

PieceSegments::PieceSegments(const PathData& data, std::size_t piece)
    : whole_{piece, 0.0, data.piece_length(piece), 0.0}, count_(0) {
    if (!(whole_.to > 0.0)) return;
    whole_.curvature = curvature_bound(data.pieces[piece], whole_.to);
    ENGINE_PATHS_ASSERT(!(whole_.curvature < 0.0), "a bound on curvature is not negative");
    count_ = 1 + static_cast<int>(std::min(63.0, whole_.curvature * whole_.to / max_segment_turn));
}

std::vector<Segment> all_segments(const PathData& data) {
    std::vector<Segment> segments;
    segments.reserve(data.pieces.size());
    for_each_segment(data, [&](const Segment& segment) { segments.push_back(segment); });
    return segments;
}

Sample sample_arriving(const PathData& data, double distance) {
    std::size_t piece = data.piece_at(distance);
    while (piece > 0 && data.starts[piece] >= distance) --piece;
    return evaluate(data.pieces[piece], distance - data.starts[piece]);
}

std::vector<double> smooth_run_ends(const PathData& data) {
    std::vector<double> ends{0.0};
    for (const double corner : data.corners) {
        if (corner > ends.back() && corner < data.length()) ends.push_back(corner);
    }
    ends.push_back(data.length());
    return ends;
}

double position_noise(const Path& path) {
    return 1e-15 * (largest_component(path.sample(0.0).position) + path.length());
}

double touching_gap(const Path& path) {
    return 1e-9 * path.length() + 2.0 * position_noise(path);
}

}  // namespace engine_paths::detail
