// The editor in a window, sent real mouse and key events. It handles them in order however slow its
// frames are, so tests wait only for results, never for a fixed time.
#pragma once

#include <spawn.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <functional>
#include <thread>

#include "editor/fixtures.hpp"
#include "editor/shell.hpp"

namespace testing {

inline bool eventually(const std::function<bool()>& condition) {
    const auto until = std::chrono::steady_clock::now() + std::chrono::minutes(2);
    while (std::chrono::steady_clock::now() < until) {
        if (condition()) return true;
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    return false;
}

inline void xdotool(const std::string& arguments) {
    const Ran ran = shell("xdotool " + arguments);
    REQUIRE_MESSAGE(ran.status == 0, ran.output);
}

class RunningEditor {
public:
    RunningEditor(const ScratchFolder& folder, const std::string& arguments,
                  const std::string& size = "800x560") {
        const std::string command = "cd " + folder / "" + " && XDG_STATE_HOME=" + folder / "state" +
                                    " exec '" DEMO "' --size " + size + " " + arguments;
        const char* words[] = {"sh", "-c", command.c_str(), nullptr};
        REQUIRE_EQ(
            posix_spawnp(&process_, "sh", nullptr, nullptr, const_cast<char**>(words), environ), 0);
    }
    RunningEditor(const RunningEditor&) = delete;
    RunningEditor& operator=(const RunningEditor&) = delete;
    /// As a crash would end it.
    ~RunningEditor() {
        if (process_ == 0) return;
        kill(process_, SIGKILL);
        waitpid(process_, nullptr, 0);
    }

    void await_window() {
        REQUIRE(eventually([&] {
            const Ran found = shell("xdotool search --all --pid " + std::to_string(process_) +
                                    " --name ' - epaths-demo'");
            window_ = found.output.substr(0, found.output.find('\n'));
            return found.status == 0;
        }));
        xdotool("windowfocus " + window_ + at(200, 200));
    }

    void await_title(const std::string& name) const {
        REQUIRE_MESSAGE(eventually([&] {
                            return shell("xdotool getwindowname " + window_).output ==
                                   name + " - epaths-demo\n";
                        }),
                        name);
    }

    std::string at(int x, int y) const {
        return " mousemove --window " + window_ + " " + std::to_string(x) + " " +
               std::to_string(y) + " ";
    }

    /// Each key takes two frames, so the idle ones give a dialog time to open or close.
    static void keys(const std::string& names) { xdotool("key " + names + " shift shift"); }

    static void choose_file(const std::string& shortcut, const std::string& name) {
        keys(shortcut);
        xdotool("type " + name);
        keys("Return");
    }

    int await_exit() {
        int status = -1;
        REQUIRE(eventually([&] { return waitpid(process_, &status, WNOHANG) == process_; }));
        process_ = 0;
        return status;
    }

private:
    pid_t process_ = 0;
    std::string window_;
};

}  // namespace testing
