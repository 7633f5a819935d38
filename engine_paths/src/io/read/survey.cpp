#include "io/read/survey.hpp"

#include <algorithm>
#include <set>

#include "io/heading.hpp"
#include "io/numbers.hpp"
#include "io/read/points.hpp"

namespace engine_paths::io::detail {
namespace {

struct Tally {
    std::size_t numbers = 0;
    std::size_t texts = 0;
    /// Numbers that can be read only with a decimal point, and only with a decimal comma.
    std::size_t points = 0;
    std::size_t commas = 0;

    void add(std::string_view cell) {
        const Readings readings = read_number(cell);
        if (!readings.any()) {
            texts += is_blank(cell) ? 0 : 1;
            return;
        }
        ++numbers;
        points += readings.with_comma ? 0 : 1;
        commas += readings.with_point ? 0 : 1;
    }
};

// By lines alone, so that a huge table is refused before any of it is parsed.
std::optional<Error> check_size(std::string_view text, std::size_t width) {
    std::size_t rows = 0;
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        const std::size_t digit = line.find_first_of("#0123456789");
        if (digit != std::string_view::npos && line[digit] != '#') ++rows;
        if (rows > max_waypoints) return too_many_points();
        if (rows * width > max_cells) {
            return limit_error(max_cells, "cells in a table", "remove rows or columns");
        }
    }
    return std::nullopt;
}

std::optional<Error> check_row(const Row& row, const Header& header) {
    const std::size_t width = header.headings.size();
    const char delimiter = header.data.delimiter();
    if (row.broken_quote) return line_error(row.line, "a quote is opened but not closed");
    // With spaces between cells, nothing shows which of them a short row leaves out.
    const bool fits = delimiter == white_space ? row.cells.size() == width || header.poses
                                               : row.cells.size() <= width;
    if (fits) return std::nullopt;
    std::string text = "found " + counted(row.cells.size(), "value") + " where the table has " +
                       counted(width, "column");
    if (delimiter == ',') {
        text += "; if numbers have decimal commas, put semicolons between the columns";
    }
    return line_error(row.line, text);
}

void settle_channels(Columns& columns, const std::vector<Tally>& tallies, Warnings& warnings) {
    std::vector<std::string> skipped;
    std::set<std::string> names;
    for (std::size_t i = 0; i < tallies.size(); ++i) {
        Column& column = columns.all[i];
        const Tally& tally = tallies[i];
        const bool empty = tally.numbers + tally.texts == 0;
        if (empty && (column.role == Role::z || column.role == Role::channel)) {
            column.role = Role::skip;
        }
        if (column.role != Role::channel) continue;
        if (tally.texts > tally.numbers || column.name.empty()) {
            column.role = Role::skip;
            skipped.push_back(column.name.empty() ? "number " + std::to_string(i + 1)
                                                  : in_quotes(column.name));
            continue;
        }
        if (tally.texts > 0) {
            warnings.push_back("the channel " + in_quotes(column.name) + " leaves out " +
                               counted(tally.texts, "cell") + " of text");
        }
        while (!names.insert(column.name).second) column.name += "_" + std::to_string(i + 1);
    }
    if (!skipped.empty()) {
        warnings.push_back("left out the columns that hold text or have no name: " +
                           listed(skipped));
    }
}

DecimalMark decimal_mark(const Columns& columns, const std::vector<Tally>& tallies) {
    bool points = false;
    bool commas = false;
    for (std::size_t i = 0; i < tallies.size(); ++i) {
        if (columns.all[i].role == Role::skip) continue;
        points = points || tallies[i].points > 0;
        commas = commas || tallies[i].commas > 0;
    }
    if (points == commas) return DecimalMark::detect;
    return points ? DecimalMark::point : DecimalMark::comma;
}

}  // namespace

bool is_blank(std::string_view cell) {
    return cell.empty() ||
           (cell.size() <= 4 && is_one_of(lower_case(cell), "- -- nan -nan na n/a #n/a null none"));
}

bool is_data(const Row& row, const Header& header) {
    if (row.comment) return false;
    const std::string_view label = row.cell(0);
    const bool word = label.size() <= 8 && label.find_first_of("0123456789") == label.npos;
    if (word && is_one_of(lower_case(label), "total totals total: subtotal sum mean average"))
        return false;
    return row.cell(0) != header.headings[0] ||
           headings_of(row, header.data.delimiter()) != header.headings;
}

Result<Survey> survey_table(const Header& header, Columns& columns, Warnings& warnings) {
    if (auto fault = check_size(header.data.rest(), columns.all.size())) return *fault;
    Survey survey;
    std::vector<Tally> tallies(columns.all.size());
    std::vector<std::string> hidden;
    Rows rows = header.data;
    for (Row row; rows.next(row);) {
        if (!is_data(row, header)) {
            const bool like_point = row.cells.size() == tallies.size() && row.numbers() >= 2;
            if (like_point || !row.comment) hidden.push_back(std::to_string(row.line));
            continue;
        }
        if (auto fault = check_row(row, header)) return *fault;
        if (++survey.rows > max_waypoints) return too_many_points();
        for (std::size_t i = 0; i < tallies.size(); ++i) tallies[i].add(row.cell(i));
    }
    if (!hidden.empty()) {
        warnings.push_back("skipped totals, repeated headers or points commented out, on line " +
                           listed(hidden));
    }
    settle_channels(columns, tallies, warnings);
    survey.decimal = decimal_mark(columns, tallies);
    return survey;
}

}  // namespace engine_paths::io::detail
