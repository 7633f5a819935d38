#include "render/video.hpp"

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <random>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "model/text.hpp"

namespace editor {
namespace {

namespace fs = std::filesystem;

#ifdef _WIN32

constexpr char folder_separator = ';';
constexpr const char* ffmpeg_file = "ffmpeg.exe";

std::string for_shell(const std::string& word) {
    // No quoting hides it from cmd.exe.
    if (word.find('%') != std::string::npos)
        throw std::runtime_error("ffmpeg cannot be given a folder with % in its name");
    return '"' + word + '"';
}

std::FILE* open_pipe(const std::string& command) {
    return _wpopen(fs::path(command).c_str(), L"wb");
}

int close_pipe(std::FILE* pipe) {
    return _pclose(pipe);
}

#else

constexpr char folder_separator = ':';
constexpr const char* ffmpeg_file = "ffmpeg";

std::string for_shell(const std::string& word) {
    std::string quoted = "'";
    for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
    return quoted + "'";
}

std::FILE* open_pipe(const std::string& command) {
    // If ffmpeg stops, writing must fail, and not end the editor.
    std::signal(SIGPIPE, SIG_IGN);
    return popen(command.c_str(), "w");
}

int close_pipe(std::FILE* pipe) {
    return pclose(pipe);
}

#endif

}  // namespace

bool has_ffmpeg() {
    const char* folders = std::getenv("PATH");
    std::istringstream list(folders ? folders : "");
    std::error_code ignored;
    for (std::string folder; std::getline(list, folder, folder_separator);) {
        if (fs::is_regular_file(fs::path(folder) / ffmpeg_file, ignored)) return true;
    }
    return false;
}

Video::Video(fs::path file, const glm::ivec2& size, double frames_per_second)
    : file_(std::move(file)) {
    if (!has_ffmpeg())
        throw std::runtime_error("video needs ffmpeg on the PATH; install it, or render to .png");
    if (size.x % 2 != 0 || size.y % 2 != 0)
        throw std::runtime_error("a video's width and height must be even");
    const fs::path stem =
        fs::absolute(file_).parent_path() / (".epaths-" + std::to_string(std::random_device{}()));
    partial_ = fs::path(stem) += file_.extension();
    log_ = fs::path(stem) += ".log";
    const std::string command =
        printed(
            "ffmpeg -loglevel error -f rawvideo -pix_fmt rgb24 -s %dx%d -r %.9g -i - -vf vflip "
            "-pix_fmt yuv420p ",
            size.x, size.y, frames_per_second) +
        for_shell(partial_.string()) + " 2>" + for_shell(log_.string());
    if (!std::ofstream(log_))
        throw std::runtime_error("cannot write " + file_.string() + ": check its folder");
    pipe_ = open_pipe(command);
    if (pipe_) return;
    std::error_code ignored;
    fs::remove(log_, ignored);
    throw std::runtime_error("cannot start ffmpeg");
}

Video::~Video() {
    close();
    std::error_code ignored;
    fs::remove(partial_, ignored);
    fs::remove(log_, ignored);
}

bool Video::close() {
    return pipe_ && close_pipe(std::exchange(pipe_, nullptr)) == 0;
}

void Video::fail() {
    close();
    std::string reason;
    std::getline(std::ifstream(log_), reason);
    throw std::runtime_error("ffmpeg could not write " + file_.string() +
                             (reason.empty() ? "" : ": " + reason));
}

void Video::add_frame(std::span<const unsigned char> pixels) {
    if (std::fwrite(pixels.data(), 1, pixels.size(), pipe_) != pixels.size()) fail();
}

void Video::finish() {
    if (!close()) fail();
    fs::rename(partial_, file_);
}

}  // namespace editor
