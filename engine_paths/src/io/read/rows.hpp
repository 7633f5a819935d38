// Delimited text to rows of cells.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace engine_paths::io::detail {

inline constexpr std::size_t max_columns = 1000;
/// As a delimiter: any run of spaces and tabs.
inline constexpr char white_space = ' ';

struct Row {
    /// Where the row starts, from 1.
    std::size_t line = 0;
    /// Trimmed, and without their enclosing quotes or the empty ones at the end of the row.
    /// Splitting stops after max_columns + 1.
    std::vector<std::string_view> cells;
    /// The row's first line, without a comment's marker.
    std::string_view text;
    bool comment = false;
    /// A quote opens and never properly closes.
    bool broken_quote = false;

    /// Empty past the end of the row.
    std::string_view cell(std::size_t column) const {
        return column < cells.size() ? cells[column] : std::string_view();
    }
    /// How many cells hold a number.
    std::size_t numbers() const;
};

/// A cursor over the rows that are not empty. Copy it to read them twice.
class Rows {
public:
    Rows(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

    /// False at the end of the text.
    bool next(Row& row);
    char delimiter() const { return delimiter_; }
    std::string_view rest() const { return rest_; }

private:
    std::string_view rest_;
    char delimiter_;
    std::size_t line_ = 1;
};

/// The one of tab, semicolon, bar, comma and white space that best splits the text into numbers.
char detect_delimiter(std::string_view text);

}  // namespace engine_paths::io::detail
