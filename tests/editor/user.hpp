// Someone at the editor, who finds controls by their names in its snapshots and reads its messages.
// With EPATHS_STEP_PICTURES set to a folder, each step() leaves a screenshot there.
#pragma once

#include <cmath>
#include <sstream>

#include "editor/running_editor.hpp"

namespace testing {

struct Screen {
    editor::View view;
    editor::Document document;
    std::vector<std::pair<std::string, glm::dvec2>> controls;
    std::string text;

    /// The first whose name starts so, preferring one of exactly that name.
    std::optional<glm::dvec2> find(const std::string& name) const {
        std::optional<glm::dvec2> found;
        for (const auto& [label, pixel] : controls) {
            if (label == name) return pixel;
            if (!found && label.starts_with(name)) found = pixel;
        }
        return found;
    }
    bool says(const std::string& words) const { return text.find(words) != std::string::npos; }
    const editor::DocumentPath& path(std::size_t index = 0) const {
        return document.paths.at(index);
    }
    ep::Motion motion(std::size_t index = 0) const {
        return require(ep::io::build_path(document, index)).motion;
    }
};

class User {
public:
    User(const ScratchFolder& folder, std::string job, const std::string& arguments)
        : job_(std::move(job)),
          snapshots_(folder / job_),
          editor_(folder, arguments + " --snapshots " + snapshots_, "1280x800") {
        editor_.await_window();
    }

    /// Once all that was done so far has been handled.
    Screen look(bool picture = false) {
        const std::string stem = snapshots_ + "/" + std::to_string(looks_++);
        xdotool(picture ? "key shift+F12" : "key F12");
        REQUIRE(eventually([&] { return fs::exists(stem + ".txt"); }));
        Screen screen{.document = require(ep::io::read_file(stem + ".epath")).document};
        std::ifstream in(stem + ".txt");
        editor::View& view = screen.view;
        std::string word;
        in >> word >> view.rect.corner.x >> view.rect.corner.y >> view.rect.size.x >>
            view.rect.size.y >> view.eye.x >> view.eye.y >> view.eye.z >> view.orientation.x >>
            view.orientation.y >> view.orientation.z >> view.orientation.w >> view.field_of_view >>
            view.focus >> view.orthographic;
        for (std::string rest; in >> word;) {
            glm::dvec2 pixel;
            if (word == "control") in >> pixel.x >> pixel.y;
            std::getline(in, rest);
            if (word == "control") screen.controls.emplace_back(rest.substr(1), pixel);
            if (word == "text") screen.text += rest + "\n";
        }
        return screen;
    }

    Screen step(const std::string& name) {
        const char* album = std::getenv("EPATHS_STEP_PICTURES");
        Screen screen = look(album != nullptr);
        if (!album) return screen;
        fs::create_directories(album);
        fs::copy_file(
            snapshots_ + "/" + std::to_string(looks_ - 1) + ".png",
            fs::path(album) / (job_ + "-" + std::to_string(++steps_) + "-" + name + ".png"),
            fs::copy_options::overwrite_existing);
        return screen;
    }

    Screen await_text(const std::string& words) {
        Screen screen;
        REQUIRE_MESSAGE(eventually([&] { return (screen = look()).says(words); }), words);
        return screen;
    }

    /// Scrolls the inspector's two halves to it, if need be.
    glm::dvec2 find(const std::string& name) {
        if (const auto pixel = look().find(name)) return *pixel;
        for (const glm::dvec2 margin : {glm::dvec2(1000, 200), glm::dvec2(1000, 700)}) {
            wheel(margin, 30);
            for (int page = 0; page < 8; ++page) {
                if (const auto pixel = look().find(name)) return *pixel;
                wheel(margin, -3);
            }
        }
        step("lost");
        FAIL("there is no control named ", name);
        return {};
    }

    static void keys(const std::string& names) { RunningEditor::keys(names); }
    void click(const glm::dvec2& pixel) const { xdotool(to(pixel) + "click 1"); }
    void click(const std::string& control) { click(find(control)); }
    void click_at(const glm::dvec3& place) { click(look().view.project(place).value()); }
    void point_at(const glm::dvec3& place) { xdotool(to(look().view.project(place).value())); }
    void choose(const std::string& list, const std::string& choice) {
        click(list);
        click(choice);
    }
    void type(const std::string& field, const std::string& text) {
        click(field);
        keys("shift");
        xdotool("type --delay 1 -- '" + text + "'");
        keys("Return");
    }
    void drag(const glm::dvec2& from, const glm::dvec2& by, int button = 1) const {
        const std::string which = std::to_string(button);
        xdotool(to(from) + "mousedown " + which + to(from + 0.5 * by) + to(from + by) + "mouseup " +
                which);
    }
    void wheel(const glm::dvec2& pixel, int notches) const {
        xdotool(to(pixel) + "click --delay 1 --repeat " + std::to_string(std::abs(notches)) +
                (notches > 0 ? " 4" : " 5"));
    }
    /// Holds the right button and a key until the view has moved.
    void fly(const std::string& key) {
        const Screen before = look();
        xdotool(to(before.view.rect.centre()) + "mousedown 3 keydown " + key);
        REQUIRE(eventually([&] { return look().view.eye != before.view.eye; }));
        xdotool("keyup " + key + " mouseup 3");
    }
    static void choose_file(const std::string& shortcut, const std::string& name) {
        RunningEditor::choose_file(shortcut, name);
    }

private:
    std::string to(const glm::dvec2& pixel) const {
        return editor_.at(static_cast<int>(std::lround(pixel.x)),
                          static_cast<int>(std::lround(pixel.y)));
    }

    std::string job_;
    std::string snapshots_;
    RunningEditor editor_;
    int looks_ = 0;
    int steps_ = 0;
};

}  // namespace testing
