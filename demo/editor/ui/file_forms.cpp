#include "ui/file_forms.hpp"

#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <sstream>

#include "model/backdrop.hpp"
#include "model/text.hpp"
#include "ui/widgets.hpp"

namespace editor {

FileBrowser::Request OpenForm::request() {
    FileBrowser::Request request{"Open",
                                 {".epath", ".csv", ".tsv", ".txt", ".gpx", ".geojson", ".json",
                                  ".plan", ".waypoints", ".wpl", ".tum", ".kml", ".tres", ".tscn"}};
    request.extensions.insert(request.extensions.end(), world_extensions.begin(),
                              world_extensions.end());
    return request;
}

void OpenForm::draw() {
    if (!section("How to read it", false)) return;
    row("Columns", "What a table's columns are, such as x,y,-,t or x=East,y=3.");
    ImGui::InputTextWithHint("##columns", "as its headings say", &columns_);
    choice_row("Decimal mark", options_.decimal, "Detect\0Point\0Comma\0");
    row("Encoding", "The code page of text that is not Unicode, such as CP1251.");
    ImGui::InputTextWithHint("##encoding", "detect", &options_.encoding);
    std::optional<double> segment = options_.segment;
    if (optional_row("Segment", segment, 1.0,
                     {.low = 1.0, .high = 1e6, .step = 0.1, .format = "%.0f"}, "the longest"))
        options_.segment = segment;
    int axes = options_.body_axes ? 1 + static_cast<int>(*options_.body_axes) : 0;
    if (choice_row("Body axes", axes,
                   "As the format says\0-Z forward, +Y up\0Optical: +Z forward\0ROS: +X forward\0"))
        options_.body_axes =
            axes > 0 ? std::optional(static_cast<ep::io::BodyAxes>(axes - 1)) : std::nullopt;
    int flown_by = options_.mission_vehicle ? 1 + static_cast<int>(*options_.mission_vehicle) : 0;
    if (choice_row("Flown by", flown_by,
                   "As the mission says\0A multirotor\0A winged vehicle\0A VTOL\0"))
        options_.mission_vehicle =
            flown_by > 0 ? std::optional(static_cast<ep::io::MissionVehicle>(flown_by - 1))
                         : std::nullopt;
    check_row("Ignore times", options_.ignore_times);
    choice_row("Up axis", options_.up, "z\0y\0");
}

ep::io::ReadOptions OpenForm::options() const {
    ep::io::ReadOptions options = options_;
    std::istringstream list(columns_);
    for (std::string column; std::getline(list >> std::ws, column, ',');)
        options.columns.push_back(column);
    return options;
}

FileBrowser::Request RenderForm::request(const std::string& stem) const {
    std::vector<std::string> extensions(film_extensions.begin(), film_extensions.end());
    if (video_) std::swap(extensions[0], extensions[1]);
    return {"Render", extensions, true, stem + extensions[0],
            [](const std::filesystem::path& file) { return frame_file(file, 0); }};
}

bool RenderForm::draw(const ep::Motion& motion) {
    if (!can_encode_) can_encode_ = has_ffmpeg();
    const bool changed = choice_row(
        "Format", video_,
        *can_encode_ ? "Numbered pictures (.png)\0Video (.mp4)\0" : "Numbered pictures (.png)\0");
    choice_row("Size", size_,
               "640 × 360\0"
               "1280 × 720\0"
               "1920 × 1080\0"
               "3840 × 2160\0");
    number_row("Frame rate", frames_per_second_, {.unit = "a second", .low = 0.01, .high = 1000.0});
    wrapped(palette::muted, rounded(count_frames(motion, frames_per_second_)) + " frames, over " +
                                rounded(motion.duration()) + " s." +
                                (*can_encode_ ? "" : " Install ffmpeg to render video."));
    return changed;
}

FilmOptions RenderForm::options(const std::filesystem::path& file) const {
    constexpr std::array heights{360, 720, 1080, 2160};
    return {file, {heights.at(size_) * 16 / 9, heights.at(size_)}, frames_per_second_};
}

}  // namespace editor
