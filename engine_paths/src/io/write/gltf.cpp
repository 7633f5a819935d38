// glTF 2.0: for each path, its road and a camera or a vehicle animated along it. +Y is up.
#include <tiny_gltf.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <glm/gtc/quaternion.hpp>
#include <glm/vec4.hpp>
#include <sstream>

#include "io/geo.hpp"
#include "io/heading.hpp"
#include "io/numbers.hpp"
#include "io/write/job.hpp"
#include "io/write/sampler.hpp"

namespace engine_paths::io::detail {
namespace {

constexpr std::size_t max_keys = 2'000'000;

template <class T>
int append(std::vector<T>& list, T item) {
    list.push_back(std::move(item));
    return static_cast<int>(list.size()) - 1;
}

std::vector<double> as_list(const glm::dvec3& v) {
    return {v.x, v.y, v.z};
}

// `T` is an index, a float or a vector of floats. `target` is 0 for animation data.
template <class T>
int add_accessor(tinygltf::Model& model, const std::vector<T>& values, int target) {
    constexpr std::size_t component_bytes = 4;
    constexpr std::size_t width = sizeof(T) / component_bytes;
    std::vector<unsigned char>& bytes = model.buffers[0].data;
    tinygltf::BufferView view;
    view.buffer = 0;
    view.byteOffset = bytes.size();
    view.byteLength = values.size() * sizeof(T);
    view.target = target;
    bytes.resize(bytes.size() + view.byteLength);
    std::memcpy(bytes.data() + view.byteOffset, values.data(), view.byteLength);

    tinygltf::Accessor accessor;
    accessor.bufferView = append(model.bufferViews, view);
    accessor.count = values.size();
    // tinygltf numbers its vector types by their width.
    accessor.type = width == 1 ? TINYGLTF_TYPE_SCALAR : static_cast<int>(width);
    accessor.componentType = TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
    if constexpr (!std::is_integral_v<T>) {
        accessor.componentType = TINYGLTF_COMPONENT_TYPE_FLOAT;
        accessor.minValues.assign(width, HUGE_VAL);
        accessor.maxValues.assign(width, -HUGE_VAL);
        for (const T& value : values) {
            std::array<float, width> parts;
            std::memcpy(parts.data(), &value, sizeof value);
            for (std::size_t i = 0; i < width; ++i) {
                accessor.minValues[i] = std::min<double>(accessor.minValues[i], parts[i]);
                accessor.maxValues[i] = std::max<double>(accessor.maxValues[i], parts[i]);
            }
        }
    }
    return append(model.accessors, accessor);
}

int add_mesh(tinygltf::Model& model, const Mesh& mesh, const std::string& name,
             const glm::dvec3& colour) {
    tinygltf::Material material;
    material.name = name;
    material.doubleSided = true;
    material.pbrMetallicRoughness.baseColorFactor = {colour.x, colour.y, colour.z, 1.0};
    material.pbrMetallicRoughness.metallicFactor = 0.0;

    constexpr int vertices = TINYGLTF_TARGET_ARRAY_BUFFER;
    tinygltf::Primitive primitive;
    primitive.mode = TINYGLTF_MODE_TRIANGLES;
    primitive.material = append(model.materials, material);
    primitive.indices = add_accessor(model, mesh.indices, TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER);
    primitive.attributes["POSITION"] = add_accessor(model, mesh.positions, vertices);
    if (!mesh.normals.empty()) {
        primitive.attributes["NORMAL"] = add_accessor(model, mesh.normals, vertices);
        primitive.attributes["TEXCOORD_0"] = add_accessor(model, mesh.uvs, vertices);
    }
    tinygltf::Mesh result;
    result.name = name;
    result.primitives = {primitive};
    return append(model.meshes, result);
}

// A stand-in for the user's own model. It faces +Z, as glTF assets do.
Mesh dart(float size) {
    Mesh mesh{.positions = {{0.0f, 0.0f, 0.6f},
                            {0.25f, 0.0f, -0.4f},
                            {-0.25f, 0.0f, -0.4f},
                            {0.0f, 0.25f, -0.4f}},
              .indices = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3}};
    for (glm::vec3& position : mesh.positions) position *= size;
    return mesh;
}

int add_camera(tinygltf::Model& model, const Job& job, double fov) {
    const double length = job.motion.path().length();
    tinygltf::Camera camera;
    camera.name = "camera";
    camera.type = "perspective";
    camera.perspective.yfov = fov;
    camera.perspective.aspectRatio = 16.0 / 9.0;
    camera.perspective.znear = std::min(0.1, length / 100.0);
    camera.perspective.zfar = std::max(1000.0, 2.0 * length);
    return append(model.cameras, camera);
}

struct Keys {
    std::vector<float> times;
    std::vector<glm::vec3> translations;
    /// x, y, z, w.
    std::vector<glm::vec4> rotations;
    /// Vertical fields of view, in radians. Empty unless a camera has such a channel.
    std::vector<float> fovs;

    bool zooms() const {
        return std::adjacent_find(fovs.begin(), fovs.end(), std::not_equal_to()) != fovs.end();
    }
};

// Key times are floats and cannot be negative, so only an early start stays as it is. All paths
// share the result, and so stay in step.
double animation_start(std::span<const Job> jobs) {
    double start = HUGE_VAL;
    for (const Job& job : jobs) start = std::min(start, job.motion.start_time());
    if (start >= 0.0 && start <= 3600.0) return 0.0;
    jobs[0].warnings.push_back("the animation's time 0 is the motion's " + exact_text(start));
    return start;
}

Result<Keys> animation_keys(const Job& job, const glm::dvec3& origin, double time_zero) {
    // 120 a second lands on every frame at 24, 30 and 60.
    auto sampler =
        Sampler::make(job.motion, job.options.samples, moderate_rate(job.motion, 120.0), max_keys);
    if (!sampler) return sampler.error();
    sampler->reach_end();
    const auto fov = job.options.rider == Rider::camera
                         ? find_channel(job.motion, "fov fieldofview")
                         : std::nullopt;
    const std::string fov_unit = fov ? split_heading(job.motion.channel_names()[*fov]).unit : "";
    const double to_radians = unit_size(fov_unit, Quantity::angle).value_or(glm::radians(1.0));
    const UpAxis up = job.document.up;
    const glm::dquat to_y_up =
        glm::angleAxis(up == UpAxis::z ? glm::radians(-90.0) : 0.0, glm::dvec3(1.0, 0.0, 0.0));
    const glm::dquat facing = job.options.rider == Rider::vehicle ? glm::dquat(0.0, 0.0, 1.0, 0.0)
                                                                  : glm::dquat(1.0, 0.0, 0.0, 0.0);
    Keys keys;
    for (std::size_t i = 0; i < sampler->size(); ++i) {
        const MotionState state = sampler->at(i);
        const auto time = static_cast<float>(state.time - time_zero);
        if (!(time >= 0.0f && std::isfinite(time)) ||
            (!keys.times.empty() && time <= keys.times.back()))
            continue;
        const glm::dquat q = glm::normalize(to_y_up * state.orientation * facing);
        glm::vec4 rotation(q.x, q.y, q.z, q.w);
        // Some players blend components, and would go the long way round from q to -q.
        if (!keys.times.empty() && glm::dot(rotation, keys.rotations.back()) < 0.0f)
            rotation = -rotation;
        keys.times.push_back(time);
        keys.translations.emplace_back(change_up(state.position - origin, up, UpAxis::y));
        keys.rotations.push_back(rotation);
        if (!fov) continue;
        keys.fovs.push_back(static_cast<float>(std::clamp(
            to_radians * sampler->channel(*fov, state), glm::radians(1.0), glm::radians(179.0))));
    }
    if (keys.times.empty()) return option_error("an animation needs a sample at time 0 or later");
    if (keys.times.size() < sampler->size()) {
        job.warnings.push_back("left out " + counted(sampler->size() - keys.times.size(), "key") +
                               " whose time, as a float, does not increase");
    }
    return keys;
}

// Players run one animation at a time, so every path goes into the same one.
void animate(tinygltf::Model& model, const Keys& keys, int node) {
    tinygltf::Animation& animation = model.animations[0];
    tinygltf::AnimationSampler sampler;
    sampler.input = add_accessor(model, keys.times, 0);
    const auto add_channel = [&](const char* property, int values) {
        sampler.output = values;
        tinygltf::AnimationChannel channel;
        channel.sampler = append(animation.samplers, sampler);
        channel.target_node = node;
        channel.target_path = property;
        animation.channels.push_back(channel);
    };
    add_channel("translation", add_accessor(model, keys.translations, 0));
    add_channel("rotation", add_accessor(model, keys.rotations, 0));
    if (!keys.zooms()) return;
    // It is used but not required, so a player without it opens the file and keeps the first value.
    constexpr const char* extension = "KHR_animation_pointer";
    add_channel("pointer", add_accessor(model, keys.fovs, 0));
    const int camera = model.nodes[static_cast<std::size_t>(node)].camera;
    const tinygltf::Value pointer("/cameras/" + std::to_string(camera) + "/perspective/yfov");
    animation.channels.back().target_node = -1;
    animation.channels.back().target_extensions[extension] =
        tinygltf::Value(tinygltf::Value::Object{{"pointer", pointer}});
    model.extensionsUsed = {extension};
}

int add_road(tinygltf::Model& model, Mesh road, const glm::dvec3& origin, UpAxis up) {
    for (glm::vec3& position : road.positions) {
        position = change_up(road.origin - origin + glm::dvec3(position), up, UpAxis::y);
    }
    for (glm::vec3& normal : road.normals) normal = change_up(normal, up, UpAxis::y);
    tinygltf::Node node;
    node.name = "road";
    node.mesh = add_mesh(model, road, node.name, {0.2, 0.2, 0.22});
    return append(model.nodes, node);
}

int add_rider(tinygltf::Model& model, const Job& job, const Keys& keys) {
    tinygltf::Node node;
    const glm::vec4 rotation = keys.rotations[0];
    node.translation = as_list(keys.translations[0]);
    node.rotation = {rotation.x, rotation.y, rotation.z, rotation.w};
    if (job.options.rider == Rider::camera) {
        node.name = "camera";
        node.camera = add_camera(model, job, keys.fovs.empty() ? glm::radians(50.0) : keys.fovs[0]);
    } else {
        node.name = "vehicle";
        node.mesh = add_mesh(model, dart(static_cast<float>(plain_width(job) / 2.0)), node.name,
                             {0.9, 0.3, 0.1});
    }
    return append(model.nodes, node);
}

std::optional<Error> add_path(tinygltf::Model& model, const Job& job, double time_zero) {
    const glm::dvec3 origin = float_origin(job.motion.path());
    const auto keys = animation_keys(job, origin, time_zero);
    if (!keys) return keys.error();
    tinygltf::Node root;
    root.name = printable(job.path.name);
    // In the JSON this keeps every digit, which the floats in the buffer could not.
    root.translation = as_list(change_up(origin, job.document.up, UpAxis::y));
    if (has_road(job)) {
        auto road = road_mesh(job);
        if (!road) return road.error();
        root.children.push_back(add_road(model, std::move(*road), origin, job.document.up));
    }
    root.children.push_back(add_rider(model, job, *keys));
    animate(model, *keys, root.children.back());
    model.scenes[0].nodes.push_back(append(model.nodes, root));
    return std::nullopt;
}

// A pointer's target must have no node, but tinygltf 2.7 writes one of -1. Spaces take its place,
// so the lengths in a binary file's header still hold.
void blank_absent_nodes(std::string& file, bool binary) {
    constexpr std::size_t json_length_at = 12;
    constexpr std::size_t json_at = 20;
    std::uint32_t json_length = 0;
    if (binary) std::memcpy(&json_length, file.data() + json_length_at, sizeof json_length);
    const std::size_t end = binary ? json_at + json_length : file.size();
    const std::string_view absent = binary ? "\"node\":-1," : "\"node\": -1,";
    for (std::size_t at = 0; (at = file.find(absent, at)) < end;) {
        file.replace(at, absent.size(), absent.size(), ' ');
    }
}

}  // namespace

std::optional<Error> write_gltf(std::span<const Job> jobs) {
    tinygltf::Model model;
    model.asset.version = "2.0";
    model.asset.generator = "engine_paths";
    model.buffers.emplace_back();
    model.scenes.emplace_back();
    model.defaultScene = 0;
    model.animations.emplace_back().name =
        jobs.size() == 1 ? printable(jobs[0].path.name) : "paths";
    const double time_zero = animation_start(jobs);
    for (const Job& job : jobs) {
        auto fault = add_path(model, job, time_zero);
        if (fault && jobs.size() > 1)
            fault->message.insert(0, "in " + in_quotes(job.path.name) + ": ");
        if (fault) return fault;
    }
    const bool binary = jobs[0].format == ExportFormat::glb;
    std::ostringstream stream;
    if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&model, stream, !binary, binary)) {
        return Error{ErrorCode::io_failure, std::nullopt, "cannot write the glTF"};
    }
    std::string file = std::move(stream).str();
    blank_absent_nodes(file, binary);
    jobs[0].out << file;
    return std::nullopt;
}

}  // namespace engine_paths::io::detail
