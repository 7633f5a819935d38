#include "render/canvas.hpp"

#include <stb_image_write.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <vector>

namespace editor {

Canvas::Canvas(int samples) {
    glGetIntegerv(GL_MAX_SAMPLES, &samples_);
    samples_ = std::min(samples_, samples);
}

void Canvas::allocate() {
    const auto attach = [&](const gl::Object& store, GLenum point, GLenum format, int samples) {
        glBindRenderbuffer(GL_RENDERBUFFER, store.id());
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size_.x, size_.y);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, store.id());
    };
    glBindFramebuffer(GL_FRAMEBUFFER, resolved_.id());
    attach(resolved_colour_, GL_COLOR_ATTACHMENT0, GL_RGBA8, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, drawn_.id());
    attach(drawn_colour_, GL_COLOR_ATTACHMENT0, GL_RGBA8, samples_);
    attach(drawn_depth_, GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples_);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        throw std::runtime_error("OpenGL cannot draw an image this large; use a smaller size");
    }
}

void Canvas::begin(const glm::ivec2& pixels) {
    if (pixels != size_) {
        size_ = pixels;
        allocate();
    }
    glBindFramebuffer(GL_FRAMEBUFFER, drawn_.id());
    glDisable(GL_SCISSOR_TEST);
    glClearColor(0.0F, 0.0F, 0.0F, 1.0F);
    glClear(GL_COLOR_BUFFER_BIT);
}

void Canvas::resolve() const {
    glDisable(GL_SCISSOR_TEST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, drawn_.id());
    if (samples_ == 0) return;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved_.id());
    glBlitFramebuffer(0, 0, size_.x, size_.y, 0, 0, size_.x, size_.y, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved_.id());
}

void Canvas::copy_to_window() const {
    resolve();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, size_.x, size_.y, 0, 0, size_.x, size_.y, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
}

std::vector<unsigned char> Canvas::pixels() const {
    resolve();
    std::vector<unsigned char> pixels(static_cast<std::size_t>(size_.x) * size_.y * 3);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, size_.x, size_.y, GL_RGB, GL_UNSIGNED_BYTE, pixels.data());
    return pixels;
}

void Canvas::save_png(const std::filesystem::path& file) const {
    const std::filesystem::path partial = std::filesystem::path(file) += ".partial";
    std::ofstream out(partial, std::ios::binary);
    const auto append = [](void* stream, void* bytes, int count) {
        static_cast<std::ofstream*>(stream)->write(static_cast<const char*>(bytes), count);
    };
    stbi_flip_vertically_on_write(1);
    const bool encoded = stbi_write_png_to_func(append, &out, size_.x, size_.y, 3, pixels().data(),
                                                size_.x * 3) != 0;
    out.close();
    std::error_code failure;
    if (encoded && out) std::filesystem::rename(partial, file, failure);
    if (!encoded || !out || failure) {
        std::filesystem::remove(partial, failure);
        throw std::runtime_error("cannot write " + file.string() +
                                 ": check its folder and the free space");
    }
}

}  // namespace editor
