// QGC WPL 110: index, current, frame, command, four parameters, latitude, longitude, altitude and
// autocontinue on each line. Row 0 is the home position.
#include <cmath>
#include <limits>

#include "io/numbers.hpp"
#include "io/read/formats.hpp"
#include "io/read/mission.hpp"
#include "io/read/rows.hpp"

namespace engine_paths::io::detail {
namespace {

Result<MissionItem> read_item(const Row& row) {
    if (row.cells.size() != 12) {
        return line_error(row.line, "a mission item has 12 values, but this has " +
                                        std::to_string(row.cells.size()));
    }
    std::array<double, 11> values{};
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto value = parse_number(row.cells[i]);
        const bool unset = i >= 4 && lower_case(row.cells[i]).ends_with("nan");
        if (!unset && (!value || (i < 4 && std::abs(*value) > 1e9))) {
            return line_error(row.line, "value " + std::to_string(i + 1) + " is " +
                                            in_quotes(row.cells[i]) + "; it must be a number");
        }
        values[i] = value.value_or(std::numeric_limits<double>::quiet_NaN());
    }
    MissionItem item{.id = values[0],
                     .command = static_cast<int>(values[3]),
                     .frame = static_cast<int>(values[2]),
                     .where = "line " + std::to_string(row.line),
                     .line = row.line};
    std::copy(values.begin() + 4, values.end(), item.params.begin());
    return item;
}

}  // namespace

Result<Points> read_wpl(std::string_view text, const ReadOptions& options, Warnings& warnings) {
    Rows rows(text, white_space);
    Row row;
    while (rows.next(row) && row.comment) continue;
    if (row.cell(2) != "110") {
        return line_error(row.line, "only QGC WPL 110 is read, not " + in_quotes(row.text) +
                                        "; save the mission as version 110 or as a .plan");
    }
    std::vector<MissionItem> items;
    std::optional<GeoOrigin> home;
    while (rows.next(row)) {
        if (row.comment) continue;
        auto item = read_item(row);
        if (!item) return item.error();
        if (item->id == 0.0 && !home && items.empty()) {
            const auto& params = item->params;
            home = GeoOrigin{params[4], params[5], std::isnan(params[6]) ? 0.0 : params[6]};
        } else {
            items.push_back(std::move(*item));
        }
        if (items.size() > mavlink::max_items) return too_many_items();
    }
    return fly_mission({std::move(items), home}, options, warnings);
}

}  // namespace engine_paths::io::detail
