// Working in the document's world: opening one, picking its surfaces, and keeping clear of them.
#pragma once

#include <array>

#include "model/workspace.hpp"

namespace editor {

inline constexpr std::array world_extensions{".gltf", ".glb", ".obj",  ".fbx",
                                             ".ply",  ".stl", ".yaml", ".yml"};
bool is_world_file(const std::filesystem::path& file);

/// One undo step, or none if it fails. A document with no waypoints takes the world's up axis, so
/// that its coordinates are the level's own.
std::optional<std::string> open_world(Workspace& workspace, const std::filesystem::path& file);
void set_world_up(Workspace& workspace, ep::io::UpAxis up);
/// The diagonal of its bounds, or 0 without one.
double world_extent(const Session& session);

/// The mesh's surface that shows at a pixel. A map has none: its floor is the ground.
std::optional<ep::world::RayHit> pick_surface(const Session& session, const View& view,
                                              const glm::dvec2& pixel);
/// Where the active path's waypoint goes for that surface: on it, or for what flies, just clear.
glm::dvec3 place_on_surface(const Session& session, const ep::world::RayHit& hit);
bool rests_on_surface(const Session& session, const glm::dvec3& position);

/// Cuts away the world above the active path, or halfway up; or puts it back.
void toggle_cut(Workspace& workspace);
/// Puts the editing camera at eye height over a surface, looking level.
void stand_on(Workspace& workspace, const ep::world::RayHit& hit);

/// How many stretches of the active path come too close to the world.
std::size_t count_tight_stretches(const Session& session);
/// Makes the active path a relaxed one that keeps its clearance. A camera still meets each key that
/// is clear. If that has no solution, nothing changes and a notice says why.
void relax_clear(Session& session);

}  // namespace editor
