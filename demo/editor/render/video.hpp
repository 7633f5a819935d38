// Frames into a video file, through the ffmpeg program.
#pragma once

#include <cstdio>
#include <filesystem>
#include <glm/ext/vector_int2.hpp>
#include <span>

namespace editor {

/// Whether it is on the PATH.
bool has_ffmpeg();

/// Every member throws std::runtime_error, with a message for the user.
class Video {
public:
    /// The extension chooses the format. The file is replaced only by finish().
    Video(std::filesystem::path file, const glm::ivec2& size, double frames_per_second);
    Video(const Video&) = delete;
    Video& operator=(const Video&) = delete;
    ~Video();

    /// As Canvas::pixels gives them.
    void add_frame(std::span<const unsigned char> pixels);
    void finish();

private:
    /// Returns whether ffmpeg succeeded.
    bool close();
    [[noreturn]] void fail();

    std::filesystem::path file_;
    /// The video as it is written, and what ffmpeg says.
    std::filesystem::path partial_, log_;
    std::FILE* pipe_ = nullptr;
};

}  // namespace editor
