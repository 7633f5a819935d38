// The off-screen image that each frame is drawn into, for the window and for screenshots alike.
#pragma once

#include <filesystem>
#include <glm/ext/vector_int2.hpp>
#include <vector>

#include "render/gl.hpp"

namespace editor {

class Canvas {
public:
    /// 0 samples turns multisampling off.
    explicit Canvas(int samples);

    /// Binds and clears it. Throws if the driver cannot make one of this size.
    void begin(const glm::ivec2& pixels);
    void copy_to_window() const;
    /// Red, green and blue, from the bottom row up.
    std::vector<unsigned char> pixels() const;
    /// Throws if the file cannot be written.
    void save_png(const std::filesystem::path& file) const;

private:
    void allocate();
    /// Leaves the finished image bound for reading.
    void resolve() const;

    int samples_ = 0;
    glm::ivec2 size_{0};
    gl::Object drawn_{gl::Kind::framebuffer};
    gl::Object drawn_colour_{gl::Kind::renderbuffer};
    gl::Object drawn_depth_{gl::Kind::renderbuffer};
    gl::Object resolved_{gl::Kind::framebuffer};
    gl::Object resolved_colour_{gl::Kind::renderbuffer};
};

}  // namespace editor
