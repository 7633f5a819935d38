// OpenGL objects that free themselves. They need a current context for all of their lives.
#pragma once

#include <epoxy/gl.h>

#include <cstddef>
#include <glm/ext/matrix_float3x3.hpp>
#include <glm/ext/matrix_float4x4.hpp>
#include <initializer_list>
#include <span>
#include <string_view>
#include <utility>

namespace editor::gl {

enum class Kind { buffer, vertex_array, texture, framebuffer, renderbuffer, program };

class Object {
public:
    explicit Object(Kind kind);
    Object(Object&& other) noexcept : kind_(other.kind_), id_(std::exchange(other.id_, 0)) {}
    Object& operator=(Object&& other) noexcept;
    ~Object();

    GLuint id() const { return id_; }

private:
    Kind kind_;
    GLuint id_ = 0;
};

class Buffer {
public:
    template <class Items>
    void upload(const Items& items) {
        upload_bytes(std::as_bytes(std::span(items)));
    }
    GLuint id() const { return object_.id(); }

private:
    void upload_bytes(std::span<const std::byte> bytes) const;

    Object object_{Kind::buffer};
};

/// One shader input. GL_UNSIGNED_BYTE components are read as 0 to 1, and GL_UNSIGNED_INT as uints.
struct Attribute {
    GLuint location;
    GLint components;
    std::size_t offset = 0;
    GLenum type = GL_FLOAT;
};

enum class Rate { per_vertex, per_instance };

/// Points the bound vertex array's attributes at a buffer.
void feed(const Buffer& buffer, std::size_t stride, Rate rate,
          std::initializer_list<Attribute> attributes);

class Program {
public:
    /// The vertex shader's parts are joined in order. Throws the compiler's log on failure.
    Program(std::initializer_list<std::string_view> vertex, std::string_view fragment);

    void use() const { glUseProgram(object_.id()); }
    GLint location(const char* name) const { return glGetUniformLocation(object_.id(), name); }

    // These set uniforms of the program in use.
    void set(const char* name, int value) const;
    void set(const char* name, double value) const;
    void set(const char* name, const glm::vec2& value) const;
    void set(const char* name, const glm::vec3& value) const;
    void set(const char* name, const glm::vec4& value) const;
    void set(const char* name, const glm::mat3& value) const;
    void set(const char* name, const glm::mat4& value) const;

private:
    Object object_{Kind::program};
};

}  // namespace editor::gl
