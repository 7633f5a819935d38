// QGC WPL 110: index, current, frame, command, four parameters, latitude, longitude, altitude and
// autocontinue on each line. Row 0 is the home position.
#include <algorithm>
#include <cmath>
#include <set>

#include "io/mission/mavlink.hpp"
#include "io/mission/preview.hpp"
#include "io/numbers.hpp"
#include "io/read/formats.hpp"
#include "io/read/rows.hpp"

namespace engine_paths::io::detail {
namespace {

Result<MissionItem> read_item(const Row& row) {
    if (row.cells.size() != 12) {
        return line_error(row.line, "a mission item has 12 values, but this has " +
                                        std::to_string(row.cells.size()));
    }
    std::array<double, 12> values{};
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto value = parse_number(row.cells[i]);
        const bool whole = i < 4 || i == 11;
        const bool good = whole ? value && std::abs(*value) <= 1e9 && *value == std::round(*value)
                                : value || lower_case(row.cells[i]).ends_with("nan");
        if (!good) {
            return line_error(row.line, "value " + std::to_string(i + 1) + " is " +
                                            in_quotes(row.cells[i]) + "; it must be a " +
                                            (whole ? "whole number" : "number"));
        }
        values[i] = value.value_or(mavlink::unset);
    }
    MissionItem item{.id = static_cast<int>(values[0]),
                     .command = static_cast<int>(values[3]),
                     .frame = static_cast<int>(values[2]),
                     .auto_continue = values[11] != 0.0,
                     .current = values[1] != 0.0};
    std::copy_n(values.begin() + 4, item.params.size(), item.params.begin());
    return item;
}

// Rows that were pasted in by hand often repeat an index. Only a jump would mind.
std::optional<Error> mend_indices(std::vector<MissionItem>& items,
                                  const std::vector<std::size_t>& lines, Warnings& warnings) {
    std::set<int> seen;
    std::size_t repeat = 0;
    while (repeat < items.size() && seen.insert(items[repeat].id).second) ++repeat;
    if (repeat == items.size()) return std::nullopt;
    const std::string text = "the index " + std::to_string(items[repeat].id) + " is used twice";
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (items[i].command == mavlink::do_jump) {
            return line_error(lines[repeat], text + ", so jumps are ambiguous; number the rows");
        }
        items[i].id = static_cast<int>(i) + 1;
    }
    warnings.push_back(line_error(lines[repeat], text + "; the rows are numbered again").message);
    return std::nullopt;
}

}  // namespace

Result<Loaded> read_wpl(std::string_view text, const ReadOptions& options, Warnings warnings) {
    Rows rows(text, white_space);
    Row row;
    while (rows.next(row) && row.comment) continue;
    if (row.cell(2) != "110") {
        return line_error(row.line, "only QGC WPL 110 is read, not " + in_quotes(row.text) +
                                        "; save the mission as version 110 or as a .plan");
    }
    Mission mission;
    std::vector<std::size_t> lines;
    while (rows.next(row)) {
        if (row.comment) continue;
        const auto item = read_item(row);
        if (!item) return item.error();
        if (item->id == 0 && !mission.home && mission.items.empty()) {
            mission.home = *item;
            continue;
        }
        // The file does not name its vehicle, but only one kind has these commands.
        if (mavlink::among(item->command,
                           {mavlink::vtol_takeoff, mavlink::vtol_land, mavlink::vtol_transition})) {
            mission.vehicle = MissionVehicle::vtol;
        }
        mission.items.push_back(*item);
        lines.push_back(row.line);
        if (lines.size() > mavlink::max_items) return mavlink::too_many_items();
    }
    if (auto fault = mend_indices(mission.items, lines, warnings)) return *fault;
    return mission_document(std::move(mission), lines, options, std::move(warnings));
}

}  // namespace engine_paths::io::detail
