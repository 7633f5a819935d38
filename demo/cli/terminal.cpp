#include "cli/terminal.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace cli {

std::string for_terminal(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
    return text;
}

void print_message(const std::string& text) {
    std::fprintf(stderr, "epaths: %s\n", for_terminal(text).c_str());
}

Progress::Progress(std::string activity) : activity_(std::move(activity)) {
    if (isatty(fileno(stderr)) != 0) thread_ = std::thread([this] { show_until_finished(); });
}

Progress::~Progress() {
    if (!thread_.joinable()) return;
    {
        const std::lock_guard lock(mutex_);
        finished_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void Progress::set_fraction(double fraction) {
    const std::lock_guard lock(mutex_);
    fraction_ = fraction;
}

void Progress::show_until_finished() {
    constexpr const char* clear_line = "\r\033[K";
    std::unique_lock lock(mutex_);
    int seconds = 0;
    while (!wake_.wait_for(lock, std::chrono::seconds(1), [this] { return finished_; })) {
        std::fprintf(stderr, "%s%s: %d s", clear_line, activity_.c_str(), ++seconds);
        if (fraction_ > 0.0) std::fprintf(stderr, ", %.0f%%", 100.0 * fraction_);
    }
    if (seconds > 0) std::fputs(clear_line, stderr);
}

}  // namespace cli
