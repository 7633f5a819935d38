// The active path's shot, rendered a frame at a time to numbered pictures or to a video.
#pragma once

#include <array>

#include "model/workspace.hpp"
#include "render/canvas.hpp"
#include "render/renderer.hpp"
#include "render/video.hpp"

namespace editor {

inline constexpr std::array film_extensions{".png", ".mp4", ".webm", ".mov", ".mkv"};

struct FilmOptions {
    /// With one of film_extensions. shot.png stands for shot_0000.png, shot_0001.png...
    std::filesystem::path file;
    glm::ivec2 size{1280, 720};
    double frames_per_second = 30.0;
};

/// One at the start, and so on as far as the end.
double count_frames(const ep::Motion& motion, double frames_per_second);
/// The picture that holds this frame, or else the video.
std::filesystem::path frame_file(const std::filesystem::path& file, std::size_t frame);

/// Every member throws std::runtime_error, with a message for the user. The workspace must not be
/// edited meanwhile.
class Film {
public:
    Film(Workspace& workspace, FilmOptions options);

    /// After the last frame, also finishes the file and puts the clock back.
    void render_next(Renderer& renderer);
    std::size_t frames_done() const { return done_; }
    std::size_t frame_count() const { return count_; }
    bool finished() const { return done_ == count_; }
    /// What has been written.
    std::string summary() const;

private:
    Workspace& workspace_;
    FilmOptions options_;
    double clock_before_;
    std::size_t count_ = 0;
    std::size_t done_ = 0;
    Canvas canvas_{4};
    std::optional<Video> video_;
};

}  // namespace editor
