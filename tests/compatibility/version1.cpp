// A program written against version 1.0. It must compile and pass, unedited, with every later one.
// It calls each public function, and sets each field of the options in order.
//
// version1.track is circle_motion(), baked with the default options.
#include <cmath>
#include <cstdio>
#include <engine_paths/engine_paths.hpp>
#include <engine_paths/io/read.hpp>
#include <engine_paths/io/write.hpp>
#include <fstream>
#include <glm/geometric.hpp>
#include <glm/gtc/quaternion.hpp>
#include <iterator>
#include <sstream>

namespace ep = engine_paths;
namespace io = engine_paths::io;
using glm::dvec3;

namespace {

constexpr double pi = 3.14159265358979323846;
constexpr double lap = 20 * pi;
constexpr dvec3 up(0, 0, 1);
int failures = 0;

#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), __LINE__)

void expect(bool passed, int line) {
    if (passed) return;
    std::printf("failed on line %d\n", line);
    ++failures;
}

bool close(double a, double b, double within = 1e-6) {
    return std::abs(a - b) <= within;
}
bool close(const dvec3& a, const dvec3& b, double within = 1e-6) {
    return glm::length(a - b) <= within;
}

template <class T>
T must(ep::Result<T> result) {
    if (result) return *std::move(result);
    std::puts(result.error().message.c_str());
    std::exit(1);
}

/// Four points of a circle of radius 10, anticlockwise from +x.
std::vector<ep::Waypoint> circle_points() {
    std::vector<ep::Waypoint> points{{{10, 0, 0}}, {{0, 10, 0}}, {{-10, 0, 0}}, {{0, -10, 0}}};
    for (ep::Waypoint& point : points) point.channels = {6.0};
    return points;
}

ep::Path circle() {
    return must(ep::fit_clothoid(circle_points(), {.closed = true})).path;
}

ep::Motion circle_motion() {
    return must(ep::make_motion(
        circle(), circle_points(),
        {.timing = ep::ConstantSpeed{.speed = 2, .ease_in = 0, .ease_out = 0, .start_time = 1},
         .playback = ep::Playback::loop,
         .orientation =
             {.rule = ep::FrameRule::level, .up = up, .gravity = 9.8, .max_bank = 1, .look_at = {}},
         .channels = {"width"}}));
}

void fitting() {
    const auto points = circle_points();
    const ep::Fit cold = must(ep::fit_clothoid(points, {.closed = true}));
    const ep::Fit fit = must(ep::fit_clothoid(points, {.closed = true,
                                                       .start_curvature = {},
                                                       .end_curvature = {},
                                                       .max_stretch = 3,
                                                       .max_curvature = 1,
                                                       .up = up,
                                                       .previous = &cold}));
    const ep::Path& path = fit.path;
    EXPECT(path.closed() && close(path.length(), lap) && fit.added_knots == 0 &&
           fit.warnings.empty());
    EXPECT(close(path.energy(), lap / 100) && close(path.max_curvature(), 0.1));
    EXPECT(path.corners().empty() && close(path.stations()[1], lap / 4));
    const ep::Sample at = path.sample(lap / 4);
    EXPECT(close(at.position, {0, 10, 0}) && close(at.tangent, {-1, 0, 0}) &&
           close(at.curvature, {0, -0.1, 0}));

    EXPECT(ep::fit_smooth(points, {.closed = true, .rms = 0.5, .max_curvature = 1}));
    EXPECT(close(must(ep::fit_elastica(points, {.closed = true, .max_curvature = 1})).path.length(),
                 63.149796356));
    EXPECT(
        ep::fit_quadratic(points, {.closed = true, .reparameterise = false, .max_curvature = 1}));
    EXPECT(ep::connect({.position = {0, 0, 0}, .direction = {1, 0, 0}, .curvature = dvec3(0.0)},
                       {{9, 3, 0}}, {.max_stretch = 3, .max_curvature = 1, .up = up}));

    std::vector<ep::Waypoint> arc{{.position = {10, 0, 0},
                                   .time = 0.0,
                                   .direction = dvec3(0, 1, 0),
                                   .corner = false,
                                   .straight = false,
                                   .winding = 0,
                                   .bulge = ep::Side::any,
                                   .weight = 1,
                                   .roll = 0.0,
                                   .orientation = {},
                                   .channels = {}},
                                  {{0, 10, 0}, lap / 4},
                                  {{-10, 0, 0}, lap / 2, dvec3(0, -1, 0)}};
    const ep::Fit timed = must(ep::fit_timed(
        arc, {.closed = false, .speed = 1.0, .max_curvature = 1, .up = up, .previous = nullptr}));
    EXPECT(timed.speed == 1.0 && close(timed.path.max_curvature(), 0.1));
    EXPECT(close(must(ep::estimate_timed(arc, 1.0)).length(), lap / 2));
    arc[2].time = 0.0;
    const ep::Error error = ep::fit_timed(arc).error();
    EXPECT(error.code == ep::ErrorCode::invalid_input && error.waypoint == 2U &&
           ep::max_waypoints >= 2'000'000);
}

void moving() {
    const ep::Motion motion = circle_motion();
    EXPECT(motion.path().closed() && motion.playback() == ep::Playback::loop &&
           motion.start_time() == 1);
    EXPECT(close(motion.duration(), lap / 2) && close(motion.end_time(), 1 + lap / 2) &&
           close(motion.time_at(4), 3));
    const ep::MotionState state = motion.at_time(1 + lap / 8);
    EXPECT(close(state.distance, lap / 4) && close(state.speed, 2) &&
           close(state.position, {0, 10, 0}));
    EXPECT(close(state.velocity, 2.0 * state.tangent) &&
           close(state.acceleration, 4.0 * state.curvature));
    EXPECT(close(state.orientation * dvec3(0, 0, -1), state.tangent) &&
           close(motion.frame(0) * dvec3(0, 1, 0), up));
    EXPECT(close(motion.at_distance(4).time, 3) && motion.channel_names()[0] == "width");
    EXPECT(close(motion.channel_at_distance(0, 1), 6) && close(motion.channel_at_time(0, 2), 6));
    ep::WaypointEvent events[2];
    EXPECT(motion.waypoints_passed(2, 10, events) == 1 && events[0].waypoint == 1 &&
           close(events[0].time, state.time));

    const ep::Fastest fastest{.max_speed = 50,
                              .max_accel = 5,
                              .max_brake = 9.0,
                              .max_lateral_accel = 10,
                              .max_jerk = 20,
                              .flying = true,
                              .start_time = 0};
    const ep::Motion quick = must(ep::make_motion(
        circle(), {},
        {.timing = fastest, .orientation = {.rule = ep::FrameRule::bank, .look_at = motion}}));
    EXPECT(close(quick.duration(), lap / 10, 1e-2));
    auto points = circle_points();
    points[0].time = 0;
    points[2].time = 7;
    const ep::Motion punctual = must(ep::make_motion(
        circle(), points,
        {.timing = ep::ArrivalTimes{.rest_at_ends = true},
         .playback = ep::Playback::ping_pong,
         .orientation = {.rule = ep::FrameRule::transport, .look_at = dvec3(0.0)}}));
    EXPECT(close(punctual.time_at(lap / 2), 7));
    const auto broken = must(ep::check_vehicle(motion, {.min_turn_radius = 5,
                                                        .max_speed = 1,
                                                        .max_accel = 9,
                                                        .max_brake = 9.0,
                                                        .max_lateral_accel = 9,
                                                        .max_climb = 1,
                                                        .max_bank = 1}));
    EXPECT(broken.size() == 1 && broken[0].limit == ep::Limit::speed && close(broken[0].worst, 2));
    EXPECT(broken[0].start_distance <= broken[0].worst_distance &&
           broken[0].worst_distance <= broken[0].end_distance &&
           broken[0].start_time < broken[0].end_time);
}

void asking() {
    const ep::Path path = circle();
    const ep::PathIndex index(path);
    const ep::Closest nearest = index.closest({0, 13, 0});
    EXPECT(close(nearest.distance, lap / 4) && close(nearest.position, {0, 10, 0}) &&
           close(nearest.gap, 3));
    EXPECT(close(index.closest_to_ray({0, 10, 5}, -up).gap, 0) &&
           close(ep::closest_from(index.path(), {0, 13, 0}, 14).gap, 3));
    const ep::Frames frames = must(ep::level_frames(path, up));
    const ep::PathCoordinates place = ep::to_path_coordinates(path, frames, {0, 13, 1}, lap / 4);
    EXPECT(close(place.distance, lap / 4) && close(place.right, 3) && close(place.above, 1) &&
           close(place.ahead, 0));
    EXPECT(close(ep::to_world(path, frames, place), {0, 13, 1}));
    const ep::Bounds box = ep::bounds(path);
    EXPECT(close(box.min, {-10, -10, 0}) && close(box.max, {10, 10, 0}));
    const auto cuts = must(ep::plane_crossings(path, {0, 0, 0}, {1, 0, 0}));
    EXPECT(cuts.size() == 2 && close(cuts[0].distance, lap / 4) && cuts[0].direction == -1);
    const ep::Path lifted = must(ep::transform(path, glm::dquat(1, 0, 0, 0), {10, 0, 2}));
    const auto bridges = must(ep::crossings(path, lifted, {.within = 0, .seen_along = up}));
    EXPECT(bridges.size() == 2 && close(bridges[0].first, lap / 6) &&
           close(bridges[0].second, lap / 3) && close(bridges[0].gap, 2));
    EXPECT(must(ep::self_crossings(path)).empty());
    const ep::Path halves[] = {must(ep::trim(path, 0, lap / 2)),
                               must(ep::trim(path, lap / 2, path.length()))};
    EXPECT(close(ep::reverse(must(ep::join(halves, {.closed = true}))).sample(lap / 4).position,
                 {0, -10, 0}));

    const ep::Lane lane =
        must(ep::make_lane(path, {.right = 5, .above = 0, .tolerance = 1e-4, .frames = frames}));
    EXPECT(lane.folds().empty() && close(lane.from_centre(2), 3, 1e-2) &&
           close(lane.to_centre(3), 2, 1e-2));
    EXPECT(close(lane.path().length(), 1.5 * lap, 1e-2) && ep::Fold{.from = 1, .to = 2}.to == 2);
}

void drawing() {
    const ep::Path path = circle();
    const ep::PolylinePoint last = must(ep::to_polyline(path, 0.01)).back();
    EXPECT(close(last.distance, lap) && close(last.position, {10, 0, 0}));
    const ep::Bezier first = must(ep::to_beziers(path, 0.01)).front();
    EXPECT(close(first.points[0], {10, 0, 0}) && first.from < first.to);
    const ep::Mesh road = must(ep::ribbon(path, {.width = 4.0,
                                                 .width_at = [](double) { return ep::Width(1, 2); },
                                                 .frames = {},
                                                 .tolerance = 0.01,
                                                 .max_step = 5,
                                                 .uv_length = 2}));
    EXPECT(close(road.origin + dvec3(road.positions[0]), {9, 0, 0}, 1e-4) && !road.indices.empty());
    EXPECT(road.normals.size() == road.uvs.size() && ep::max_output_count >= 5'000'000);
    EXPECT(
        ep::extrude(path, {.points = {{-0.5, 0}, {0, 1}, {0.5, 0}}, .closed = true, .caps = true}));
    const auto posts =
        must(ep::place_along(path, {.spacing = {}, .count = 4, .start = 0, .frames = {}}));
    EXPECT(close(posts[1].distance, lap / 4) && close(posts[1].position, {0, 10, 0}) &&
           close(posts[1].orientation * dvec3(0, 1, 0), up));
}

void saved_track(const std::string& folder) {
    std::ifstream file(folder + "/version1.track", std::ios::binary);
    const std::vector<char> bytes{std::istreambuf_iterator<char>(file), {}};
    const ep::Track track = must(ep::load_track(std::as_bytes(std::span(bytes))));
    EXPECT(track.closed() && close(track.length(), lap) && track.playback() == ep::Playback::loop);
    EXPECT(track.start_time() == 1 && close(track.duration(), lap / 2) &&
           track.channel_names()[0] == "width");
    const ep::TrackAccuracy accuracy = track.accuracy();
    EXPECT(accuracy.position <= 1e-3 && accuracy.batch_position <= 1e-3 && accuracy.angle <= 1e-3 &&
           accuracy.channel <= 1e-3);
    EXPECT(close(track.sample(lap / 4).position, {0, 10, 0}, 1e-3) &&
           close(track.at_time(3).distance, 4, 1e-3));
    EXPECT(close(track.at_distance(4).time, 3, 1e-3) && close(track.channel_at_distance(0, 1), 6) &&
           close(track.channel_at_time(0, 2), 6));

    double distance[] = {0};
    const float speed[] = {1};
    glm::vec3 position[1];
    glm::vec3 tangent[1];
    glm::quat orientation[1];
    float width[1];
    EXPECT(track.advance(distance, speed, lap / 4) == 1);
    EXPECT(track.at_distances(distance, {.positions = position,
                                         .tangents = tangent,
                                         .orientations = orientation,
                                         .channels = width,
                                         .origin = dvec3(0.0),
                                         .portable = true}) == 1);
    EXPECT(close(position[0], {0, 10, 0}, 1e-3) &&
           close(orientation[0] * glm::vec3(0, 0, -1), tangent[0], 2e-3) && close(width[0], 6));
    const double time[] = {1};
    EXPECT(track.at_times(time, {.positions = position}) == 1 &&
           close(track.origin() + dvec3(position[0]), {10, 0, 0}, 1e-3));
    EXPECT(!track.gpu_table().empty() && track.gpu_tick(0) == 0 && track.memory_size() > 0 &&
           *ep::track_kernel() != 0);
    EXPECT(ep::bake(circle()) &&
           ep::load_track(must(ep::bake(circle_motion(), {.tolerance = 1e-3,
                                                          .angle_tolerance = 1e-3,
                                                          .channel_tolerance = 1e-3}))
                              .to_bytes()));
}

void files(const std::string& folder) {
    const io::Loaded saved = must(io::read_file(folder + "/version1.epath"));
    EXPECT(!saved.imported && saved.warnings.empty() && saved.document.origin &&
           saved.document.paths.size() > 1);
    for (std::size_t i = 0; i < saved.document.paths.size(); ++i)
        EXPECT(io::build_path(saved.document, i));
    EXPECT(io::read_bytes(must(io::document_text(saved.document))));

    const io::Loaded table = must(io::read_bytes("0;0\n3;4\n", {.columns = {"x", "y"},
                                                                .decimal = io::DecimalMark::point,
                                                                .encoding = "",
                                                                .segment = {},
                                                                .ignore_times = false,
                                                                .up = io::UpAxis::z,
                                                                .origin = {}}));
    EXPECT(table.lines.size() == 2 &&
           table.document.paths[0].waypoints[1].position == dvec3(3, 4, 0));

    const io::DocumentPath ring{.name = "ring",
                                .waypoints = circle_points(),
                                .curve = {.kind = io::CurveKind::clothoid,
                                          .closed = true,
                                          .max_curvature = 1,
                                          .start_curvature = {},
                                          .end_curvature = {},
                                          .max_stretch = 3,
                                          .speed = {},
                                          .rms = 0,
                                          .reparameterise = true},
                                .timing = ep::ConstantSpeed{},
                                .playback = ep::Playback::once,
                                .frame = ep::FrameRule::level,
                                .gravity = 9.8,
                                .max_bank = 1,
                                .look_at = {},
                                .channels = {"width"},
                                .vehicle = {},
                                .epoch = {}};
    const io::Document document{
        .paths = {ring},
        .up = io::UpAxis::z,
        .origin = io::GeoOrigin{.latitude = 45, .longitude = 9, .height = 100}};
    const io::BuiltPath built =
        must(io::build_path(document, 0, {.previous = nullptr, .target = nullptr}));
    EXPECT(close(built.fit.path.length(), lap) && io::up_vector(io::UpAxis::y) == dvec3(0, 1, 0));
    const double two[] = {0, 1};
    for (const io::SampleOptions& options :
         {io::SampleOptions{
              .where = io::ByCount{.count = 2}, .tolerance = 0.01, .baked = true, .progress = {}},
          {io::ByStep{.step = 9}},
          {io::ByRate{.per_second = 1}},
          {io::AtDistances{.distances = two}},
          {io::AtTimes{.times = two}}}) {
        std::ostringstream text;
        EXPECT(io::write_samples(built.motion, text, options) &&
               text.str().starts_with("t,s,x,y,z,"));
    }
    EXPECT(must(io::save_document(document, "saved.epath")).warnings.empty());
    using Format = io::ExportFormat;
    for (const Format format :
         {Format::csv, Format::svg, Format::obj, Format::gltf, Format::glb, Format::godot3,
          Format::godot4, Format::tum, Format::geojson, Format::gpx, Format::wpl}) {
        EXPECT(io::export_path(
            document, 0, built.motion, "exported",
            {.format = format, .samples = {}, .width = 2.0, .rider = io::Rider::vehicle}));
    }
    std::ofstream("numbers.txt") << "s\n1.5\n";
    EXPECT(must(io::read_numbers("numbers.txt")) == std::vector{1.5} && io::max_file_bytes > 0 &&
           io::max_samples > 0);
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 2) return 2;
    fitting();
    moving();
    asking();
    drawing();
    saved_track(argv[1]);
    files(argv[1]);
    return failures == 0 ? 0 : 1;
}
