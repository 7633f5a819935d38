#include "model/workspace.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <glm/gtc/quaternion.hpp>
#include <iterator>

#include "model/recovery.hpp"

namespace editor {
namespace {

/// Longer motions start speeded up, so that something is seen to move.
constexpr double longest_watchable_pass = 150.0;
constexpr double pause_before_replay = 1.0;

/// A scene's agents are the traffic of its first path.
Document with_traffic(scenes::Scene& scene) {
    if (scene.staging.agents > 0)
        scene.document.paths.at(0).traffic = static_cast<int>(scene.staging.agents);
    return std::move(scene.document);
}

/// A scene's world becomes ordinary files in the user's state folder, so that a copy which is saved
/// or recovered finds it again. If they cannot be written, the scene opens with the usual note.
void lay_out_world(scenes::Scene& scene) {
    const std::filesystem::path folder = Recovery::default_folder() / "scenes";
    std::error_code ignored;
    std::filesystem::create_directories(folder, ignored);
    for (const auto& [name, bytes] : scene.world_files) {
        std::ifstream old(folder / name, std::ios::binary);
        if (std::string(std::istreambuf_iterator<char>(old), {}) == bytes) continue;
        std::ofstream(folder / name, std::ios::binary) << bytes;
    }
    std::string& file = scene.document.world->file;
    const std::u8string whole = std::filesystem::absolute(folder / file, ignored).u8string();
    file.assign(whole.begin(), whole.end());
}

}  // namespace

Workspace::Workspace(scenes::Scene scene, std::size_t active_path)
    : session(with_traffic(scene), scene.staging.copies), staging(std::move(scene.staging)) {
    session.activate(active_path);
    adding = session.path().waypoints.empty();
    choose_ground_height();
    camera = {.axes = ground().axes, .pitch = staging.pitch, .top = staging.top_view};
    if (staging.yaw) {
        camera.yaw = *staging.yaw;
    } else if (!camera.top) {
        camera.face_broadside(everything());
    }
    if (const Preview* preview = session.preview()) {
        clock_ = preview->motion.start_time();
        rate = std::max(1.0, round_step(2.0 * preview->motion.duration() / longest_watchable_pass));
    }
    seek(staging.start_time.value_or(clock_));
}

Workspace Workspace::blank() {
    return Workspace({.staging = {.title = "New path", .hint = editing_hint}});
}

Workspace Workspace::from_scene(const scenes::Entry& scene, std::optional<std::size_t> agents) {
    scenes::Scene made = scene.make();
    made.staging.agents = agents.value_or(made.staging.agents);
    if (!made.world_files.empty()) lay_out_world(made);
    Workspace workspace(std::move(made));
    workspace.scene_name = scene.name;
    return workspace;
}

Workspace Workspace::from_file(ep::io::Loaded loaded, const std::filesystem::path& file,
                               std::size_t active_path) {
    scenes::Staging staging{.title = file.filename().string(), .hint = editing_hint};
    Workspace workspace({std::move(loaded.document), std::move(staging)}, active_path);
    workspace.import_notes = std::move(loaded.warnings);
    if (!loaded.imported && file != "-") workspace.session.set_file(file);
    if (const Preview* preview = workspace.session.preview()) {
        scenes::Overlays& overlays = workspace.staging.overlays;
        overlays.speed_colours = preview->highest_speed > 1.01 * preview->lowest_speed;
        overlays.roads = !workspace.session.path().denoise;
        overlays.rail_inset = preview->rider == Rider::camera;
    }
    return workspace;
}

void Workspace::choose_ground_height() {
    const Preview* preview = session.preview();
    if (!preview) return;
    double lowest = std::numeric_limits<double>::infinity();
    for (const glm::dvec3& point : everything())
        lowest = std::min(lowest, glm::dot(point, session.up()));
    // Something that flies is seen above height 0, if that is near. Roads lie on the ground.
    const bool flies_above_zero =
        preview->rider != Rider::car && lowest > 0.0 && lowest < preview->extent;
    ground_height_ = flies_above_zero || session.path().mission ? 0.0 : lowest;
}

void Workspace::seek(double time) {
    const auto driver = staging.agents_on_gpu ? Crowd::Driver::gpu : Crowd::Driver::batch;
    crowds.resize(session.document().paths.size());
    std::size_t room = max_agents;
    for (std::size_t i = 0; i < crowds.size(); ++i) {
        const auto asked =
            static_cast<std::size_t>(std::max(session.document().paths[i].traffic, 0));
        crowds[i].follow(session.outcome(i).preview, std::min(asked, room), driver);
        crowds[i].advance(time - clock_);
        room -= crowds[i].agents().size();
    }
    clock_ = time;
}

void Workspace::update(double seconds) {
    seek(clock_ + (playing ? seconds * rate : 0.0));
    const Preview* active = session.preview();
    if (!playing || !active || active->motion.playback() != ep::Playback::once) return;
    double first = active->motion.start_time();
    double last = active->motion.end_time();
    for (std::size_t i = 0; i < session.document().paths.size(); ++i) {
        const Preview* other = session.outcome(i).preview.get();
        if (!other || other->motion.playback() != ep::Playback::once) continue;
        first = std::min(first, other->motion.start_time());
        last = std::max(last, other->motion.end_time());
    }
    // Not through seek: the crowd carries on.
    if (clock_ < first || clock_ > last + pause_before_replay * rate) clock_ = first;
}

double Workspace::time_in_pass(const ep::Motion& motion) const {
    const double passes = (clock_ - motion.start_time()) / motion.duration();
    double share = std::clamp(passes, 0.0, 1.0);
    if (motion.playback() == ep::Playback::loop) share = passes - std::floor(passes);
    if (motion.playback() == ep::Playback::ping_pong) share = std::abs(std::remainder(passes, 2.0));
    return motion.start_time() + share * motion.duration();
}

const std::vector<glm::dvec3>& Workspace::cut_outline() {
    if (outlined_ != std::pair(session.scenery(), *cut)) {
        outlined_ = {session.scenery(), *cut};
        outline_ = session.scenery() ? outline_at(*session.scenery(), session.up(), *cut)
                                     : std::vector<glm::dvec3>();
    }
    return outline_;
}

Ground Workspace::ground() const {
    const glm::dvec3 up = session.up();
    return Ground::with_up(
        up, session.world() ? glm::dot(session.world()->bounds().min, up) : ground_height_);
}

double Workspace::grid_step(const View& view) {
    return std::pow(10.0, std::ceil(std::log10(9.0 * view.pixel_size(view.focus))));
}

View Workspace::rail_view(const Rect& rect) const {
    const Preview& preview = *session.preview();
    const ep::MotionState state = preview.motion.at_time(clock_);
    // A driver's eyes are above the road.
    const double height = preview.rider == Rider::car ? 0.3 * preview.rider_size : 0.0;
    // The picture starts at 1 / 100 of this, which must be nearer than the walls.
    double focus = 10.0 * preview.rider_size;
    if (session.world() && session.path().curve.clearance > 0.0)
        focus = std::min(focus, 20.0 * session.path().curve.clearance);
    return {.rect = rect,
            .eye = state.position + state.orientation * glm::dvec3(0.0, height, 0.0),
            .orientation = state.orientation,
            .field_of_view = preview.field_of_view(clock_),
            .focus = focus};
}

View Workspace::view(const Rect& rect) const {
    const Preview* preview = session.preview();
    if (!preview || mode == ViewMode::orbit) {
        View view = camera.view(rect);
        if (cut && (view.orthographic || glm::dot(view.eye, session.up()) > *cut)) view.cut = cut;
        return view;
    }
    if (mode == ViewMode::rail) return rail_view(rect);
    const ep::MotionState state = preview->motion.at_time(clock_);
    glm::dquat frame = preview->motion.frame(state.distance);
    // A body that stays upright in a climb is followed from behind, and not from below.
    if (session.path().frame == ep::FrameRule::multirotor ||
        session.path().frame == ep::FrameRule::upright) {
        OrbitCamera level{.axes = ground().axes};
        level.adopt({.orientation = state.orientation});
        level.pitch = 0.0;
        frame = level.view(rect).orientation;
    }
    return {.rect = rect,
            .eye = state.position + frame * glm::dvec3(0.0, 1.3, 3.2) * preview->rider_size,
            .orientation = frame * glm::angleAxis(-0.2, glm::dvec3(1.0, 0.0, 0.0)),
            .field_of_view = 0.9,
            .focus = 10.0 * preview->rider_size};
}

std::vector<glm::dvec3> Workspace::everything() const {
    std::vector<glm::dvec3> points;
    for (std::size_t i = 0; i < session.document().paths.size(); ++i) {
        for (const ep::Waypoint& waypoint : session.document().paths[i].waypoints) {
            points.push_back(waypoint.position);
        }
        if (const auto& preview = session.outcome(i).preview) {
            for (const LinePoint& point : preview->line) points.push_back(point.position);
        }
    }
    if (staging.catmull_rom) {
        for (const ep::Waypoint& waypoint : session.document().paths.front().waypoints) {
            points.push_back(waypoint.position + *staging.catmull_rom);
        }
    }
    // A path is framed closely, so the world counts only until there is one.
    if (const Scenery* scenery = session.scenery().get(); scenery && points.size() < 2) {
        for (std::size_t i = 0; i < scenery->indices.size();
             i += 1 + scenery->indices.size() / 20'000)
            points.push_back(scenery->origin +
                             glm::dvec3(scenery->vertices[scenery->indices[i]].position));
    } else if (session.world() && points.size() < 2) {
        const ep::Bounds box = session.world()->bounds();
        for (int corner = 0; corner < 8; ++corner)
            points.push_back(
                glm::mix(box.min, box.max, glm::bvec3(corner & 1, corner & 2, corner & 4)));
    }
    for (const scenes::Prop& prop : staging.props) {
        if (prop.kind != scenes::Prop::Kind::building) continue;
        points.emplace_back(prop.place, 0.0);
        points.emplace_back(prop.place, prop.size.z);
    }
    return points;
}

void Workspace::frame_world() {
    cut.reset();
    camera.axes = ground().axes;
    if (session.scenery()) camera.face_broadside(everything());
    frame_all();
}

void Workspace::toggle_top_view() {
    camera.top = !camera.top;
    mode = ViewMode::orbit;
}

void Workspace::fly_from_rider() {
    if (session.preview()) camera.adopt(rail_view({}));
    mode = ViewMode::orbit;
}

/// One point has no size to fill the view with, so its shorter leg stands in.
void Workspace::close_in_on(std::size_t waypoint) {
    const std::vector<ep::Waypoint>& all = session.path().waypoints;
    const glm::dvec3 place = all[waypoint].position;
    double leg = 0.25 * camera.distance;
    for (const std::size_t i : {waypoint - 1, waypoint + 1}) {
        if (i < all.size() && all[i].position != place)
            leg = std::min(leg, glm::distance(all[i].position, place));
    }
    camera.target = place;
    camera.distance = 2.0 * leg;
}

void Workspace::settle_camera(const Rect& rect, const Rect& area) {
    fresh_ = false;
    camera.axes = ground().axes;
    if (framing_ == Framing::none) return;
    std::vector<glm::dvec3> points;
    if (framing_ == Framing::selection) {
        for (const std::size_t i : session.selection())
            points.push_back(session.path().waypoints[i].position);
    }
    if (!points.empty() && std::ranges::count(points, points.front()) == std::ssize(points))
        close_in_on(session.selection().front());
    if (points.empty()) points = everything();
    camera.frame(rect, area, points);
    // A road or a flock reaches beyond its path.
    double reach =
        session.preview() && staging.overlays.roads ? 0.5 * session.preview()->road_width : 0.0;
    for (const Agent& agent : crowd().agents())
        reach = std::max<double>(reach, glm::length(agent.offset));
    if (framing_ == Framing::all)
        camera.distance += 2.5 * reach /
                           (area.size.y * camera.view(rect).pixel_size(camera.distance)) *
                           camera.distance;
    framing_ = Framing::none;
}

}  // namespace editor
