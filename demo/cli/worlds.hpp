// What joins a document to its world. Neither library knows the other, so programs do this.
#pragma once

#include <optional>
#include <string>

#include "engine_paths/io/document.hpp"
#include "engine_paths/world/world.hpp"

namespace cli {

/// Opens the world of a document that has one.
engine_paths::Result<engine_paths::world::World> load_world_of(
    const engine_paths::io::Document& document);
/// What a document is told when that fails.
std::string missing_world_note(const engine_paths::Error& error);
/// The hints that give a world to build_path and check_world.
engine_paths::io::BuildHints hints_for(const std::optional<engine_paths::world::World>& world);

}  // namespace cli
