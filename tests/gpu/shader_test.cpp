// Runs shaders/track.glsl, and reads its results back through transform feedback.
#include <epoxy/gl.h>
// After epoxy, which must be the first to declare OpenGL.
#include <GLFW/glfw3.h>

#include <array>
#include <fstream>
#include <sstream>

#include "support/real_data.hpp"
#include "support/track_checks.hpp"

namespace testing {
namespace {

const char* const vertex_main = R"(
uniform int given;
uniform vec3 origin;
layout(location = 0) in uint word;
out vec3 position;
out vec3 tangent;
out vec4 orientation;
out vec3 forward;
out vec3 channels;
void main() {
    uint tick = word;
    if (given == 1) tick = ep_track_tick(track, uintBitsToFloat(word));
    if (given == 2) tick = ep_track_tick_at_time(track, uintBitsToFloat(word));
    EpPose pose = origin == vec3(0.0) ? ep_track_pose(track, tick)
                                      : ep_track_pose(track, tick, origin);
    position = pose.position;
    tangent = pose.tangent;
    orientation = pose.orientation;
    forward = ep_rotate(pose.orientation, vec3(0.0, 0.0, -1.0));
    channels = vec3(ep_track_channel(track, 0, tick), ep_track_channel(track, 4, tick),
                    ep_track_channel(track, 5, tick));
})";

/// How the table reaches the shader.
enum class Form { buffer, texture_2d };

enum class Given { ticks, distances, times };

struct Output {
    glm::vec3 position;
    glm::vec3 tangent;
    glm::quat orientation;
    glm::vec3 forward;
    glm::vec3 channels;
};

/// A hidden window with the program in use. Closing it frees all of its objects.
class Gpu {
public:
    explicit Gpu(Form form = Form::buffer) : form_(form) {
        REQUIRE_MESSAGE(glfwInit() == GLFW_TRUE, "no display: run this test under xvfb-run");
        glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        GLFWwindow* window = glfwCreateWindow(16, 16, "track test", nullptr, nullptr);
        REQUIRE(window != nullptr);
        glfwMakeContextCurrent(window);
        link_program();
        GLuint vertex_array = 0;
        glGenVertexArrays(1, &vertex_array);
        glBindVertexArray(vertex_array);
    }
    Gpu(const Gpu&) = delete;
    Gpu& operator=(const Gpu&) = delete;
    ~Gpu() { glfwTerminate(); }

    /// Each input is 32 bits: a tick or a float.
    template <class T>
    std::vector<Output> run(const ep::Track& track, Given given, const std::vector<T>& inputs,
                            const glm::vec3& origin = glm::vec3(0.0F)) const {
        upload_table(track.gpu_table());
        upload(GL_ARRAY_BUFFER, inputs);
        glVertexAttribIPointer(0, 1, GL_UNSIGNED_INT, 0, nullptr);
        glEnableVertexAttribArray(0);
        std::vector<Output> outputs(inputs.size());
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                         upload(GL_TRANSFORM_FEEDBACK_BUFFER, outputs));
        glUniform1i(glGetUniformLocation(program_, "given"), static_cast<int>(given));
        glUniform3fv(glGetUniformLocation(program_, "origin"), 1, &origin.x);

        glEnable(GL_RASTERIZER_DISCARD);
        glBeginTransformFeedback(GL_POINTS);
        glDrawArrays(GL_POINTS, 0, static_cast<GLsizei>(inputs.size()));
        glEndTransformFeedback();
        glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, std::span(outputs).size_bytes(),
                           outputs.data());
        CHECK_EQ(glGetError(), GL_NO_ERROR);
        return outputs;
    }

private:
    template <class T>
    static GLuint upload(GLenum target, const std::vector<T>& items) {
        GLuint buffer = 0;
        glGenBuffers(1, &buffer);
        glBindBuffer(target, buffer);
        glBufferData(target, std::span(items).size_bytes(), items.data(), GL_STATIC_DRAW);
        return buffer;
    }

    void upload_table(std::vector<std::uint32_t> table) const {
        GLuint texture = 0;
        glGenTextures(1, &texture);
        if (form_ == Form::buffer) {
            glBindTexture(GL_TEXTURE_BUFFER, texture);
            glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32UI, upload(GL_TEXTURE_BUFFER, table));
            return;
        }
        constexpr int width = 101;  // Odd, so that pieces straddle rows.
        const int height = static_cast<int>(table.size() / 4 / width) + 1;
        table.resize(std::size_t{4} * width * height);
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32UI, width, height, 0, GL_RGBA_INTEGER,
                     GL_UNSIGNED_INT, table.data());
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }

    void link_program() {
        const bool flat = form_ == Form::texture_2d;
        std::ostringstream source;
        source << "#version 330 core\n"
               << (flat ? "#define EP_TRACK_2D\n" : "")
               << std::ifstream(project_file("shaders/track.glsl")).rdbuf()
               << (flat ? "uniform usampler2D track;" : "uniform usamplerBuffer track;")
               << vertex_main;
        const std::string text = source.str();
        const char* characters = text.c_str();
        const GLuint shader = glCreateShader(GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &characters, nullptr);
        glCompileShader(shader);
        std::array<char, 2000> log{};
        glGetShaderInfoLog(shader, log.size(), nullptr, log.data());

        program_ = glCreateProgram();
        glAttachShader(program_, shader);
        const std::array names{"position", "tangent", "orientation", "forward", "channels"};
        glTransformFeedbackVaryings(program_, names.size(), names.data(), GL_INTERLEAVED_ATTRIBS);
        glLinkProgram(program_);
        GLint linked = GL_FALSE;
        glGetProgramiv(program_, GL_LINK_STATUS, &linked);
        REQUIRE_MESSAGE(linked == GL_TRUE, std::string(log.data()));
        glUseProgram(program_);
    }

    Form form_;
    GLuint program_ = 0;
};

std::vector<std::uint32_t> ticks_of(const ep::Track& track, const std::vector<double>& distances) {
    std::vector<std::uint32_t> ticks;
    for (const double distance : distances) ticks.push_back(track.gpu_tick(distance));
    return ticks;
}

void check_against_cpu(const Gpu& gpu, const ep::Track& track,
                       const std::vector<double>& distances) {
    const std::vector<Output> outputs = gpu.run(track, Given::ticks, ticks_of(track, distances));
    Poses cpu(distances.size());
    track.at_distances(distances, cpu.batch());
    Worst position;
    Worst rest;
    for (std::size_t i = 0; i < distances.size(); ++i) {
        const Output& out = outputs[i];
        position.add(glm::distance(out.position, cpu.positions[i]));
        rest.add(glm::distance(out.tangent, cpu.tangents[i]));
        rest.add(glm::length(out.orientation - cpu.orientations[i]));
        rest.add(glm::distance(out.forward, out.tangent) / 200.0);
        rest.add(gap(out.channels.x, track.channel_at_distance(0, distances[i])));
        rest.add(gap(out.channels.y, track.channel_at_distance(4, distances[i])) / 10.0);
        rest.add(std::abs(out.channels.z));
    }
    MESSAGE("largest gap between GPU and CPU positions: ", position.value);
    CHECK_LE(position.value, 2e-4);
    CHECK_LE(rest.value, 1e-5);
}

TEST_CASE("the GPU gives the CPU's poses and channels") {
    const Gpu gpu;
    check_against_cpu(gpu, require(ep::bake(clothoid(test_circuit(1000), true))),
                      random_numbers(20000, -4000.0, 4000.0));
    check_against_cpu(gpu, require(ep::bake(busy_motion())), random_numbers(5000, 0.0, 60.0));

    // Pieces this uneven take the index's deeper levels.
    Waypoints steps = points({{-1000, 0}, {0, 0}, {0, 0.01}, {0.01, 0.01}, {0.01, 0.02}, {9, 1}});
    for (ep::Waypoint& waypoint : steps) waypoint.corner = waypoint.straight = true;
    check_against_cpu(gpu, require(ep::bake(clothoid(steps, false))),
                      random_numbers(2000, 999.99, 1000.05));
}

TEST_CASE("the table may be a 2D texture") {
    check_against_cpu(Gpu(Form::texture_2d), require(ep::bake(busy_motion())),
                      random_numbers(5000, 0.0, 60.0));
}

TEST_CASE("float distances and times clamp, wrap and play back") {
    const Gpu gpu;
    const std::vector<double> numbers = random_numbers(2000, -150.0, 150.0);
    const std::vector<float> inputs(numbers.begin(), numbers.end());
    for (const auto playback : {ep::Playback::once, ep::Playback::loop, ep::Playback::ping_pong}) {
        CAPTURE(playback);
        const ep::Motion motion = require(ep::make_motion(
            clothoid(points({{0, 0}, {20, 5}, {9, 30}}), playback == ep::Playback::loop), {},
            {.timing = ep::ConstantSpeed{2.0, 3.0, 4.0, 100.0}, .playback = playback}));
        const ep::Track track = require(ep::bake(motion));
        const std::vector<Output> by_distance = gpu.run(track, Given::distances, inputs);
        const std::vector<Output> by_time = gpu.run(track, Given::times, inputs);
        Worst worst;
        for (std::size_t i = 0; i < inputs.size(); ++i) {
            worst.add(gap(track.origin() + glm::dvec3(by_distance[i].position),
                          motion.path().sample(inputs[i]).position));
            worst.add(gap(track.origin() + glm::dvec3(by_time[i].position),
                          motion.at_time(100.0 + inputs[i]).position));
        }
        CHECK_LE(worst.value, 1e-3);
    }
}

TEST_CASE("about a nearby origin, the far end of 100 km is within 1 mm") {
    const Gpu gpu;
    const ep::Path path = clothoid(points({{0, 0}, {5e4, 1e4}, {1e5, 0}}), false);
    const ep::Track track = require(ep::bake(path));
    const std::vector<double> distances = random_numbers(500, 99000.0, 101000.0);
    const glm::vec3 origin(49000.0F, -4000.0F, 0.0F);
    const auto outputs = gpu.run(track, Given::ticks, ticks_of(track, distances), origin);
    Worst worst;
    for (std::size_t i = 0; i < distances.size(); ++i) {
        worst.add(gap(track.origin() + glm::dvec3(origin) + glm::dvec3(outputs[i].position),
                      path.sample(distances[i]).position));
    }
    CHECK_LE(worst.value, 1e-3);
}

}  // namespace
}  // namespace testing
