// Draws a DrawList with OpenGL 3.3.
#pragma once

#include <map>

#include "render/draw_list.hpp"
#include "render/gl.hpp"
#include "render/scenery_model.hpp"

namespace editor {

/// How window units relate to the bound framebuffer.
struct Surface {
    int pixel_height = 1;
    /// Pixels for each window unit.
    double density = 1.0;
    /// Window units for each pixel at 96 dpi.
    double scale = 1.0;
};

class Renderer {
public:
    Renderer();
    void draw(const DrawList& list, const Surface& surface);

private:
    struct Model {
        gl::Buffer vertices;
        GLsizei count = 0;
    };
    struct Road {
        gl::Object layout{gl::Kind::vertex_array};
        gl::Buffer vertices;
        gl::Buffer indices;
    };
    struct Agents {
        gl::Buffer agents, track_table;
    };
    enum class Pass { shadow, lit };

    static void begin(const gl::Program& program, const DrawList& list, const glm::dvec3& origin,
                      Pass pass);
    GLsizei bind_model(Shape shape) const;
    const Road& road_for(const std::shared_ptr<const Preview>& preview);
    void upload_crowd(const Crowd& crowd);

    void draw_backdrop(const DrawList& list) const;
    /// `line_pixels` is how far they are pushed back, so that the lines that lie in them show.
    void draw_roads(const DrawList& list, Pass pass, double line_pixels = 0.0);
    void draw_scenery(const DrawList& list, double line_pixels);
    void draw_models(const DrawList& list, Pass pass);
    void draw_crowd(const DrawList& list, Crowd& crowd, double scale);
    void draw_lines(const DrawList& list, double scale);

    gl::Program backdrop_program_, road_program_, model_program_, crowd_program_, line_program_,
        world_program_;
    std::optional<SceneryModel> scenery_;
    gl::Object empty_layout_{gl::Kind::vertex_array};
    gl::Object model_layout_{gl::Kind::vertex_array};
    gl::Object crowd_layout_{gl::Kind::vertex_array};
    gl::Object line_layout_{gl::Kind::vertex_array};
    std::array<Model, shape_count> models_;
    std::map<std::shared_ptr<const Preview>, Road> roads_;
    gl::Buffer instances_, segments_;
    gl::Buffer agent_positions_, agent_orientations_;
    gl::Object track_texture_{gl::Kind::texture};
    /// By Crowd::stamp.
    std::map<std::shared_ptr<const void>, Agents> crowds_;
};

}  // namespace editor
