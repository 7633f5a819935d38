// Lanes, lines, Béziers, props and meshes.
#include "engine_paths/mesh.hpp"

#include "bridge.hpp"
#include "engine_paths/lane.hpp"

struct ep_lane {
    engine_paths::Lane value;
};
struct ep_mesh {
    engine_paths::Mesh value;
};

using namespace engine_paths;
using namespace engine_paths::c;

namespace {

static_assert(sizeof(glm::vec2) == 2 * sizeof(float));

Result<MeshOptions> read_mesh_options(const ep_path* path, const ep_mesh_options* options) {
    if (!path) return null_argument("path");
    const auto given = read_options(options);
    if (!given) return given.error();
    MeshOptions settings{.frames = frames_of(given->frames)};
    const auto& [left, right] = given->width;
    if (left != 0.0 || right != 0.0) settings.width = {number(left), number(right)};
    if (given->width_at) {
        settings.width_at = [call = given->width_at, context = given->width_context](double at) {
            ep_width width{};
            call(context, at, &width);
            return Width(number(width.left), number(width.right));
        };
    }
    set_unless_zero(settings.tolerance, given->tolerance);
    set_unless_zero(settings.max_step, given->max_step);
    set_unless_zero(settings.uv_length, given->uv_length);
    return settings;
}

Result<Profile> read_profile(const ep_profile* profile) {
    const auto given = read_options(profile);
    if (!given) return given.error();
    if (!given->points) return null_argument("the profile and its points");
    if (given->count > max_output_count) {
        return Error{ErrorCode::too_large, std::nullopt, "the profile has too many points"};
    }
    Profile section{.closed = given->closed != 0, .caps = given->open_ends == 0};
    for (std::size_t i = 0; i < given->count; ++i) {
        section.points.emplace_back(given->points[2 * i], given->points[2 * i + 1]);
    }
    return section;
}

}  // namespace

ep_lane* ep_lane_make(const ep_path* centre, const ep_lane_options* options, ep_error* error) {
    return make_handle<ep_lane>(error, [&]() -> Result<Lane> {
        if (!centre) return null_argument("centre");
        const auto given = read_options(options);
        if (!given) return given.error();
        LaneOptions settings{.right = number(given->right),
                             .above = number(given->above),
                             .frames = frames_of(given->frames)};
        set_unless_zero(settings.tolerance, given->tolerance);
        return make_lane(centre->value.path, settings);
    });
}

void ep_lane_free(ep_lane* lane) {
    delete lane;
}

ep_path* ep_lane_path(const ep_lane* lane, ep_error* error) {
    return make_path(error, [&]() -> Result<Path> {
        if (!lane) return null_argument("lane");
        return lane->value.path();
    });
}

size_t ep_lane_folds(const ep_lane* lane, ep_fold* folds, size_t capacity) {
    if (!lane) return 0;
    const auto all = lane->value.folds();
    evaluate_many(lane, all.data(), std::min(all.size(), capacity), folds,
                  [](const Fold& fold) { return ep_fold{fold.from, fold.to}; });
    return all.size();
}

double ep_lane_from_centre(const ep_lane* lane, double centre_distance) {
    return lane ? lane->value.from_centre(centre_distance) : 0.0;
}

double ep_lane_to_centre(const ep_lane* lane, double lane_distance) {
    return lane ? lane->value.to_centre(lane_distance) : 0.0;
}

ep_polyline_point* ep_path_polyline(const ep_path* path, double tolerance, size_t* count,
                                    ep_error* error) {
    return make_array<ep_polyline_point>(
        count, error,
        [&]() -> Result<std::vector<PolylinePoint>> {
            if (!path) return null_argument("path");
            return to_polyline(path->value.path, tolerance);
        },
        [](const PolylinePoint& at) { return ep_polyline_point{at.distance, to_c(at.position)}; });
}

ep_bezier* ep_path_beziers(const ep_path* path, double tolerance, size_t* count, ep_error* error) {
    return make_array<ep_bezier>(
        count, error,
        [&]() -> Result<std::vector<Bezier>> {
            if (!path) return null_argument("path");
            return to_beziers(path->value.path, tolerance);
        },
        [](const Bezier& cubic) {
            const auto& [a, b, c, d] = cubic.points;
            return ep_bezier{{to_c(a), to_c(b), to_c(c), to_c(d)}, cubic.from, cubic.to};
        });
}

ep_placement* ep_path_place_along(const ep_path* path, const ep_placement_options* options,
                                  size_t* count, ep_error* error) {
    return make_array<ep_placement>(
        count, error,
        [&]() -> Result<std::vector<Placement>> {
            if (!path) return null_argument("path");
            const auto given = read_options(options);
            if (!given) return given.error();
            PlacementOptions settings{.start = number(given->start),
                                      .frames = frames_of(given->frames)};
            set_unless_zero(settings.spacing, given->spacing);
            if (given->count != 0) settings.count = given->count;
            return place_along(path->value.path, settings);
        },
        [](const Placement& at) {
            return ep_placement{at.distance, to_c(at.position), to_c(at.orientation)};
        });
}

ep_mesh* ep_mesh_ribbon(const ep_path* path, const ep_mesh_options* options, ep_error* error) {
    return make_handle<ep_mesh>(error, [&]() -> Result<Mesh> {
        const auto settings = read_mesh_options(path, options);
        if (!settings) return settings.error();
        return ribbon(path->value.path, *settings);
    });
}

ep_mesh* ep_mesh_extrude(const ep_path* path, const ep_profile* profile,
                         const ep_mesh_options* options, ep_error* error) {
    return make_handle<ep_mesh>(error, [&]() -> Result<Mesh> {
        const auto settings = read_mesh_options(path, options);
        if (!settings) return settings.error();
        const auto section = read_profile(profile);
        if (!section) return section.error();
        return extrude(path->value.path, *section, *settings);
    });
}

void ep_mesh_free(ep_mesh* mesh) {
    delete mesh;
}

ep_mesh_view ep_mesh_data(const ep_mesh* mesh) {
    if (!mesh) return {};
    const Mesh& data = mesh->value;
    return {to_c(data.origin),
            data.positions.size(),
            data.indices.size(),
            reinterpret_cast<const float*>(data.positions.data()),
            reinterpret_cast<const float*>(data.normals.data()),
            reinterpret_cast<const float*>(data.uvs.data()),
            data.indices.data()};
}
