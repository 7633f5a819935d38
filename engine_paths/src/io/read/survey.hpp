// A first pass over a table's data, for what no single row can tell.
#pragma once

#include <cstddef>
#include <vector>

#include "io/read/columns.hpp"
#include "io/read/header.hpp"

namespace engine_paths::io::detail {

inline constexpr std::size_t max_cells = 40'000'000;

struct Survey {
    std::size_t rows = 0;
    /// `detect` if the numbers do not settle it.
    DecimalMark decimal = DecimalMark::detect;
};

/// Whether a row is a point: not a comment, a spreadsheet's total or the header again.
bool is_data(const Row& row, const Header& header);
/// Empty, or one of the ways to write "no value".
bool is_blank(std::string_view cell);

/// Checks the limits and the width of each row. Skips the columns that are empty or hold text, and
/// gives the channels different names.
Result<Survey> survey_table(const Header& header, Columns& columns, Warnings& warnings);

}  // namespace engine_paths::io::detail
