// A world's mesh as it is drawn, with the colours and textures that engine_paths::world leaves out.
#pragma once

#include <filesystem>
#include <glm/ext/vector_float2.hpp>
#include <glm/ext/vector_float3.hpp>
#include <glm/ext/vector_int2.hpp>

#include "engine_paths/io/document.hpp"
#include "engine_paths/world/world.hpp"
#include "model/colour.hpp"

namespace editor {

struct Scenery {
    struct Vertex {
        /// From `origin`.
        glm::vec3 position;
        glm::vec2 uv{0.0F};
        Colour colour = rgb(0xffffff);
    };
    struct Texture {
        glm::ivec2 size{0};
        /// From the top row down.
        std::vector<Colour> pixels;
    };
    /// A run of `indices` with one material.
    struct Part {
        std::size_t first = 0;
        std::size_t count = 0;
        std::optional<std::size_t> texture;
        /// It has no colours of its own, so it is shaded to tell floors from walls.
        bool plain = true;
    };

    glm::dvec3 origin{0.0};
    std::vector<Vertex> vertices;
    std::vector<std::uint32_t> indices;
    std::vector<Part> parts;
    std::vector<Texture> textures;
    /// What could not be shown.
    std::vector<std::string> notes;
};

/// Where the surfaces cross a height, as pairs of ends. From above, it is all that shows of a wall.
std::vector<glm::dvec3> outline_at(const Scenery& scenery, const glm::dvec3& up, double height);

/// `world` is the document's, loaded, and a mesh. If its looks cannot be read, it is plain.
Scenery load_scenery(const engine_paths::io::Document& document,
                     const engine_paths::world::World& world);

}  // namespace editor
