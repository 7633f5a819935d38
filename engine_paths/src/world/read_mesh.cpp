// Meshes, through Assimp. Only positions are kept, with every node's transform applied in doubles.
#include <assimp/BaseImporter.h>
#include <assimp/DefaultIOSystem.h>
#include <assimp/importerdesc.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <glm/ext/matrix_double4x4.hpp>
#include <glm/ext/vector_double4.hpp>

#include "world/sources.hpp"

namespace engine_paths::world::detail {
namespace {

/// Cutting a face into triangles takes time in the square of this.
constexpr unsigned most_corners = 4096;

/// A mesh names other files, such as a glTF's buffers. They get the same checks as it does, and
/// materials, which are not used, are not read.
class CheckedFiles final : public Assimp::DefaultIOSystem {
public:
    bool Exists(const char* name) const override {
        if (std::string_view(name).ends_with(".mtl")) return false;
        try {
            const std::string_view text(name);
            checked_size(std::u8string(text.begin(), text.end()), max_file_bytes);
            return true;
        } catch (const Fault&) {
            return false;
        }
    }
    Assimp::IOStream* Open(const char* name, const char* mode) override {
        return Exists(name) ? DefaultIOSystem::Open(name, mode) : nullptr;
    }
};

/// Left alone, Assimp would try all of its forty readers on a file that is not what it claims.
void keep_only_readers_of(std::string_view extension, Assimp::Importer& importer) {
    const std::string wanted = ' ' + std::string(extension.substr(1)) + ' ';
    for (std::size_t i = importer.GetImporterCount(); i-- > 0;) {
        const aiImporterDesc* const about = importer.GetImporterInfo(i);
        if (about != nullptr &&
            (' ' + std::string(about->mFileExtensions) + ' ').find(wanted) != std::string::npos)
            continue;
        const std::unique_ptr<Assimp::BaseImporter> reader(importer.GetImporter(i));
        importer.UnregisterLoader(reader.get());
    }
}

/// Assimp's own validation would also refuse a good level for a fault in its materials.
void check_faces(const aiScene& scene) {
    for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
        if (mesh == nullptr || (mesh->mNumVertices > 0 && mesh->mVertices == nullptr) ||
            (mesh->mNumFaces > 0 && mesh->mFaces == nullptr)) {
            throw Fault("it is damaged: a mesh has no positions");
        }
        for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
            if (face.mNumIndices > most_corners) {
                throw Fault("a face has more than " + std::to_string(most_corners) +
                                " corners; export it as triangles",
                            ErrorCode::too_large);
            }
            for (const unsigned corner : std::span(face.mIndices, face.mNumIndices)) {
                if (corner >= mesh->mNumVertices)
                    throw Fault("it is damaged: a face names a vertex that is not there");
            }
        }
    }
}

/// Assimp 5.2 crashes on a glTF image whose media type has no slash.
void check_media_types(std::string_view bytes) {
    const auto check = [bytes](std::string_view key, std::string_view prefix) {
        for (std::size_t at = bytes.find(key); at != bytes.npos; at = bytes.find(key, at + 1)) {
            const std::size_t quote = bytes.find_first_not_of(" \t\r\n:", at + key.size());
            if (quote == bytes.npos || !bytes.substr(quote).starts_with(prefix)) continue;
            const std::string_view value = bytes.substr(quote + prefix.size());
            const std::string_view type = value.substr(0, value.find_first_of("\";,"));
            if (!type.empty() && type.find('/') == type.npos)
                throw Fault("it is damaged: an image has a bad media type");
        }
    };
    check("\"mimeType\"", "\"");
    check("\"uri\"", "\"data:");
}

struct Instance {
    const aiMesh* mesh;
    glm::dmat4 transform;
};

std::vector<Instance> find_instances(const aiScene& scene) {
    std::vector<Instance> instances;
    std::size_t triangles = 0;
    std::size_t vertices = 0;
    std::vector<std::pair<const aiNode*, glm::dmat4>> waiting{{scene.mRootNode, glm::dmat4(1.0)}};
    while (!waiting.empty()) {
        const auto [node, parent] = waiting.back();
        waiting.pop_back();
        glm::dmat4 own;
        for (unsigned i = 0; i < 16; ++i) {
            own[static_cast<int>(i % 4)][static_cast<int>(i / 4)] =
                node->mTransformation[i / 4][i % 4];
        }
        const glm::dmat4 transform = parent * own;
        for (const unsigned index : std::span(node->mMeshes, node->mNumMeshes)) {
            if (index >= scene.mNumMeshes) throw Fault("it is damaged: a node names no mesh");
            instances.push_back({scene.mMeshes[index], transform});
            triangles += instances.back().mesh->mNumFaces;
            vertices += instances.back().mesh->mNumVertices;
        }
        if (triangles > max_triangles || vertices > 3 * max_triangles) {
            throw Fault("it has more than " + std::to_string(max_triangles) +
                            " triangles; use a simpler collision mesh",
                        ErrorCode::too_large);
        }
        for (const aiNode* child : std::span(node->mChildren, node->mNumChildren)) {
            waiting.emplace_back(child, transform);
        }
    }
    return instances;
}

void read_fbx_settings(const aiScene& scene, MeshFile& file) {
    if (scene.mMetaData == nullptr) return;
    std::int32_t axis = 1;
    std::int32_t sign = 1;
    scene.mMetaData->Get("UpAxis", axis);
    scene.mMetaData->Get("UpAxisSign", sign);
    if (axis < 0 || axis > 2) return;
    file.up = glm::dvec3(0.0);
    (*file.up)[axis] = sign < 0 ? -1.0 : 1.0;
}

}  // namespace

MeshFile read_mesh(const std::filesystem::path& file, std::string_view extension) {
    checked_size(file, max_file_bytes);
    if (extension == ".ply") check_ply(read_whole(file, max_file_bytes));
    const bool is_gltf = extension == ".gltf" || extension == ".glb";
    if (is_gltf) check_media_types(read_whole(file, max_file_bytes));
    Assimp::Importer importer;
    importer.SetIOHandler(new CheckedFiles);  // The importer owns it.
    keep_only_readers_of(extension, importer);
    const aiScene* scene = importer.ReadFile(path_text(file), 0);
    if (scene != nullptr) {
        check_faces(*scene);
        scene = importer.ApplyPostProcessing(aiProcess_Triangulate);
    }
    if (scene == nullptr || scene->mRootNode == nullptr) {
        throw Fault("it is damaged, or is not what its name says: " +
                    std::string(importer.GetErrorString()).substr(0, 200));
    }
    MeshFile result;
    if (is_gltf) result.up = glm::dvec3(0.0, 1.0, 0.0);
    if (extension == ".fbx") read_fbx_settings(*scene, result);
    TriangleMesh& mesh = result.mesh;
    std::size_t others = 0;
    for (const Instance& instance : find_instances(*scene)) {
        const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
        for (const aiVector3D& v :
             std::span(instance.mesh->mVertices, instance.mesh->mNumVertices)) {
            mesh.vertices.emplace_back(instance.transform * glm::dvec4(v.x, v.y, v.z, 1.0));
        }
        for (const aiFace& face : std::span(instance.mesh->mFaces, instance.mesh->mNumFaces)) {
            if (face.mNumIndices != 3) {
                ++others;
                continue;
            }
            mesh.triangles.push_back(
                {first + face.mIndices[0], first + face.mIndices[1], first + face.mIndices[2]});
        }
    }
    if (others > 0) {
        result.warnings.push_back(std::to_string(others) +
                                  " points and lines were left out: only triangles are obstacles");
    }
    return result;
}

}  // namespace engine_paths::world::detail
