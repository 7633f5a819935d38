#include "track/table.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <glm/geometric.hpp>
#include <limits>
#include <utility>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// With this many root cells for each piece, few of them branch.
constexpr std::size_t cells_per_piece = 3;

/// True if the sum of terms[k] * u^k keeps a tenth of terms[0], along it, for all |u| <= 1.
bool stays_clear_of_zero(std::span<const dvec4> terms) {
    const double size2 = glm::dot(terms[0], terms[0]);
    double against = 0.0;
    for (const dvec4& term : terms.subspan(1)) {
        if (!(glm::dot(term, term) <= 100.0 * size2)) return false;
        against += std::abs(glm::dot(term, terms[0]));
    }
    return size2 >= 1e-34 && size2 <= 1e32 && against <= 0.9 * size2;
}

}  // namespace

void TablePiece::place(std::uint64_t from, std::uint64_t to) {
    ENGINE_PATHS_ASSERT(from < to && to <= tick_count, "a piece covers at least one tick");
    start = static_cast<Tick>(from);
    centre = static_cast<Tick>((from + to) / 2);
    u_per_tick = static_cast<float>(2.0 / static_cast<double>(to - from));
    unused = 0;
}

Table::Table(std::vector<TablePiece> pieces) : pieces_(std::move(pieces)) {
    ENGINE_PATHS_ASSERT(!pieces_.empty() && pieces_[0].start == 0, "pieces start at tick 0");
    // At least 16, so that seven branches reach a single tick.
    const std::size_t roots =
        std::bit_ceil(std::max<std::size_t>(16, cells_per_piece * pieces_.size()));
    root_shift_ = 32 - static_cast<std::uint32_t>(std::countr_zero(roots));
    cells_.resize(roots);
    std::uint32_t piece = 0;
    for (std::size_t cell = 0; cell < roots; ++cell) {
        fill_cell(cell, std::uint64_t{cell} << root_shift_, root_shift_, piece);
    }
    pieces_.shrink_to_fit();
    cells_.shrink_to_fit();
}

// Cells are filled in order of their ticks, so `piece` only moves forwards.
void Table::fill_cell(std::size_t cell, std::uint64_t from, std::uint32_t shift,
                      std::uint32_t& piece) {
    const auto start_of = [&](std::size_t index) {
        return index < pieces_.size() ? std::uint64_t{pieces_[index].start} : tick_count;
    };
    while (start_of(piece + 1) <= from) ++piece;
    if (start_of(piece + 2) >= from + (std::uint64_t{1} << shift)) {
        cells_[cell] = {piece, static_cast<Tick>(start_of(piece + 1) - 1)};
        return;
    }
    const std::size_t first = cells_.size();
    cells_.resize(first + (std::size_t{1} << TableCell::branch_bits));
    cells_[cell] = {TableCell::branch_flag + static_cast<std::uint32_t>(first), 0};
    const std::uint32_t bits = std::min(shift, TableCell::branch_bits);
    for (std::uint64_t part = 0; part < (1U << bits); ++part) {
        const std::uint64_t part_from = from + (part << (shift - bits));
        fill_cell(first + ((part_from >> (shift - bits)) & 15U), part_from, shift - bits, piece);
    }
}

const TablePiece& Table::piece_near(double ticks) const {
    ENGINE_PATHS_ASSERT(ticks >= 0.0 && ticks <= 0x1p32, "a table is read within its range");
    const double nearest = std::min(ticks + 0.5, double{std::numeric_limits<Tick>::max()});
    return view().piece_at(static_cast<Tick>(nearest));
}

double Table::first_number(double ticks) const {
    const TablePiece& piece = piece_near(ticks);
    const double u = (ticks - piece.centre) * piece.u_per_tick;
    double value = piece.coefficients[piece_degree].x;
    for (int power = piece_degree - 1; power >= 0; --power) {
        value = value * u + piece.coefficients[power].x;
    }
    return piece.base.x + value;
}

TableValue Table::evaluate(double ticks) const {
    return detail::evaluate(piece_near(ticks), ticks);
}

TableValue evaluate(const TablePiece& piece, double ticks) {
    const double scale = piece.u_per_tick;
    const double u = (ticks - piece.centre) * scale;
    dvec4 value(0.0);
    dvec4 slope(0.0);
    dvec4 half_bend(0.0);
    for (int power = piece_degree; power >= 0; --power) {
        half_bend = half_bend * u + slope;
        slope = slope * u + value;
        value = value * u + dvec4(piece.coefficients[power]);
    }
    return {dvec4(piece.base) + value, slope * scale, half_bend * (2.0 * scale * scale)};
}

bool has_safe_values(const TablePiece& piece) {
    const auto is_safe = [](const vec4& v) {
        return std::abs(v.x) + std::abs(v.y) + std::abs(v.z) + std::abs(v.w) <= 1e34F;
    };
    return is_safe(piece.base) &&
           std::all_of(piece.coefficients.begin(), piece.coefficients.end(), is_safe);
}

bool has_safe_direction(const TablePiece& piece) {
    std::array<dvec4, piece_degree> slope;
    for (int power = 1; power <= piece_degree; ++power) {
        // The kernels count the fourth number in the length.
        if (piece.coefficients[power].w != 0.0F) return false;
        slope[power - 1] = dvec4(piece.coefficients[power]) * static_cast<double>(power);
    }
    return has_safe_values(piece) && stays_clear_of_zero(slope);
}

bool has_safe_quaternion(const TablePiece& piece) {
    // The constant term is only the base's rounding error, so it counts against it like the rest.
    std::array<dvec4, piece_degree + 2> terms{dvec4(piece.base)};
    std::copy(piece.coefficients.begin(), piece.coefficients.end(), terms.begin() + 1);
    return stays_clear_of_zero(terms);
}

}  // namespace engine_paths::detail
