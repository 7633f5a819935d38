#include "render/renderer.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>

#include "embedded.hpp"

namespace editor {
namespace {

using gl::Rate;

/// Agents that are more or smaller than this are drawn as darts.
constexpr std::size_t most_detailed_agents = 2000;
constexpr double least_detailed_pixels = 10.0;

struct RoadVertex {
    glm::vec3 position;
    glm::vec3 normal;
    glm::vec3 marking;
};

glm::dvec3 towards_sun(const Ground& ground) {
    return ground.axes * glm::normalize(glm::dvec3(-0.5, -0.45, 1.0));
}

/// Slides offsets from `origin` along the sunlight, onto the ground.
glm::mat4 onto_ground(const Ground& ground, const glm::dvec3& origin) {
    const glm::dvec3 slide = towards_sun(ground) / glm::dot(towards_sun(ground), ground.up());
    glm::dmat4 matrix(glm::dmat3(1.0) - glm::outerProduct(slide, ground.up()));
    matrix[3] = glm::dvec4(slide * (ground.height - glm::dot(origin, ground.up())), 1.0);
    return matrix;
}

void clip_to(const Rect& rect, const Surface& surface) {
    const glm::ivec2 corner = glm::round(rect.corner * surface.density);
    const glm::ivec2 size = glm::round(rect.size * surface.density);
    const int bottom = surface.pixel_height - corner.y - size.y;
    glViewport(corner.x, bottom, size.x, size.y);
    glScissor(corner.x, bottom, size.x, size.y);
    glEnable(GL_SCISSOR_TEST);
}

}  // namespace

Renderer::Renderer()
    : backdrop_program_({embedded::backdrop_vert}, embedded::backdrop_frag),
      road_program_({embedded::road_vert}, embedded::road_frag),
      model_program_({embedded::model_glsl, embedded::model_vert}, embedded::model_frag),
      crowd_program_({embedded::track_glsl, embedded::model_glsl, embedded::crowd_vert},
                     embedded::model_frag),
      line_program_({embedded::line_vert}, embedded::line_frag),
      world_program_({embedded::world_vert}, embedded::world_frag) {
    for (int shape = 0; shape < shape_count; ++shape) {
        const std::vector<ShapeVertex> vertices = make_shape(static_cast<Shape>(shape));
        models_[shape].vertices.upload(vertices);
        models_[shape].count = static_cast<GLsizei>(vertices.size());
    }
}

void Renderer::draw(const DrawList& list, const Surface& surface) {
    std::erase_if(roads_, [&](const auto& entry) {
        return std::ranges::count(list.roads, entry.first) == 0;
    });
    std::erase_if(crowds_, [&](const auto& entry) {
        return std::ranges::count(list.crowds, entry.first, &Crowd::stamp) == 0;
    });
    clip_to(list.view.rect, surface);
    glDepthMask(GL_TRUE);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_BLEND);
    draw_backdrop(list);

    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    if (!list.scenery && !list.view.orthographic &&
        glm::dot(list.view.eye, list.ground.up()) > list.ground.height) {
        // The stencil lets each pixel be darkened only once.
        glEnable(GL_STENCIL_TEST);
        glStencilFunc(GL_EQUAL, 0, 0xff);
        glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
        draw_roads(list, Pass::shadow);
        draw_models(list, Pass::shadow);
        glDisable(GL_STENCIL_TEST);
    }
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
    draw_scenery(list, surface.scale * surface.density);
    draw_roads(list, Pass::lit, surface.scale * surface.density);
    glDisable(GL_POLYGON_OFFSET_FILL);
    glEnable(GL_CULL_FACE);
    draw_models(list, Pass::lit);
    for (Crowd& crowd : list.crowds) draw_crowd(list, crowd, surface.scale);
    glDisable(GL_CULL_FACE);

    glEnable(GL_BLEND);
    glDepthMask(GL_FALSE);
    draw_lines(list, surface.scale);
    glDepthMask(GL_TRUE);
}

void Renderer::begin(const gl::Program& program, const DrawList& list, const glm::dvec3& origin,
                     Pass pass) {
    const bool shadow = pass == Pass::shadow;
    const glm::mat4 to_eye = list.view.from_local(origin);
    program.use();
    program.set("u_to_eye", shadow ? to_eye * onto_ground(list.ground, origin) : to_eye);
    program.set("u_projection", list.view.projection());
    program.set("u_sun", glm::vec3(towards_sun(list.ground)));
    program.set("u_up", glm::vec3(list.ground.up()));
    program.set("u_shadow", glm::vec4(0.02F, 0.03F, 0.06F, shadow ? 0.36F : 0.0F));
}

void Renderer::draw_backdrop(const DrawList& list) const {
    const View& view = list.view;
    const glm::dmat3 to_ground = glm::transpose(list.ground.axes);
    const glm::dmat3 axes = to_ground * glm::mat3_cast(view.orientation);
    const glm::dvec2 half = 0.5 * view.rect.size * view.pixel_size(view.focus) / list.grid_step;
    const double focus = view.focus / list.grid_step;
    // The grid repeats every ten cells, so the eye can be brought near the origin.
    glm::dvec3 eye =
        (to_ground * view.eye - glm::dvec3(0.0, 0.0, list.ground.height)) / list.grid_step;
    eye = {std::fmod(eye.x, 10.0), std::fmod(eye.y, 10.0), view.orthographic ? focus : eye.z};
    const glm::dvec3 none(0.0);
    const glm::dmat3 spread(half.x * axes[0], half.y * axes[1], none);
    const glm::dmat3 origin(none, none, eye);
    const glm::dmat3 direction(none, none, -focus * axes[2]);

    backdrop_program_.use();
    backdrop_program_.set("u_origin", glm::mat3(view.orthographic ? origin + spread : origin));
    backdrop_program_.set("u_direction",
                          glm::mat3(view.orthographic ? direction : direction + spread));
    backdrop_program_.set("u_reach", 5.0 * std::max(focus, 2.0 * std::abs(eye.z)));
    glBindVertexArray(empty_layout_.id());
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

const Renderer::Road& Renderer::road_for(const std::shared_ptr<const Preview>& preview) {
    const auto [entry, is_new] = roads_.try_emplace(preview);
    Road& road = entry->second;
    if (!is_new) return road;
    const ep::Mesh& mesh = *preview->road;
    std::vector<RoadVertex> vertices;
    vertices.reserve(mesh.positions.size());
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        const ep::Sample centre = preview->path().sample(mesh.uvs[i].y * preview->road_width);
        const double bend = glm::length(centre.curvature) * preview->road_width;
        vertices.push_back({mesh.positions[i], mesh.normals[i], {mesh.uvs[i], bend}});
    }
    road.vertices.upload(vertices);
    road.indices.upload(mesh.indices);
    glBindVertexArray(road.layout.id());
    gl::feed(road.vertices, sizeof(RoadVertex), Rate::per_vertex,
             {{0, 3}, {1, 3, offsetof(RoadVertex, normal)}, {2, 3, offsetof(RoadVertex, marking)}});
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, road.indices.id());
    return road;
}

void Renderer::draw_roads(const DrawList& list, Pass pass, double line_pixels) {
    // Where roads overlap, the earlier shows: a trunk over its branch.
    constexpr double most_layers = 4.0;
    double layer = 0.0;
    for (const auto& preview : list.roads) {
        glPolygonOffset(static_cast<float>((3.0 + layer) * line_pixels),
                        static_cast<float>(16.0 * (1.0 + layer)));
        layer = std::min(layer + 1.0, most_layers);
        glBindVertexArray(road_for(preview).layout.id());
        begin(road_program_, list, preview->road->origin, pass);
        road_program_.set("u_racing", preview->racing_kerbs ? 1.0 : 0.0);
        glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(preview->road->indices.size()),
                       GL_UNSIGNED_INT, nullptr);
    }
}

void Renderer::draw_scenery(const DrawList& list, double line_pixels) {
    if (!list.scenery) return scenery_.reset();
    if (!scenery_ || scenery_->scenery() != list.scenery) scenery_.emplace(list.scenery);
    const glm::dvec3 origin = list.scenery->origin;
    const double out_of_reach = 10.0 * list.scenery_extent;
    begin(world_program_, list, origin, Pass::lit);
    world_program_.set("u_cut", list.view.cut ? *list.view.cut - glm::dot(origin, list.ground.up())
                                              : out_of_reach);
    world_program_.set("u_cell", round_step(list.scenery_extent / 60.0));
    world_program_.set("u_reach",
                       std::max(0.15 * list.scenery_extent,
                                glm::distance(list.view.eye, origin) - 0.3 * list.scenery_extent));
    // Behind the roads that lie on it.
    glPolygonOffset(static_cast<float>(list.roads.empty() ? 0.0 : 8.0 * line_pixels), 100.0F);
    scenery_->draw(world_program_);
}

GLsizei Renderer::bind_model(Shape shape) const {
    const Model& model = models_[static_cast<std::size_t>(shape)];
    gl::feed(model.vertices, sizeof(ShapeVertex), Rate::per_vertex,
             {{0, 3},
              {1, 3, offsetof(ShapeVertex, normal)},
              {2, 4, offsetof(ShapeVertex, colour), GL_UNSIGNED_BYTE}});
    return model.count;
}

void Renderer::draw_models(const DrawList& list, Pass pass) {
    begin(model_program_, list, list.origin, pass);
    glBindVertexArray(model_layout_.id());
    for (int shape = 0; shape < shape_count; ++shape) {
        const std::vector<Instance>& instances = list.instances[shape];
        if (instances.empty()) continue;
        instances_.upload(instances);
        gl::feed(instances_, sizeof(Instance), Rate::per_instance,
                 {{3, 3},
                  {4, 4, offsetof(Instance, orientation)},
                  {5, 3, offsetof(Instance, size)},
                  {6, 4, offsetof(Instance, colour), GL_UNSIGNED_BYTE}});
        glDrawArraysInstanced(GL_TRIANGLES, 0, bind_model(static_cast<Shape>(shape)),
                              static_cast<GLsizei>(instances.size()));
    }
}

void Renderer::upload_crowd(const Crowd& crowd) {
    const auto [entry, is_new] = crowds_.try_emplace(crowd.stamp());
    Agents& uploaded = entry->second;
    if (is_new) {
        uploaded.agents.upload(crowd.agents());
        uploaded.track_table.upload(crowd.track()->gpu_table());
    }
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_BUFFER, track_texture_.id());
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32UI, uploaded.track_table.id());
    gl::feed(uploaded.agents, sizeof(Agent), Rate::per_instance,
             {{5, 2},
              {6, 4, offsetof(Agent, colour), GL_UNSIGNED_BYTE},
              {7, 2, offsetof(Agent, start), GL_UNSIGNED_INT}});
    if (crowd.driver() == Crowd::Driver::gpu) {
        glDisableVertexAttribArray(3);
        glDisableVertexAttribArray(4);
        return;
    }
    agent_positions_.upload(crowd.positions());
    agent_orientations_.upload(crowd.orientations());
    gl::feed(agent_positions_, sizeof(glm::vec3), Rate::per_instance, {{3, 3}});
    gl::feed(agent_orientations_, sizeof(glm::quat), Rate::per_instance, {{4, 4}});
}

void Renderer::draw_crowd(const DrawList& list, Crowd& crowd, double scale) {
    if (!crowd.track()) return;
    crowd.pose(list.origin);
    glBindVertexArray(crowd_layout_.id());
    upload_crowd(crowd);

    const std::size_t count = crowd.agents().size();
    const double least_pixels =
        scale * std::clamp(230.0 / std::sqrt(static_cast<double>(count)), 3.5, 18.0);
    const double at_eye = list.view.pixel_size(0.0);
    begin(crowd_program_, list, list.origin, Pass::lit);
    crowd_program_.set("u_on_gpu", crowd.driver() == Crowd::Driver::gpu ? 1 : 0);
    crowd_program_.set("u_origin", glm::vec3(list.origin - crowd.track()->origin()));
    crowd_program_.set("u_size", crowd.agent_size());
    crowd_program_.set(
        "u_least_size",
        glm::vec2(least_pixels * glm::dvec2(at_eye, list.view.pixel_size(1.0) - at_eye)));
    glUniform1ui(crowd_program_.location("u_clock"), crowd.gpu_clock());
    const double pixels =
        std::max(least_pixels, crowd.agent_size() / list.view.pixel_size(list.view.focus));
    const bool darts = count > most_detailed_agents || pixels < least_detailed_pixels * scale;
    const Shape shape = darts ? Shape::dart : shape_of(crowd.preview().rider);
    crowd_program_.set("u_spread", darts ? 1.0 : 0.6);
    glDrawArraysInstanced(GL_TRIANGLES, 0, bind_model(shape), static_cast<GLsizei>(count));
}

void Renderer::draw_lines(const DrawList& list, double scale) {
    if (list.segments.empty()) return;
    begin(line_program_, list, list.origin, Pass::lit);
    line_program_.set("u_half_size", glm::vec2(0.5 * list.view.rect.size));
    line_program_.set("u_nearest", list.view.orthographic ? 100.0 * list.view.focus
                                                          : -1.01 * list.view.near_depth());
    line_program_.set("u_scale", scale);
    glBindVertexArray(line_layout_.id());
    segments_.upload(list.segments);
    gl::feed(segments_, sizeof(Segment), Rate::per_instance,
             {{0, 3},
              {1, 3, offsetof(Segment, to)},
              {2, 4, offsetof(Segment, colour), GL_UNSIGNED_BYTE},
              {3, 1, offsetof(Segment, width)}});
    const auto draw_all = [&](GLenum depth_test, double opacity) {
        glDepthFunc(depth_test);
        line_program_.set("u_opacity", opacity);
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(list.segments.size()));
    };
    // What a wall hides still shows faintly.
    if (list.scenery) draw_all(GL_GEQUAL, 0.22);
    draw_all(GL_LESS, 1.0);
}

}  // namespace editor
