// JSON within limits, and the readers of the formats that are made of it.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string_view>

#include "io/read/points.hpp"

namespace engine_paths::io::detail {

using Json = nlohmann::json;

/// Checks depth and size in one quick pass, before parsing can use up the memory or the stack.
std::optional<Error> check_json_limits(std::string_view text);

/// Tells .epath, .plan and GeoJSON apart, and reads the one that it is.
Result<Loaded> read_json(std::string_view text, const ReadOptions& options, Warnings warnings);

/// Null if `object` is not an object, or lacks the key.
const Json& member(const Json& object, const char* key);
/// Empty unless it is a string.
std::string text_of(const Json& value);
/// From a finite number, or a string that holds one.
std::optional<double> number_of(const Json& value);

Result<Points> read_geojson(const Json& root, const ReadOptions& options, Warnings& warnings);
Result<Loaded> read_plan(Json root, const ReadOptions& options, Warnings warnings);
Result<Document> read_epath(const Json& root, Warnings& warnings);

}  // namespace engine_paths::io::detail
