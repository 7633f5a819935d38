// Covers a function with as few pieces as keep to a tolerance.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "path/sampling.hpp"
#include "track/table.hpp"

namespace engine_paths::detail {

/// A polynomial in v, which runs from -1 to 1 as x runs over [from, to].
struct Quintic {
    std::array<dvec4, piece_degree + 1> terms{};
    double from = 0.0;
    double to = 0.0;

    double v_at(double x) const { return (2.0 * x - from - to) * (1.0 / (to - from)); }
    dvec4 value(double v) const {
        dvec4 sum = terms[piece_degree];
        for (int power = piece_degree - 1; power >= 0; --power) sum = sum * v + terms[power];
        return sum;
    }
    /// Bounds what storing and evaluating it in floats adds to each component.
    dvec4 float_error() const;
};

/// Errors, as fractions of what is allowed.
struct Miss {
    double value = 0.0;
    double direction = 0.0;
};

/// What a table is baked from.
class TableSource {
public:
    virtual Quintic interpolate(double from, double to) = 0;
    /// For a stretch too short to cut further: what follows from the source at `from` alone.
    virtual Quintic stub(double from, double to) = 0;
    /// The worst miss at `places`, of which there are at most `max_batch`. NaN counts as huge.
    virtual Miss miss(const Quintic& quintic, std::span<const double> places) = 0;
    virtual bool is_safe(const TablePiece& piece) const = 0;

protected:
    ~TableSource() = default;
};

/// What a source is like between two knots, which sets how closely pieces are checked.
enum class Smoothness {
    quintic,  ///< A polynomial of degree 5 at most.
    smooth,
    kinked,
};

struct TableDomain {
    /// The table's ticks cover x in [0, extent].
    double extent;
    /// Increasing, within the extent: where the source may jump or change its law.
    std::span<const double> knots;
    Smoothness smoothness;
    /// Stretches as short as this are taken as they are: too fine for ticks, or for doubles.
    double shortest = 0.0;
};

struct BakedTable {
    Table table;
    Miss worst;
};

/// Nothing if it would take more than `max_pieces`.
std::optional<BakedTable> tabulate(TableSource& source, const TableDomain& domain,
                                   std::size_t max_pieces);

}  // namespace engine_paths::detail
