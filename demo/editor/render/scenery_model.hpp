// A world's mesh and textures, on the GPU.
#pragma once

#include <memory>

#include "model/scenery.hpp"
#include "render/gl.hpp"

namespace editor {

class SceneryModel {
public:
    explicit SceneryModel(std::shared_ptr<const Scenery> scenery);

    const std::shared_ptr<const Scenery>& scenery() const { return scenery_; }
    /// With shaders/world.frag in use.
    void draw(const gl::Program& program) const;

private:
    std::shared_ptr<const Scenery> scenery_;
    gl::Object layout_{gl::Kind::vertex_array};
    gl::Buffer vertices_, indices_;
    std::vector<gl::Object> textures_;
};

}  // namespace editor
