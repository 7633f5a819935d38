#include "io/read/rows.hpp"

#include <algorithm>
#include <tuple>

#include "io/numbers.hpp"
#include "io/text.hpp"

namespace engine_paths::io::detail {
namespace {

constexpr auto npos = std::string_view::npos;

// The length of the marker that makes a line a comment, or 0.
std::size_t comment_marker(std::string_view line) {
    if (line.starts_with("//")) return 2;
    if (line.starts_with('%')) return 1;
    if (!line.starts_with('#')) return 0;
    // A spreadsheet's failed formula is a bad cell, and must not hide its row.
    for (const char* failure : {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NAME?"}) {
        if (line.starts_with(failure)) return 0;
    }
    return std::min(line.find_first_not_of('#'), line.size());
}

class CellSplitter {
public:
    CellSplitter(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

    // Fills the row's cells, and returns the length of text that they took.
    std::size_t split(Row& row) {
        do {
            skip_padding();
            if (at_remark(row)) break;
            row.cells.push_back(trim(peek() == '"' ? take_quoted(row) : take_bare()));
        } while (peek() != '\n' && row.cells.size() <= max_columns && ++at_ < text_.size());
        return std::min(text_.find('\n', at_), text_.size());
    }

private:
    char peek() const { return at_ < text_.size() ? text_[at_] : '\n'; }
    bool ends_cell(char c) const {
        return c == delimiter_ || c == '\n' || (delimiter_ == white_space && c == '\t');
    }
    void skip_padding() {
        while (peek() == ' ' || (peek() == '\t' && delimiter_ != '\t')) ++at_;
    }
    bool at_remark(const Row& row) const {
        return !row.cells.empty() && text_.substr(at_).starts_with("# ") && !row.comment;
    }

    std::string_view take_bare() {
        const std::size_t start = at_;
        while (!ends_cell(peek())) ++at_;
        const std::string_view cell = text_.substr(start, at_ - start);
        // A remark may follow the row's last number.
        const std::size_t remark = cell.find(" #");
        if (remark == npos || !read_number(trim(cell.substr(0, remark))).any()) return cell;
        while (peek() != '\n') ++at_;
        return cell.substr(0, remark);
    }

    std::string_view take_quoted(Row& row) {
        const std::size_t open = at_;
        std::size_t close = text_.find('"', open + 1);
        while (close != npos && text_.substr(close).starts_with("\"\"")) {
            close = text_.find('"', close + 2);
        }
        if (close != npos) {
            at_ = close + 1;
            if (delimiter_ != white_space) skip_padding();
            if (ends_cell(peek())) return text_.substr(open + 1, close - open - 1);
        }
        row.broken_quote = true;
        at_ = open;
        return take_bare();
    }

    std::string_view text_;
    char delimiter_;
    std::size_t at_ = 0;
};

}  // namespace

std::size_t Row::numbers() const {
    return static_cast<std::size_t>(std::count_if(
        cells.begin(), cells.end(), [](std::string_view cell) { return read_number(cell).any(); }));
}

bool Rows::next(Row& row) {
    while (!rest_.empty()) {
        row.line = line_;
        row.cells.clear();
        row.broken_quote = false;
        const std::string_view line = rest_.substr(0, rest_.find('\n'));
        const std::size_t marker = comment_marker(trim(line));
        row.comment = marker > 0;
        row.text = trim(line).substr(marker);
        std::size_t taken = line.size();
        if (row.comment) {
            CellSplitter(row.text, delimiter_).split(row);
        } else {
            taken = CellSplitter(rest_, delimiter_).split(row);
        }
        line_ += taken == line.size() ? 1 : line_at(rest_, taken);
        rest_.remove_prefix(std::min(taken + 1, rest_.size()));
        if (row.cells.size() > max_columns) return true;
        while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
        if (!row.cells.empty()) return true;
    }
    return false;
}

char detect_delimiter(std::string_view text) {
    constexpr int sampled_rows = 200;
    text = text.substr(0, 1 << 20);
    char best = ',';
    // Most rows of numbers, then fewest cells of other text, then fewest changes of width.
    std::tuple<int, long, int> best_score{0, 0, 0};
    for (const char delimiter : {'\t', ';', '|', ',', white_space}) {
        std::tuple<int, long, int> score{0, 0, 0};
        auto& [numeric_rows, other_cells, width_changes] = score;
        Rows rows(text, delimiter);
        std::size_t width = 0;
        Row row;
        while (rows.next(row) && numeric_rows < sampled_rows) {
            const std::size_t numbers = row.comment ? 0 : row.numbers();
            if (numbers < 2) continue;
            const auto filled = std::count_if(row.cells.begin(), row.cells.end(),
                                              [](std::string_view cell) { return !cell.empty(); });
            ++numeric_rows;
            other_cells -= static_cast<long>(filled) - static_cast<long>(numbers);
            width_changes -= row.cells.size() != width ? 1 : 0;
            width = row.cells.size();
        }
        if (score > best_score) {
            best = delimiter;
            best_score = score;
        }
    }
    return best;
}

}  // namespace engine_paths::io::detail
