// The editor's files and recovery, driven by real mouse and key events.
#include "editor/running_editor.hpp"

using namespace testing;

namespace {

Waypoints saved_waypoints(const std::string& file) {
    return require(ep::io::read_file(file)).document.paths.at(0).waypoints;
}

}  // namespace

TEST_SUITE("input" * doctest::skip()) {
    TEST_CASE("add points, drag one, undo, redo, save and reopen") {
        const ScratchFolder folder;
        RunningEditor editor(folder, "--agents 0");
        editor.await_window();
        RunningEditor::keys("ctrl+n t space");
        xdotool(editor.at(100, 300) + "click 1" + editor.at(200, 300) + "click 1" +
                editor.at(300, 200) + "click 1 key Escape");
        xdotool(editor.at(300, 200) + "mousedown 1" + editor.at(330, 190) + editor.at(380, 240) +
                "mouseup 1");
        RunningEditor::keys("ctrl+z");
        RunningEditor::choose_file("ctrl+s", "a");
        editor.await_title("a.epath");

        // From above, pixels map evenly to the ground: the first two points give the scale.
        const Waypoints undone = saved_waypoints(folder / "a.epath");
        REQUIRE_EQ(undone.size(), 3);
        const double pixel = (undone[1].position.x - undone[0].position.x) / 100.0;
        CHECK_GT(pixel, 0.0);
        CHECK_NEAR(undone[2].position, undone[0].position + pixel * glm::dvec3(200, 100, 0), 1e-9);

        RunningEditor::keys("ctrl+y");
        RunningEditor::choose_file("ctrl+shift+s", "b");
        editor.await_title("b.epath");
        const glm::dvec3 dragged = undone[0].position + pixel * glm::dvec3(280, 60, 0);
        CHECK_NEAR(saved_waypoints(folder / "b.epath").at(2).position, dragged, 1e-9);

        RunningEditor::choose_file("ctrl+e", "shot");
        CHECK(eventually([&] { return fs::exists(folder / "shot.gltf"); }));

        RunningEditor::keys("Escape ctrl+n");
        editor.await_title("New path");
        RunningEditor::choose_file("ctrl+o", "b.epath");
        RunningEditor::keys("space l");
        editor.await_title("*b.epath");
        // Quitting asks first, and Enter saves.
        RunningEditor::keys("ctrl+q");
        xdotool("key Return");
        CHECK_EQ(editor.await_exit(), 0);
        const editor::DocumentPath last =
            require(ep::io::read_file(folder / "b.epath")).document.paths.at(0);
        CHECK(last.curve.closed);
        CHECK_NEAR(last.waypoints.at(2).position, dragged, 1e-9);
        CHECK(fs::is_empty(folder / "state/epaths-demo"));
    }

    TEST_CASE("work survives a crash") {
        const ScratchFolder folder;
        require(ep::io::save_document(bend(), folder / "work.epath"));
        {
            RunningEditor editor(folder, "work.epath");
            editor.await_window();
            RunningEditor::keys("space l");
            REQUIRE(eventually(
                [&] { return shell("ls " + folder / "state/epaths-demo/*.epath").status == 0; }));
        }
        RunningEditor editor(folder, "--agents 0");
        editor.await_window();
        RunningEditor::keys("shift Return");
        editor.await_title("*work.epath");
        RunningEditor::keys("ctrl+s");
        editor.await_title("work.epath");
        CHECK(require(ep::io::read_file(folder / "work.epath")).document.paths.at(0).curve.closed);
    }
}
