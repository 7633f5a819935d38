// A user's text, made safe for each format: it stays text, whatever it holds.
#pragma once

#include <string>
#include <string_view>

namespace engine_paths::io::detail {

/// With its quotes. Valid UTF-8 reads back exactly.
std::string json_string(std::string_view text);
/// For character data or an attribute's value.
std::string xml_text(std::string_view text);
/// With its quotes.
std::string godot_string(std::string_view text);
/// Quoted if need be, and with an apostrophe before anything that a spreadsheet would evaluate.
std::string csv_cell(std::string_view text);

}  // namespace engine_paths::io::detail
