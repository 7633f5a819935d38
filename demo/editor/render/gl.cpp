#include "render/gl.hpp"

#include <array>
#include <stdexcept>
#include <string>

namespace editor::gl {
namespace {

void attach(GLuint program, GLenum stage, std::initializer_list<std::string_view> parts) {
    std::string source = "#version 330 core\n";
    for (const std::string_view part : parts) source += part;
    const GLuint shader = glCreateShader(stage);
    const char* text = source.c_str();
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    GLint compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    std::array<char, 2048> log{};
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    glAttachShader(program, shader);
    glDeleteShader(shader);
    if (!compiled) throw std::runtime_error(std::string("a shader did not compile: ") + log.data());
}

}  // namespace

Object::Object(Kind kind) : kind_(kind) {
    switch (kind_) {
        case Kind::buffer:
            glGenBuffers(1, &id_);
            break;
        case Kind::vertex_array:
            glGenVertexArrays(1, &id_);
            break;
        case Kind::texture:
            glGenTextures(1, &id_);
            break;
        case Kind::framebuffer:
            glGenFramebuffers(1, &id_);
            break;
        case Kind::renderbuffer:
            glGenRenderbuffers(1, &id_);
            break;
        case Kind::program:
            id_ = glCreateProgram();
            break;
    }
}

Object& Object::operator=(Object&& other) noexcept {
    std::swap(kind_, other.kind_);
    std::swap(id_, other.id_);
    return *this;
}

Object::~Object() {
    switch (kind_) {
        case Kind::buffer:
            glDeleteBuffers(1, &id_);
            break;
        case Kind::vertex_array:
            glDeleteVertexArrays(1, &id_);
            break;
        case Kind::texture:
            glDeleteTextures(1, &id_);
            break;
        case Kind::framebuffer:
            glDeleteFramebuffers(1, &id_);
            break;
        case Kind::renderbuffer:
            glDeleteRenderbuffers(1, &id_);
            break;
        case Kind::program:
            glDeleteProgram(id_);
            break;
    }
}

void Buffer::upload_bytes(std::span<const std::byte> bytes) const {
    glBindBuffer(GL_ARRAY_BUFFER, id());
    glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(bytes.size()), bytes.data(),
                 GL_DYNAMIC_DRAW);
}

void feed(const Buffer& buffer, std::size_t stride, Rate rate,
          std::initializer_list<Attribute> attributes) {
    glBindBuffer(GL_ARRAY_BUFFER, buffer.id());
    for (const Attribute& attribute : attributes) {
        glEnableVertexAttribArray(attribute.location);
        const auto step = static_cast<GLsizei>(stride);
        const auto* start = reinterpret_cast<const void*>(attribute.offset);
        if (attribute.type == GL_UNSIGNED_INT) {
            glVertexAttribIPointer(attribute.location, attribute.components, attribute.type, step,
                                   start);
        } else {
            glVertexAttribPointer(attribute.location, attribute.components, attribute.type, GL_TRUE,
                                  step, start);
        }
        glVertexAttribDivisor(attribute.location, rate == Rate::per_instance ? 1 : 0);
    }
}

Program::Program(std::initializer_list<std::string_view> vertex, std::string_view fragment) {
    attach(object_.id(), GL_VERTEX_SHADER, vertex);
    attach(object_.id(), GL_FRAGMENT_SHADER, {fragment});
    glLinkProgram(object_.id());
    GLint linked = GL_FALSE;
    glGetProgramiv(object_.id(), GL_LINK_STATUS, &linked);
    if (linked) return;
    std::array<char, 2048> log{};
    glGetProgramInfoLog(object_.id(), log.size(), nullptr, log.data());
    throw std::runtime_error(std::string("a shader did not link: ") + log.data());
}

void Program::set(const char* name, int value) const {
    glUniform1i(location(name), value);
}

void Program::set(const char* name, double value) const {
    glUniform1f(location(name), static_cast<float>(value));
}

void Program::set(const char* name, const glm::vec2& value) const {
    glUniform2fv(location(name), 1, &value.x);
}

void Program::set(const char* name, const glm::vec3& value) const {
    glUniform3fv(location(name), 1, &value.x);
}

void Program::set(const char* name, const glm::vec4& value) const {
    glUniform4fv(location(name), 1, &value.x);
}

void Program::set(const char* name, const glm::mat3& value) const {
    glUniformMatrix3fv(location(name), 1, GL_FALSE, &value[0].x);
}

void Program::set(const char* name, const glm::mat4& value) const {
    glUniformMatrix4fv(location(name), 1, GL_FALSE, &value[0].x);
}

}  // namespace editor::gl
