// Scenes of the relaxed curve.
#include <glm/ext/vector_int2.hpp>

#include "scenes/builders.hpp"

namespace scenes {
namespace {

/// A ROS map of 36 by 22 m, in cells of 10 cm.
class FloorPlan {
public:
    /// In metres, from the south-west corner.
    void block(double west, double south, double width, double depth) {
        const glm::ivec2 low(10.0 * west + 0.5, 10.0 * south + 0.5);
        const glm::ivec2 size(10.0 * width + 0.5, 10.0 * depth + 0.5);
        for (int row = low.y; row < low.y + size.y; ++row) {
            pixels_.replace((rows - 1 - row) * columns + low.x, size.x, size.x, '\0');
        }
    }

    std::vector<std::pair<std::string, std::string>> files() const {
        return {{"warehouse.yaml",
                 "image: warehouse.pgm\nresolution: 0.1\norigin: [0, 0, 0]\nnegate: 0\n"
                 "occupied_thresh: 0.65\nfree_thresh: 0.25\n"},
                {"warehouse.pgm", "P5 " + std::to_string(columns) + " " + std::to_string(rows) +
                                      " 255\n" + pixels_}};
    }

private:
    static constexpr int columns = 360;
    static constexpr int rows = 220;
    std::string pixels_ = std::string(std::size_t{columns} * rows, '\xfe');
};

FloorPlan warehouse_floor() {
    FloorPlan plan;
    for (const double south : {0.0, 21.7}) plan.block(0.0, south, 36.0, 0.3);
    for (const double west : {0.0, 35.7}) plan.block(west, 0.0, 0.3, 22.0);
    for (const double south : {4.0, 8.5, 13.0, 17.5}) {
        for (const double west : {4.0, 16.0}) plan.block(west, south, 9.0, 1.4);
    }
    // Packing tables, and pallets that were left in the aisles.
    for (const double south : {4.5, 14.0}) plan.block(29.5, south, 2.4, 3.4);
    const glm::dvec2 pallets[] = {{7.0, 5.4},   {10.4, 7.3},  {19.0, 9.9},
                                  {22.4, 11.8}, {8.0, 16.3},  {20.0, 14.4},
                                  {18.0, 2.8},  {30.0, 10.4}, {9.0, 18.9}};
    for (const glm::dvec2& pallet : pallets) plan.block(pallet.x, pallet.y, 1.2, 1.2);
    return plan;
}

ep::io::DocumentPath robot(std::string name, std::initializer_list<glm::dvec3> route) {
    auto path = path_through(std::move(name), route);
    path.curve = {.kind = ep::io::CurveKind::relaxed,
                  .closed = true,
                  .radius = 2.0,
                  .clearance = 0.55,
                  .ground = true};
    path.timing =
        ep::Fastest{.max_speed = 3.0, .max_accel = 1.2, .max_lateral_accel = 1.2, .flying = true};
    // It sizes the vehicle.
    path.channels = {"width"};
    path.waypoints.front().channels = {2.4};
    return path;
}

}  // namespace

Scene racing_line() {
    Scene scene = circuit();
    ep::io::DocumentPath& lap = scene.document.paths.front();
    lap.name = "Racing line";
    lap.curve.kind = ep::io::CurveKind::relaxed;
    lap.curve.margin = 1.5;
    scene.staging.title = "Racing line";
    scene.staging.hint =
        "The points lay out the road, and the car takes the line that bends least. Drag one, or "
        "change the Road margin.";
    scene.staging.agents = 0;
    scene.staging.pitch = 1.05;
    return scene;
}

Scene warehouse() {
    return {
        {.paths = {robot("Picker", {{2, 7.5, 0},
                                    {9, 7.5, 0},
                                    {9.6, 6.3, 0},
                                    {14.5, 6.3, 0},
                                    {14.5, 12, 0},
                                    {21.3, 12, 0},
                                    {21.6, 10.8, 0},
                                    {27, 10.8, 0},
                                    {27, 1.5, 0},
                                    {2, 1.5, 0}}),
                   robot("Packer", {{14.5, 16.5, 0},
                                    {27, 16.5, 0},
                                    {27, 9.2, 0},
                                    {33.8, 9.2, 0},
                                    {33.8, 20.3, 0},
                                    {14.5, 20.3, 0}}),
                   robot("Runner", {{2, 11.5, 0}, {14.5, 11.5, 0}, {14.5, 15.3, 0}, {2, 15.3, 0}}),
                   robot("Loader", {{14.5, 1.5, 0},
                                    {33.8, 1.5, 0},
                                    {33.8, 9.2, 0},
                                    {27, 9.2, 0},
                                    {27, 7, 0},
                                    {14.5, 7, 0}})},
         .world = ep::io::WorldFile{"warehouse.yaml"}},
        {.title = "Warehouse robots",
         .hint = "The points only say which way round the racks to go. Drag one, raise the "
                 "Clearance, or choose another Kind.",
         .overlays = {.roads = false},
         .yaw = 0.0,
         .pitch = 1.1,
         .start_time = 4.0},
        warehouse_floor().files()};
}

}  // namespace scenes
