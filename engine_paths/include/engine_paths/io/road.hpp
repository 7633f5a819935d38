// The roads of a document as meshes, with their cross-sections and junctions.
#pragma once

#include <cstddef>

#include "engine_paths/io/document.hpp"
#include "engine_paths/mesh.hpp"

namespace engine_paths::io {

/// The ribbon of `document.paths[index]`, whose motion build_path gave, followed by its
/// cross-section's edges. They are in proportion to the width, have u = -1 on the left and 2 on
/// the right, and stop where they would stand on a road that this one branches from or to.
Result<Mesh> sweep_road(const Document& document, std::size_t index, const Motion& motion,
                        const MeshOptions& options);

}  // namespace engine_paths::io
