// Four numbers as a piecewise quintic of a 32-bit tick. A Track is a few such tables, and
// shaders/track.glsl reads the same layout.
#pragma once

#include <array>
#include <cstdint>
#include <glm/ext/vector_double4.hpp>
#include <glm/ext/vector_float4.hpp>
#include <span>
#include <vector>

namespace engine_paths::detail {

using glm::dvec4;
using glm::vec4;

/// A place in a table's whole range, in fixed point: as fine at the end as at the start.
using Tick = std::uint32_t;
inline constexpr std::uint64_t tick_count = std::uint64_t{1} << 32U;

inline constexpr int piece_degree = 5;

/// Two cache lines, or eight texels. The value is base + the sum of coefficients[k] * u^k, for u
/// in [-1, 1]. The base keeps the polynomial small, so floats lose nothing far from the origin.
struct alignas(64) TablePiece {
    std::array<vec4, piece_degree + 1> coefficients;
    vec4 base;
    Tick centre;
    float u_per_tick;
    Tick start;
    std::uint32_t unused;

    /// Covers the ticks [from, to).
    void place(std::uint64_t from, std::uint64_t to);
    float u_at(Tick tick) const {
        return static_cast<float>(static_cast<std::int32_t>(tick - centre)) * u_per_tick;
    }
};
static_assert(sizeof(TablePiece) == 128);

/// A run of ticks. It meets one or two pieces, or else is cut into 16 further cells.
struct TableCell {
    static constexpr std::uint32_t branch_flag = 0x80000000U;
    static constexpr std::uint32_t branch_bits = 4;

    /// The first piece; or `branch_flag` + the first of the further cells.
    std::uint32_t target;
    /// Later ticks belong to the next piece.
    Tick last_tick;
};

/// A value with its derivatives by tick.
struct TableValue {
    dvec4 value;
    dvec4 slope;
    dvec4 bend;
};

/// In doubles, at any place on the piece or its ends.
TableValue evaluate(const TablePiece& piece, double ticks);

/// Cheap to copy into registers, for the kernels.
struct TableView {
    const TablePiece* pieces;
    const TableCell* cells;
    std::uint32_t root_shift;

    /// One step nearly always, and never more than eight, however uneven the pieces.
    const TablePiece& piece_at(Tick tick) const {
        const TableCell* cell = cells + (tick >> root_shift);
        if (cell->target >= TableCell::branch_flag) [[unlikely]] {
            cell = leaf_at(cell, tick);
        }
        return pieces[cell->target + (tick > cell->last_tick ? 1U : 0U)];
    }

private:
    const TableCell* leaf_at(const TableCell* cell, Tick tick) const {
        std::uint32_t shift = root_shift;
        do {
            shift = shift > TableCell::branch_bits ? shift - TableCell::branch_bits : 0;
            cell = cells + (cell->target - TableCell::branch_flag) + ((tick >> shift) & 15U);
        } while (cell->target >= TableCell::branch_flag);
        return cell;
    }
};

class Table {
public:
    /// The pieces must be placed end to end over all ticks.
    explicit Table(std::vector<TablePiece> pieces);

    std::span<const TablePiece> pieces() const { return pieces_; }
    std::span<const TableCell> cells() const { return cells_; }
    TableView view() const { return {pieces_.data(), cells_.data(), root_shift_}; }

    /// In doubles, and between ticks too: `ticks` is in [0, tick_count].
    TableValue evaluate(double ticks) const;
    /// As evaluate(ticks).value.x, but quicker.
    double first_number(double ticks) const;

private:
    const TablePiece& piece_near(double ticks) const;
    void fill_cell(std::size_t cell, std::uint64_t from, std::uint32_t shift, std::uint32_t& piece);

    std::vector<TablePiece> pieces_;
    std::vector<TableCell> cells_;
    std::uint32_t root_shift_ = 0;
};

// Baking and loading both insist on these, so the kernels need no guard against NaN.

/// Every number is finite, and far from overflow.
bool has_safe_values(const TablePiece& piece);
/// Also, what is normalised stays well clear of zero over the whole piece.
bool has_safe_direction(const TablePiece& piece);
bool has_safe_quaternion(const TablePiece& piece);

}  // namespace engine_paths::detail
