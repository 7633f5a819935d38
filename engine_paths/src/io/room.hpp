// What a document says about a path's room: its road's widths and its world.
#pragma once

#include <filesystem>
#include <string_view>

#include "engine_paths/io/document.hpp"

namespace engine_paths::io::detail {

/// The keys of the channels that hold a road's width, with spaces between. See split_heading.
inline constexpr std::string_view whole_width_keys = "width w roadwidth trackwidth";
inline constexpr std::string_view left_width_keys = "widthleft leftwidth wleft wtrleft";
inline constexpr std::string_view right_width_keys = "widthright rightwidth wright wtrright";

Result<Fit> fit_in_room(const Document& document, const DocumentPath& path,
                        const BuildHints& hints);

/// From a path that is relative to the document's folder to an absolute one, and back.
void anchor_world(WorldFile& world, const std::filesystem::path& document_file);
void relate_world(WorldFile& world, const std::filesystem::path& document_file);

}  // namespace engine_paths::io::detail
