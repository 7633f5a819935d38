// The items in a .plan's JSON, for both reading and writing.
#pragma once

#include <string>
#include <vector>

#include "engine_paths/io/mission.hpp"
#include "io/read/json.hpp"

namespace engine_paths::io::detail {

/// The list in which a survey or a corridor scan stores its items. Null for any other entry.
Json* stored_items(Json& entry);

/// A simple item. Its id is 0 if it has none. `where` names it in messages.
Result<MissionItem> plan_item(const Json& json, const std::string& where);

/// Whether the plan has a fence or rally points.
bool has_safety_areas(const Json& plan);

}  // namespace engine_paths::io::detail
