// Where a table's data starts, and what its columns are called.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine_paths/io/read.hpp"
#include "io/read/rows.hpp"
#include "io/text.hpp"

namespace engine_paths::io::detail {

struct Header {
    /// One for each column. Empty strings if only ReadOptions::columns can name them.
    std::vector<std::string> headings;
    /// Stands at the first row of data.
    Rows data;
    /// The table is a TUM trajectory.
    bool poses = false;
};

/// Looks past titles and comments, and takes in a row of units.
Result<Header> find_header(std::string_view text, const ReadOptions& options, Warnings& warnings);

Error too_many_columns();

}  // namespace engine_paths::io::detail
