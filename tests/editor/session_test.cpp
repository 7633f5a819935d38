#include "editor/fixtures.hpp"
#include "model/recovery.hpp"

using namespace editor;
using namespace testing;

TEST_CASE("a drag is one undo step, and undo and redo restore the document exactly") {
    Session session(bend());
    const std::string before = text_of(session);
    const double length = session.preview()->path().length();
    session.select({1});
    for (int step = 1; step <= 5; ++step) move_selection(session, 1, {40, 10 - 4 * step, 0});
    session.finish_edit();
    const std::string after = text_of(session);
    CHECK(session.unsaved());
    CHECK_GT(session.preview()->path().length(), length);

    session.undo();
    CHECK_EQ(text_of(session), before);
    CHECK_EQ(session.preview()->path().length(), length);
    CHECK_FALSE(session.unsaved());
    CHECK_FALSE(session.undo_label());
    session.redo();
    CHECK_EQ(text_of(session), after);

    session.undo();
    toggle_corners(session);
    CHECK_FALSE(session.redo_label());
}

TEST_CASE("after a drag, the path shown is the one that the saved file gives") {
    const ScratchFolder folder;
    Session session(bend(true));
    session.select({2});
    for (int step = 0; step < 40; ++step)
        move_selection(session, 2, {60 - 3 * step, 50 - 3 * step, 0});
    require(session.save(folder / "drag.epath"));
    CHECK_FALSE(session.unsaved());
    const Session reopened(require(ep::io::read_file(folder / "drag.epath")).document);
    CHECK_EQ(text_of(reopened), text_of(session));
    CHECK_EQ(reopened.preview()->path().length(), session.preview()->path().length());
}

TEST_CASE("an edit with no solution keeps the last good path and names the leg") {
    Session session(bend());
    set_curve_kind(session, ep::io::CurveKind::timed);
    session.edit("Speed", [](DocumentPath& path) { path.curve.speed = 11.0; });
    REQUIRE_EQ(fault_of(session), "");
    const double length = session.preview()->path().length();

    session.select({3});
    move_selection(session, 3, {500, 60, 0});
    REQUIRE(session.outcome(0).error);
    CHECK_EQ(session.outcome(0).error->waypoint, 3);
    CHECK(contains(fault_of(session), "speed"));
    CHECK_EQ(session.preview()->path().length(), length);
    CHECK_FALSE(session.current_preview());
    session.undo();
    CHECK_EQ(fault_of(session), "");
}

TEST_CASE("a failed save leaves the work unsaved") {
    const ScratchFolder folder;
    Session session(bend());
    set_closed(session, true);
    CHECK_FALSE(session.save(folder / "missing/a.epath"));
    CHECK(session.unsaved());
    CHECK(session.file().empty());
}

TEST_CASE("a camera follows edits to the path that it looks at, through renaming and removal") {
    Session session(bend());
    duplicate_path(session);
    session.edit("Look", [](DocumentPath& path) { path.look_at = std::string("path"); });
    session.activate(0);
    rename_path(session, "car");
    session.select({0});
    move_selection(session, 0, {5, -30, 0});

    const ep::MotionState camera = session.outcome(1).preview->motion.at_time(0.0);
    CHECK_NEAR(camera.orientation * glm::dvec3(0, 0, -1),
               glm::normalize(glm::dvec3(5, -30, 0) - camera.position), 1e-9);
    remove_path(session);
    CHECK_EQ(session.document().paths.size(), 1);
    CHECK_EQ(fault_of(session), "");
    remove_path(session);
    CHECK(session.path().waypoints.empty());
}

TEST_CASE("unsaved work is offered only once its editor has gone") {
    const ScratchFolder folder;
    const Recovery next_run(folder / "state");
    Session session(bend());
    session.set_file("/work in progress/rail.epath");
    {
        Recovery crashing(folder / "state");
        set_closed(session, true);
        CHECK_FALSE(crashing.keep(session));
        CHECK_FALSE(next_run.find_orphan());
    }
    const auto orphan = next_run.find_orphan();
    REQUIRE(orphan);
    CHECK_EQ(orphan->original, session.file());
    CHECK_EQ(text_of(Session(require(ep::io::read_file(orphan->copy)).document)), text_of(session));
    Recovery::discard(*orphan);
    CHECK(fs::is_empty(folder / "state"));
}

TEST_CASE("saving removes the recovery copy") {
    const ScratchFolder folder;
    Recovery recovery(folder / "state");
    Session session(bend());
    set_closed(session, true);
    recovery.keep(session);
    CHECK_FALSE(fs::is_empty(folder / "state"));
    require(session.save(folder / "a.epath"));
    recovery.keep(session);
    CHECK(fs::is_empty(folder / "state"));
}

TEST_CASE("an imported file is never the one that Save writes, whatever its name") {
    const auto file_to_save = [](const std::string& content) {
        return Workspace::from_file(require(ep::io::read_bytes(content)), "a.epath").session.file();
    };
    CHECK(file_to_save("x,y\n0,0\n1,1\n").empty());
    CHECK_EQ(file_to_save(text_of(Session(bend()))), "a.epath");
}
