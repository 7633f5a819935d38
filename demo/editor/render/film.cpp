#include "render/film.hpp"

#include <cmath>
#include <stdexcept>

#include "model/text.hpp"
#include "render/compose.hpp"

namespace editor {
namespace {

/// Over an hour at 24 a second. More is a log's duration, or a slip.
constexpr std::size_t most_frames = 100'000;

}  // namespace

double count_frames(const ep::Motion& motion, double frames_per_second) {
    return std::floor(motion.duration() * frames_per_second + 1e-6) + 1.0;
}

std::filesystem::path frame_file(const std::filesystem::path& file, std::size_t frame) {
    if (extension_of(file) != ".png") return file;
    return std::filesystem::path(file).replace_extension() += printed("_%04zu.png", frame);
}

Film::Film(Workspace& workspace, FilmOptions options)
    : workspace_(workspace), options_(std::move(options)), clock_before_(workspace.clock()) {
    const Preview* preview = workspace.session.current_preview();
    if (!preview) throw std::runtime_error("the path has no solution, so there is no shot");
    const double count = count_frames(preview->motion, options_.frames_per_second);
    if (count > most_frames) {
        throw std::runtime_error("that is " + rounded(count) + " frames, and the most is " +
                                 grouped(most_frames) + "; shorten the shot, or lower the rate");
    }
    count_ = static_cast<std::size_t>(count);
    std::error_code reported_on_writing;
    std::filesystem::create_directories(options_.file.parent_path(), reported_on_writing);
    if (extension_of(options_.file) != ".png")
        video_.emplace(options_.file, options_.size, options_.frames_per_second);
}

void Film::render_next(Renderer& renderer) {
    const ep::Motion& motion = workspace_.session.preview()->motion;
    workspace_.seek(motion.start_time() + static_cast<double>(done_) / options_.frames_per_second);
    const View view = workspace_.rail_view({{0.0, 0.0}, options_.size});
    canvas_.begin(options_.size);
    renderer.draw(compose(workspace_, view, ViewMode::rail, 1.0),
                  {.pixel_height = options_.size.y});
    if (video_) {
        video_->add_frame(canvas_.pixels());
    } else {
        canvas_.save_png(frame_file(options_.file, done_));
    }
    if (++done_ < count_) return;
    if (video_) video_->finish();
    workspace_.seek(clock_before_);
}

std::string Film::summary() const {
    std::string text = "Rendered " + grouped(done_) + " frames to " +
                       frame_file(options_.file, 0).filename().string();
    if (video_) return text;
    text += " and on";
    std::error_code ignored;
    if (std::filesystem::exists(frame_file(options_.file, done_), ignored))
        text += ". The frames after these are left from an earlier render";
    return text;
}

}  // namespace editor
