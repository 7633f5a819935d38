// glTF 2.0: the road, and a camera or a vehicle animated along it. +Y is up.
#include <tiny_gltf.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <glm/gtc/quaternion.hpp>
#include <glm/vec4.hpp>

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

int add_camera(tinygltf::Model& model, const Job& job) {
    double fov = glm::radians(50.0);
    if (const auto channel = find_channel(job.motion, "fov fieldofview")) {
        const auto at = [&](double distance) {
            return job.motion.channel_at_distance(*channel, distance);
        };
        const std::string unit = split_heading(job.motion.channel_names()[*channel]).unit;
        const double first = at(0.0) * unit_size(unit, Quantity::angle).value_or(glm::radians(1.0));
        fov = std::clamp(first, glm::radians(1.0), glm::radians(179.0));
        const auto stations = job.motion.path().stations();
        if (std::any_of(stations.begin(), stations.end(),
                        [&](double s) { return at(s) != at(0.0); })) {
            job.warnings.emplace_back("glTF cannot animate a field of view, so the first is used");
        }
    }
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
};

Result<Keys> animation_keys(const Job& job, const glm::dvec3& origin) {
    // 120 a second lands on every frame at 24, 30 and 60.
    auto sampler =
        Sampler::make(job.motion, job.options.samples, moderate_rate(job.motion, 120.0), max_keys);
    if (!sampler) return sampler.error();
    sampler->reach_end();
    // Key times are floats and cannot be negative, so only an early start stays as it is.
    double time_zero = job.motion.start_time();
    if (time_zero >= 0.0 && time_zero <= 3600.0) {
        time_zero = 0.0;
    } else {
        job.warnings.push_back("the animation's time 0 is the motion's " + exact_text(time_zero));
    }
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
    }
    if (keys.times.empty()) return option_error("an animation needs a sample at time 0 or later");
    if (keys.times.size() < sampler->size()) {
        job.warnings.push_back("left out " + counted(sampler->size() - keys.times.size(), "key") +
                               " whose time, as a float, does not increase");
    }
    return keys;
}

void add_animation(tinygltf::Model& model, const Keys& keys, int node, const std::string& name) {
    tinygltf::Animation animation;
    animation.name = name;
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
    model.animations.push_back(animation);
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
        node.camera = add_camera(model, job);
    } else {
        node.name = "vehicle";
        node.mesh = add_mesh(model, dart(static_cast<float>(plain_width(job) / 2.0)), node.name,
                             {0.9, 0.3, 0.1});
    }
    return append(model.nodes, node);
}

}  // namespace

std::optional<Error> write_gltf(const Job& job) {
    const glm::dvec3 origin = float_origin(job.motion.path());
    const auto keys = animation_keys(job, origin);
    if (!keys) return keys.error();
    auto road = road_mesh(job);
    if (!road) return road.error();

    tinygltf::Model model;
    model.asset.version = "2.0";
    model.asset.generator = "engine_paths";
    model.buffers.emplace_back();
    tinygltf::Node root;
    root.name = printable(job.path.name);
    // In the JSON this keeps every digit, which the floats in the buffer could not.
    root.translation = as_list(change_up(origin, job.document.up, UpAxis::y));
    root.children = {add_road(model, std::move(*road), origin, job.document.up),
                     add_rider(model, job, *keys)};
    add_animation(model, *keys, root.children[1], root.name);
    model.scenes.emplace_back().nodes = {append(model.nodes, root)};
    model.defaultScene = 0;
    const bool binary = job.format == ExportFormat::glb;
    if (tinygltf::TinyGLTF().WriteGltfSceneToStream(&model, job.out, !binary, binary)) return {};
    return Error{ErrorCode::io_failure, std::nullopt, "cannot write the glTF"};
}

}  // namespace engine_paths::io::detail
