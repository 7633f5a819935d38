// The edits for shots, roads and missions, without a window.
#include <glm/gtc/quaternion.hpp>

#include "editor/worlds.hpp"
#include "model/backdrop.hpp"
#include "model/earth.hpp"
#include "model/handles.hpp"
#include "model/recovery.hpp"
#include "model/shot.hpp"
#include "model/text.hpp"
#include "model/tracks.hpp"
#include "model/wording.hpp"

using namespace editor;
using namespace testing;

namespace {

View view_from(const glm::dvec3& eye, double yaw) {
    OrbitCamera camera{.yaw = yaw, .pitch = 0.2};
    camera.stand_at(eye, 10.0);
    return camera.view({});
}

Workspace three_keys() {
    Workspace workspace = Workspace::blank();
    for (int i = 0; i < 3; ++i)
        add_key(workspace, view_from({10.0 * i, 3.0 * i * i, 2.0}, 0.4 * i));
    return workspace;
}

/// The bend, and a branch from the middle of its second leg.
Workspace forked_road() {
    Workspace workspace({bend()});
    Session& session = workspace.session;
    const ep::Path trunk = session.preview()->path();
    add_path(session);
    add_waypoint_on(session, 0,
                    trunk.sample(0.5 * (trunk.stations()[1] + trunk.stations()[2])).position);
    add_waypoint(session, {30, 80, 0});
    session.finish_edit();
    return workspace;
}

/// It changes the document, in one step, and a crash after it loses nothing.
void check_undone_and_recovered(Workspace& workspace, const std::string& name,
                                const std::function<void()>& edit) {
    INFO(name);
    Session& session = workspace.session;
    session.finish_edit();
    const std::string before = text_of(session);
    edit();
    session.finish_edit();
    const std::string after = text_of(session);
    CHECK_NE(after, before);
    CHECK_EQ(fault_of(session), "");
    session.undo();
    CHECK_EQ(text_of(session), before);
    session.redo();
    CHECK_EQ(text_of(session), after);
    const ScratchFolder folder;
    CHECK_FALSE(Recovery(folder / "state").keep(session));
    const auto orphan = Recovery(folder / "state").find_orphan();
    const Session recovered(require(ep::io::read_file(orphan.value().copy)).document);
    CHECK_EQ(text_of(recovered), after);
    CHECK_EQ(recovered.world().has_value(), session.world().has_value());
}

}  // namespace

#define CHECK_EDIT(...) check_undone_and_recovered(workspace, #__VA_ARGS__, [&] { __VA_ARGS__; })

TEST_CASE("each edit of a shot is one step to undo, and is recovered") {
    Workspace workspace = three_keys();
    Session& session = workspace.session;
    CHECK_EDIT(add_key(workspace, view_from({30, 30, 5}, 1.0)));
    session.select({1});
    CHECK_EDIT(replace_key(workspace, view_from({11, 2, 3}, 0.1)));
    CHECK_EDIT(set_hold(session, 1.5));
    CHECK_EDIT(toggle_eases(session));
    CHECK_EDIT(set_duration(session, 20.0));
    workspace.seek(2.0);
    CHECK_EDIT(for (int i = 0; i < 3; ++i) steer_camera(workspace, {{5, 2}, {0, 0, 0.1}, 1.1}));
    CHECK_EQ(session.path().waypoints.size(), 5);
    CHECK_EDIT(key_target(session, {0, 20, 0}));
    CHECK_EDIT(steer_camera(workspace, {{5, 2}}));
    CHECK_EDIT(set_timing(session, Timing::fastest));
    CHECK_EDIT(set_vehicle_limits(session, {.max_speed = 3.0, .max_accel = 1.0, .ceiling = 4.0}));
}

TEST_CASE("each edit of a road or a world is one step to undo, and is recovered") {
    const ScratchFolder folder;
    Workspace workspace = forked_road();
    Session& session = workspace.session;
    CHECK_EDIT(set_road_width(session, 5.0));
    CHECK_EDIT(set_cross_section(session, ep::io::CrossSection::barriers));
    CHECK_EDIT(add_waypoint_on(session, 0, {110, 60, 0}));
    CHECK((session.path().ends_on == "path"));
    session.activate(0);
    session.select({1});
    CHECK_EDIT(move_selection(session, 1, {45, 0, 3}));
    CHECK_EDIT(rename_path(session, "High Street"));
    session.activate(1);
    CHECK_EDIT(detach(session));
    CHECK_EDIT(session.edit("Traffic", [](DocumentPath& path) { path.traffic = 4; }));
    workspace.update(0.0);
    CHECK_EQ(workspace.crowds.at(1).agents().size(), 4);
    CHECK_EDIT(open_world(workspace, write_hall(folder)));
    CHECK_EDIT(set_world_up(workspace, ep::io::UpAxis::z));
}

TEST_CASE("each edit of a mission is one step to undo, and is recovered") {
    Workspace workspace = Workspace::from_file(
        require(ep::io::read_bytes(
            "QGC WPL 110\n0 1 0 16 0 0 0 0 47 8 500 1\n1 0 3 22 0 0 0 0 47 8 20 1\n"
            "2 0 3 16 5 0 0 0 47.05 8 40 1\n3 0 3 16 0 0 0 0 47.05 8.01 40 1\n")),
        "a.waypoints");
    Session& session = workspace.session;
    CHECK(session.preview()->rider == Rider::drone);
    const std::size_t held = session.path().waypoints.size() - 2;
    // 5.6 km away, and so 2.4 m under the origin's plane.
    CHECK_NEAR(place_of(session, session.path().waypoints[held].position).height, 40.0, 1e-3);
    CHECK_NEAR(hold_at(session.path(), held), 5.0, 1e-9);
    session.select(waypoints_at(session.path(), held));
    CHECK_EDIT(set_coordinate(session, session.selection(), &ep::io::GeoPoint::height, 45.0));
    CHECK_EDIT(set_hold(session, 0.0));
    const ep::io::MissionItem item =
        require(ep::io::mission_to_export(session.document(), 0, session.preview()->motion))
            .mission.items.at(1);
    CHECK_EQ(item.params[0], 0.0);
    CHECK_NEAR(item.params[6], 45.0, 1e-3);
}

TEST_CASE("a branch keeps its share of its trunk's leg, and outlives the trunk") {
    Workspace workspace = forked_road();
    Session& session = workspace.session;
    session.activate(0);
    select_all(session);
    const glm::dvec3 start = session.document().paths[1].waypoints[0].position;
    for (int step = 1; step <= 5; ++step) move_selection(session, 0, {0, -20 * step, step});
    CHECK_NEAR(session.outcome(1).preview->path().sample(0.0).position,
               start + glm::dvec3(0, -100, 5), 1e-6);
    insert_waypoint(session, 10.0);
    CHECK_LT(
        session.preview()->index.closest(session.document().paths[1].waypoints[0].position).gap,
        1e-4);

    add_waypoint_on(session, 1, {30, 80, 0});
    CHECK(contains(session.take_notice(), "Not joined"));
    remove_path(session);
    CHECK_EQ(fault_of(session), "");
}

TEST_CASE("every change of pace keeps holds, waits and eases") {
    for (const Timing first : {Timing::constant_speed, Timing::fastest}) {
        Document document = bend();
        DocumentPath& path = document.paths[0];
        path.waypoints.insert(path.waypoints.begin() + 1, ep::Waypoint(path.waypoints[1]));
        const double times[] = {0.0, 5.0, 7.0, 12.0, 20.0};
        for (std::size_t i = 0; i < 5; ++i) path.waypoints[i].time = times[i];
        path.waypoints[3].hold = 1.0;
        path.timing = ep::ArrivalTimes{.rest_at_ends = true};
        Session session(document);
        for (const Timing timing :
             {first, Timing::arrival_times, Timing::fastest, Timing::constant_speed}) {
            set_timing(session, timing);
            session.finish_edit();
            REQUIRE_EQ(fault_of(session), "");
            const ep::Motion& motion = session.preview()->motion;
            CHECK_LT(motion.at_time(motion.start_time() + 1e-6).speed, 1e-3);
            for (const auto& [index, hold] : {std::pair{1, 2.0}, std::pair{3, 1.0}}) {
                const double arrival = motion.time_at(motion.path().stations()[index]);
                CHECK_LT(motion.at_time(arrival + hold - 0.01).speed, 1e-9);
                CHECK_GT(motion.at_time(arrival + hold + 0.3).speed, 0.0);
            }
        }
        CHECK(contains(session.take_notice(), "no longer"));
    }
}

TEST_CASE("a time that is out of order is said to be") {
    Workspace workspace = three_keys();
    workspace.session.take_notice();
    set_arrival_time(workspace.session, 2, 4.0);
    CHECK_EQ(workspace.session.take_notice(), "");
    set_arrival_time(workspace.session, 2, 1.0);
    CHECK(contains(workspace.session.take_notice(), "before the key at 3 s"));
}

TEST_CASE("keying one target leaves the other keys' aims, and each channel has a track") {
    Workspace workspace = three_keys();
    Session& session = workspace.session;
    key_target(session, {0, 50, 2});
    const auto aim_at = [&](std::size_t key) {
        return session.preview()->motion.at_time(*arrival_time(session, key)).orientation *
               glm::dvec3(0, 0, -1);
    };
    CHECK_NEAR(aim_at(1), view_from({}, 0.4).forward(), 1e-6);
    CHECK_NEAR(aim_at(2), glm::normalize(glm::dvec3(-20, 38, 0)), 1e-6);
    add_channel(session, "focus", 4.0);
    const auto tracks = sample_tracks(session, 0.0, 1.0);
    CHECK((tracks.at(0).name == "fov" && tracks.at(1).name == "focus"));
    CHECK_NEAR(tracks[1].values.at(100), 4.0, 1e-12);
}

TEST_CASE("looking about keeps the eye, and framing one point closes in on it") {
    Workspace workspace({bend()});
    const Rect rect{{0, 0}, {800, 600}};
    workspace.settle_camera(rect, rect);
    const View before = workspace.view(rect);
    workspace.camera.look({120, -400});
    CHECK_NEAR(workspace.view(rect).eye, before.eye, 1e-9);
    CHECK_GT(workspace.view(rect).forward().z, 0.0);
    workspace.session.select({1});
    workspace.frame_selection();
    workspace.settle_camera(rect, rect);
    CHECK_LT(workspace.camera.distance, 0.6 * before.focus);
    CHECK_NEAR(workspace.camera.target, glm::dvec3(40, 10, 0), 1e-9);
}

TEST_CASE("messages name the editor's controls, and never a flag") {
    for (const char* content : {"0,0\n1,1\n", "x;y\n1,234;2\n3;4\n", "x,y,t\n0,0,2\n1,1,1\n",
                                "a,b\n0,0\n1,1\n", "x,y\n0,0\n1,1\n#\xE4\n"}) {
        const auto loaded = ep::io::read_bytes(content);
        for (const std::string& message :
             loaded ? loaded->warnings : std::vector{loaded.error().message})
            CHECK_MESSAGE(!contains(for_editor(message), "--"), message);
    }
    CHECK_EQ(for_editor("a; give --ignore-times"), "a; tick Ignore times in the Open dialog");
    CHECK_EQ(for_editor("too fast; give --unheard-of 3; or not"), "too fast; or not");
    CHECK_EQ(date_text(1717156800.5), "2024-05-31 12:00:00 UTC");
}
