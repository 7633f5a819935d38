#include <functional>

#include "editor/fixtures.hpp"

using namespace editor;
using namespace testing;
using ep::io::CurveKind;

TEST_CASE("a path can be laid down from nothing, and extended at either end") {
    Session session;
    add_waypoint(session, {0, 0, 0});
    CHECK_FALSE(session.preview());
    add_waypoint(session, {30, 0, 0});
    session.select({0});
    add_waypoint(session, {-10, 0, 0});
    CHECK_EQ(session.path().waypoints.front().position.x, -10.0);
    CHECK_NEAR(session.preview()->path().length(), 40.0, 1e-9);
    session.undo();
    CHECK_EQ(session.path().waypoints.size(), 2);
}

TEST_CASE("inserting on the path keeps its shape and its channels") {
    Session session(bend());
    add_channel(session, "width", 4.0);
    session.edit("Widen", [](DocumentPath& path) { set_channel(path.waypoints[2], 0, 8.0); });
    const ep::Motion before = session.preview()->motion;
    insert_waypoint(session, 60.0);
    CHECK_EQ(session.selection(), std::vector<std::size_t>{2});
    const ep::Motion& after = session.preview()->motion;
    for (const double distance : {20.0, 55.0, 70.0, 120.0}) {
        CHECK_NEAR(after.path().sample(distance).position, before.path().sample(distance).position,
                   1e-5);
        CHECK_NEAR(after.channel_at_distance(0, distance), before.channel_at_distance(0, distance),
                   1e-5);
    }
}

TEST_CASE("on a loop a new waypoint joins the nearest leg, the closing one included") {
    Document document{.paths = {{.waypoints = points({{0, 0}, {10, 0}, {10, 10}, {0, 10}}),
                                 .curve = {.closed = true}}}};
    Session session(document);
    add_waypoint(session, {-4, 5, 0});
    CHECK_EQ(session.selection().front(), 4);
    add_waypoint(session, {14, 5, 0});
    CHECK_EQ(session.selection().front(), 2);
}

TEST_CASE("several waypoints move and are deleted together") {
    Session session(bend());
    session.select({3, 1, 1, 99});
    move_selection(session, 3, {110, 60, 7});
    CHECK_EQ(session.path().waypoints[1].position, glm::dvec3(40, 10, 7));
    CHECK_EQ(session.path().waypoints[2].position, glm::dvec3(60, 50, 0));
    delete_selection(session);
    CHECK_NEAR(session.preview()->path().length(), std::hypot(60.0, 50.0), 1e-9);
    CHECK(session.selection().empty());
}

TEST_CASE("every curve kind and time law can be chosen in turn, open or closed") {
    for (const bool closed : {false, true}) {
        Document document{.paths = {{.waypoints = test_circuit(9), .curve = {.closed = closed}}}};
        Session session(document);
        for (const CurveKind kind : {CurveKind::timed, CurveKind::smooth, CurveKind::elastica,
                                     CurveKind::quadratic, CurveKind::clothoid}) {
            set_curve_kind(session, kind);
            CHECK_EQ(fault_of(session), "");
            for (const Timing timing :
                 {Timing::fastest, Timing::arrival_times, Timing::constant_speed}) {
                set_timing(session, timing);
                CHECK_EQ(fault_of(session), "");
            }
        }
    }
}

TEST_CASE("dragging an arrival time keeps the others, and cannot pass them") {
    Session session(bend(true));
    const double lap = session.preview()->motion.duration();
    const double next = *arrival_time(session, 2);
    set_arrival_time(session, 1, 2.0);
    const ep::Motion motion = session.preview()->motion;
    CHECK_NEAR(motion.at_time(2.0).position, glm::dvec3(40, 10, 0), 1e-6);
    CHECK_NEAR(motion.at_time(next).position, glm::dvec3(60, 50, 0), 1e-6);
    CHECK_NEAR(motion.duration(), lap, 1e-9);
    set_arrival_time(session, 1, 1e6);
    CHECK_LT(*arrival_time(session, 1), next);
    CHECK_EQ(fault_of(session), "");
}

TEST_CASE("a timed path stays solvable as it is extended, closed, moved, opened and cut") {
    Session session(bend());
    set_curve_kind(session, CurveKind::timed);
    add_waypoint(session, {130, 110, 0});
    CHECK_EQ(fault_of(session), "");
    set_closed(session, true);
    CHECK_EQ(fault_of(session), "");
    session.select(waypoints_at(session.path(), 0));
    CHECK_EQ(session.selection(), std::vector<std::size_t>{0, 5});
    move_selection(session, 0, {-5, 0, 0});
    CHECK_EQ(fault_of(session), "");
    session.select(waypoints_at(session.path(), 0));
    delete_selection(session);
    CHECK_EQ(fault_of(session), "");
    set_closed(session, false);
    insert_waypoint(session, session.preview()->path().length() - 10.0);
    session.select({session.path().waypoints.size() - 1});
    delete_selection(session);
    CHECK_EQ(fault_of(session), "");
}

TEST_CASE("a first roll stays local") {
    Session session(bend());
    session.select({1});
    set_roll(session, 0.5);
    const ep::Motion& motion = session.preview()->motion;
    const auto right_side_height = [&](std::size_t i) {
        return (motion.frame(motion.path().stations()[i]) * glm::dvec3(1, 0, 0)).z;
    };
    CHECK_NEAR(right_side_height(1), -std::sin(0.5), 1e-9);
    CHECK_NEAR(right_side_height(3), 0.0, 1e-9);
}

TEST_CASE("the vehicle follows from what the document holds") {
    Session session(bend());
    for (const Rider rider : {Rider::camera, Rider::drone, Rider::car, Rider::camera, Rider::car}) {
        set_rider(session, rider);
        CHECK_EQ(Session(session.document()).preview()->rider, rider);
        CHECK_EQ(session.preview()->road.has_value(), rider == Rider::car);
    }
}

TEST_CASE("any run of commands can be saved at each step and undone to the start") {
    Random random(7);
    Session session(bend());
    const std::string start = text_of(session);
    const auto below = [&](std::size_t count) {
        return static_cast<std::size_t>(random.uniform(0.0, static_cast<double>(count)));
    };
    const auto somewhere = [&] {
        return glm::dvec3(random.uniform(0, 100), random.uniform(0, 100), below(4) == 0 ? 9 : 0);
    };
    const std::vector<std::function<void(std::size_t)>> commands{
        [&](std::size_t) { add_waypoint(session, somewhere()); },
        [&](std::size_t) { insert_waypoint(session, random.uniform(0, 150)); },
        [&](std::size_t index) { move_selection(session, index, somewhere()); },
        [&](std::size_t index) { set_arrival_time(session, index, random.uniform(0, 20)); },
        [&](std::size_t) { delete_selection(session); },
        [&](std::size_t) { toggle_corners(session); },
        [&](std::size_t) { set_closed(session, below(2) == 0); },
        [&](std::size_t) { set_curve_kind(session, static_cast<CurveKind>(below(5))); },
        [&](std::size_t) { set_timing(session, static_cast<Timing>(below(3))); },
        [&](std::size_t) { set_rider(session, static_cast<Rider>(below(3))); },
        [&](std::size_t) { below(2) == 0 ? duplicate_path(session) : remove_path(session); },
    };
    for (int step = 0; step < 150; ++step) {
        if (session.path().waypoints.empty()) add_waypoint(session, somewhere());
        const std::size_t index = below(session.path().waypoints.size());
        session.select({index});
        commands[below(commands.size())](index);
        CHECK_FALSE(text_of(session).empty());
    }
    while (session.undo_label()) session.undo();
    CHECK_EQ(text_of(session), start);
}
