// The two kinds of function that tables are baked from.
#pragma once

#include <functional>

#include "engine_paths/path.hpp"
#include "numerics/vector.hpp"
#include "track/bake/tabulate.hpp"

namespace engine_paths::detail {

/// A path's position. Pieces match it and its tangent at both ends and in the middle, so they
/// join without a kink, and their derivative is a good tangent.
class ShapeSource final : public TableSource {
public:
    ShapeSource(const Path& path, const dvec3& origin, double tolerance, double angle_tolerance)
        : path_(path), origin_(origin), tolerance_(tolerance), angle_tolerance_(angle_tolerance) {}

    Quintic interpolate(double from, double to) override;
    Quintic stub(double from, double to) override;
    Miss miss(const Quintic& quintic, std::span<const double> places) override;
    bool is_safe(const TablePiece& piece) const override { return has_safe_direction(piece); }

private:
    const Path& path_;
    dvec3 origin_;
    double tolerance_;
    double angle_tolerance_;
    std::array<Sample, max_batch> samples_;
};

using Function = std::function<dvec4(double)>;
/// Gives a value for each of at most `max_batch` places.
using BatchFunction = std::function<void(std::span<const double> places, dvec4* values)>;

/// Four numbers, each with its own tolerance. Pieces match them at Chebyshev-Lobatto points.
class ValueSource final : public TableSource {
public:
    ValueSource(Function function, const dvec4& tolerance)
        : function_(std::move(function)), per_tolerance_(1.0 / tolerance) {}

    Quintic interpolate(double from, double to) override;
    Quintic stub(double from, double to) override;
    Miss miss(const Quintic& quintic, std::span<const double> places) override;
    bool is_safe(const TablePiece& piece) const override { return has_safe_values(piece); }

private:
    Function function_;
    dvec4 per_tolerance_;
};

/// As ValueSource, for a unit quaternion (x, y, z, w) of either sign.
class OrientationSource final : public TableSource {
public:
    OrientationSource(BatchFunction function, double angle_tolerance)
        : function_(std::move(function)), angle_tolerance_(angle_tolerance) {}

    Quintic interpolate(double from, double to) override;
    Quintic stub(double from, double to) override;
    Miss miss(const Quintic& quintic, std::span<const double> places) override;
    bool is_safe(const TablePiece& piece) const override { return has_safe_quaternion(piece); }

private:
    /// Of the two signs, the one that carries on from the last piece.
    dvec4 continued(double from, const dvec4& q);

    BatchFunction function_;
    double angle_tolerance_;
    // When a try starts somewhere new, the try before it was kept.
    double tried_from_ = 0.0;
    dvec4 tried_end_{0.0};
    dvec4 kept_end_{0.0};
};

}  // namespace engine_paths::detail
