#include "fit/spline/spline.hpp"

#include <numeric>
#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// Legs that turn sharply take a few pieces each. This much room saves growing the arrays for
/// them on most paths, and affects nothing else.
std::size_t spare_pieces(std::size_t legs) {
    return legs / 16 + 24;
}

}  // namespace

Sample SplineView::sample(std::size_t leg, double fraction) const {
    ENGINE_PATHS_ASSERT(leg < leg_count() && first_piece(leg) < first_piece(leg + 1),
                        "the leg has a curve");
    const double distance = start(leg) + fraction * length(leg);
    const double* const starts = data_->starts.data();
    const std::size_t index =
        std::upper_bound(starts + first_piece(leg) + 1, starts + first_piece(leg + 1), distance) -
        starts - 1;
    return evaluate(data_->pieces[index], distance - starts[index]);
}

double SplineView::max_curvature(std::size_t leg) const {
    double most = 0.0;
    for (std::size_t i = first_piece(leg); i < first_piece(leg + 1); ++i) {
        most = std::max(most, piece_max_curvature(data_->pieces[i], data_->piece_length(i)));
    }
    return most;
}

Spline::Spline(std::size_t expected_legs, std::size_t pieces_per_leg)
    : builder(expected_legs * pieces_per_leg + spare_pieces(expected_legs)) {
    legs.first_piece.reserve(expected_legs);
}

void Spline::note_added(std::size_t count, Reason reason) {
    ENGINE_PATHS_ASSERT(leg_count() > 0, "a leg is begun before it is described");
    legs.added.push_back({leg_count() - 1, count, reason});
}

void Spline::add_straight(const FitRequest& request, std::size_t leg) {
    const dvec3 chord = request.chord(leg);
    const dvec3 tangent = glm::normalize(chord);
    begin_leg();
    builder.add(PlanarSpiral{{request.knots.positions[leg], tangent, request.left_of(tangent)}},
                glm::length(chord));
}

void Spline::copy_legs(const SplineView& source, std::size_t first, std::size_t count) {
    ENGINE_PATHS_ASSERT(first <= source.leg_count() && count <= source.leg_count() - first,
                        "the legs to copy exist");
    const std::size_t known = leg_count();
    for (const AddedKnots& added : between_knots(source.legs().added, first, first + count)) {
        legs.added.push_back({added.knot - first + known, added.count, added.reason});
    }
    const auto shift =
        static_cast<std::uint32_t>(builder.piece_count() - source.first_piece(first));
    legs.first_piece.resize(known + count);
    for (std::size_t i = 0; i < count; ++i) {
        legs.first_piece[known + i] = source.legs().first_piece[first + i] + shift;
    }
    builder.add_pieces(source.data(), source.first_piece(first), source.first_piece(first + count));
}

Spline from_seam(Spline spline, std::size_t first_leg) {
    if (first_leg == 0) return spline;
    const std::size_t before_seam = spline.leg_count() - first_leg;
    Spline result(spline.builder.piece_count());
    result.copy_legs(spline.view(), before_seam, first_leg);
    result.copy_legs(spline.view(), 0, before_seam);
    return result;
}

Spline patched(const SplineView& base, const SplineView& patches,
               std::span<const std::size_t> targets) {
    ENGINE_PATHS_ASSERT(targets.size() == patches.leg_count(), "each patch has one target");
    std::vector<std::size_t> order(targets.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::sort(order.begin(), order.end(),
              [targets](std::size_t a, std::size_t b) { return targets[a] < targets[b]; });
    Spline result(base.data().pieces.size() + patches.data().pieces.size());
    for (const std::size_t patch : order) {
        ENGINE_PATHS_ASSERT(targets[patch] >= result.leg_count(), "no leg is patched twice");
        result.copy_legs(base, result.leg_count(), targets[patch] - result.leg_count());
        result.copy_legs(patches, patch, 1);
    }
    result.copy_legs(base, result.leg_count(), base.leg_count() - result.leg_count());
    return result;
}

}  // namespace engine_paths::detail
