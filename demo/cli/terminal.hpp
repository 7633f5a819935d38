// Standard error: messages, and progress when someone is watching.
#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace cli {

/// With control characters made harmless, since names come from files.
std::string for_terminal(std::string text);
/// One line, after the program's name.
void print_message(const std::string& text);

/// While it lives, shows what is being done and for how long. It shows nothing during the first
/// second, or if standard error is not a terminal.
class Progress {
public:
    explicit Progress(std::string activity);
    ~Progress();
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    /// From 0 to 1.
    void set_fraction(double fraction);

private:
    void show_until_finished();

    std::string activity_;
    std::mutex mutex_;
    std::condition_variable wake_;
    double fraction_ = 0.0;
    bool finished_ = false;
    std::thread thread_;
};

}  // namespace cli
