// QGroundControl's .plan: simple items, and the items that surveys and corridor scans store.
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "io/read/json.hpp"
#include "io/read/mission.hpp"

namespace engine_paths::io::detail {
namespace {

constexpr double unset = std::numeric_limits<double>::quiet_NaN();

std::optional<Error> add_simple(const Json& json, const std::string& where,
                                std::vector<MissionItem>& items) {
    const double command = number_of(member(json, "command")).value_or(unset);
    const double frame = number_of(member(json, "frame")).value_or(unset);
    // Early plans keep the position apart from the other four parameters.
    const Json& params = member(json, "params");
    const Json& coordinate = member(json, "coordinate");
    const bool split = params.size() == 4 && coordinate.is_array() && coordinate.size() == 3;
    if (!(std::abs(command) + std::abs(frame) < 1e9) || !params.is_array() ||
        (params.size() != 7 && !split)) {
        return format_error(where + " needs a command, a frame and 7 params");
    }
    MissionItem item{.id = number_of(member(json, "doJumpId")).value_or(unset),
                     .command = static_cast<int>(command),
                     .frame = static_cast<int>(frame),
                     .where = where};
    for (std::size_t i = 0; i < item.params.size(); ++i) {
        const Json& param = split && i >= 4 ? coordinate[i - 4] : params[i];
        item.params[i] = number_of(param).value_or(unset);
        if (std::isnan(item.params[i]) && !param.is_null()) {
            return format_error(where + ": param " + std::to_string(i + 1) +
                                " must be a number or null");
        }
    }
    items.push_back(std::move(item));
    return items.size() > mavlink::max_items ? std::optional(too_many_items()) : std::nullopt;
}

std::optional<Error> add_item(const Json& json, const std::string& where,
                              std::vector<MissionItem>& items) {
    if (text_of(member(json, "type")) != "ComplexItem") return add_simple(json, where, items);
    const Json& stored = member(member(json, "TransectStyleComplexItem"), "Items");
    if (!stored.is_array() || stored.empty()) {
        return format_error(where + " is a " + in_quotes(text_of(member(json, "complexItemType"))) +
                            ", which stores no waypoints: QGroundControl makes them on upload. "
                            "Download the mission from the vehicle and save that");
    }
    for (std::size_t i = 0; i < stored.size(); ++i) {
        if (auto fault = add_simple(stored[i], where + "." + std::to_string(i + 1), items)) {
            return fault;
        }
    }
    return std::nullopt;
}

// Aircraft with wings cruise: MAV_TYPE 1, and the VTOL types 19 to 25.
std::optional<double> usual_speed(const Json& mission) {
    const double type = number_of(member(mission, "vehicleType")).value_or(0.0);
    const bool wings = type == 1.0 || (type >= 19.0 && type <= 25.0);
    const auto speed = number_of(member(mission, wings ? "cruiseSpeed" : "hoverSpeed"));
    return speed > 0.0 ? speed : std::nullopt;
}

}  // namespace

Result<Points> read_plan(const Json& root, const ReadOptions& options, Warnings& warnings) {
    const Json& mission = member(root, "mission");
    const Json& list = member(mission, "items");
    if (!list.is_array()) return format_error("the plan has no list of mission items");
    std::vector<MissionItem> items;
    for (std::size_t i = 0; i < list.size(); ++i) {
        if (auto fault = add_item(list[i], "item " + std::to_string(i + 1), items)) return *fault;
    }
    std::optional<GeoOrigin> home;
    if (const Json& at = member(mission, "plannedHomePosition"); at.is_array() && at.size() == 3) {
        home = GeoOrigin{number_of(at[0]).value_or(0.0), number_of(at[1]).value_or(0.0),
                         number_of(at[2]).value_or(0.0)};
    }
    const Json& fence = member(root, "geoFence");
    if (!member(fence, "circles").empty() || !member(fence, "polygons").empty() ||
        !member(member(root, "rallyPoints"), "points").empty()) {
        warnings.emplace_back("left out the plan's fence and rally points");
    }
    return fly_mission({std::move(items), home, usual_speed(mission)}, options, warnings);
}

}  // namespace engine_paths::io::detail
