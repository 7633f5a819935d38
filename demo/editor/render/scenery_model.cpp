#include "render/scenery_model.hpp"

namespace editor {

SceneryModel::SceneryModel(std::shared_ptr<const Scenery> scenery) : scenery_(std::move(scenery)) {
    using Vertex = Scenery::Vertex;
    vertices_.upload(scenery_->vertices);
    indices_.upload(scenery_->indices);
    glBindVertexArray(layout_.id());
    gl::feed(
        vertices_, sizeof(Vertex), gl::Rate::per_vertex,
        {{0, 3}, {1, 2, offsetof(Vertex, uv)}, {2, 4, offsetof(Vertex, colour), GL_UNSIGNED_BYTE}});
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_.id());
    for (const Scenery::Texture& texture : scenery_->textures) {
        glBindTexture(GL_TEXTURE_2D, textures_.emplace_back(gl::Kind::texture).id());
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, texture.size.x, texture.size.y, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, texture.pixels.data());
        glGenerateMipmap(GL_TEXTURE_2D);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    }
}

void SceneryModel::draw(const gl::Program& program) const {
    glBindVertexArray(layout_.id());
    glActiveTexture(GL_TEXTURE0);
    for (const Scenery::Part& part : scenery_->parts) {
        program.set("u_look", part.texture ? 2 : part.plain ? 0 : 1);
        if (part.texture) glBindTexture(GL_TEXTURE_2D, textures_[*part.texture].id());
        glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(part.count), GL_UNSIGNED_INT,
                       reinterpret_cast<const void*>(part.first * sizeof(std::uint32_t)));
    }
}

}  // namespace editor
