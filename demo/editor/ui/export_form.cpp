#include "ui/export_form.hpp"

#include <algorithm>
#include <array>

#include "model/text.hpp"
#include "model/wording.hpp"
#include "ui/mission_table.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

using ep::io::ExportFormat;

struct ExportChoice {
    const char* label;
    const char* extension;
    ExportFormat format;
};

constexpr std::array export_choices{
    ExportChoice{"glTF: road and animation (.gltf)", ".gltf", ExportFormat::gltf},
    ExportChoice{"Binary glTF (.glb)", ".glb", ExportFormat::glb},
    ExportChoice{"Road mesh (.obj)", ".obj", ExportFormat::obj},
    ExportChoice{"Godot 4 Curve3D (.tres)", ".tres", ExportFormat::godot4},
    ExportChoice{"Godot 3 Curve3D (.tres)", ".tres", ExportFormat::godot3},
    ExportChoice{"Samples (.csv)", ".csv", ExportFormat::csv},
    ExportChoice{"Plan and plots (.svg)", ".svg", ExportFormat::svg},
    ExportChoice{"TUM poses (.tum)", ".tum", ExportFormat::tum},
    ExportChoice{"GeoJSON (.geojson)", ".geojson", ExportFormat::geojson},
    ExportChoice{"GPX track (.gpx)", ".gpx", ExportFormat::gpx},
    ExportChoice{"Mission, WPL 110 (.waypoints)", ".waypoints", ExportFormat::wpl},
    ExportChoice{"Mission, QGroundControl (.plan)", ".plan", ExportFormat::plan},
};

constexpr std::size_t most_paths_described = 6;

bool holds_meshes(ExportFormat format) {
    return format == ExportFormat::gltf || format == ExportFormat::glb ||
           format == ExportFormat::obj;
}

std::string describe_export(const DocumentPath& path, const Preview& preview, ExportFormat format) {
    constexpr const char* edges[] = {"", " with kerbs", " with pavements", " with barriers"};
    constexpr const char* riders[] = {"a vehicle", "a vehicle", "a camera"};
    std::string text = path.name + ": " + rounded(preview.path().length()) + " m";
    if (holds_meshes(format) && preview.road)
        text += " of road, " + rounded(preview.road_width) + " m wide" +
                edges[static_cast<int>(path.cross_section)];
    const bool is_shape = format == ExportFormat::obj || format == ExportFormat::godot3 ||
                          format == ExportFormat::godot4;
    if (!is_shape)
        text += printed(", and %s's motion over %s s", riders[static_cast<int>(preview.rider)],
                        rounded(preview.motion.duration()).c_str());
    return text + ".";
}

}  // namespace

void ExportForm::start(const Session& session) {
    mission_.reset();
    const auto& mission = session.path().mission;
    if (mission) {
        follow_extension(mission->plan.empty() ? "a.waypoints" : "a.plan");
    } else if (session.document().origin && session.preview()->rider == Rider::drone &&
               format_ == 0) {
        follow_extension("a.waypoints");
    }
}

FileBrowser::Request ExportForm::request(const std::string& stem) const {
    std::vector<std::string> extensions{export_choices.at(format_).extension};
    for (const ExportChoice& choice : export_choices) {
        if (std::ranges::count(extensions, choice.extension) == 0)
            extensions.emplace_back(choice.extension);
    }
    return {"Export", extensions, true, stem + extensions.front()};
}

void ExportForm::follow_extension(const std::filesystem::path& file) {
    const std::string extension = extension_of(file);
    if (extension == export_choices.at(format_).extension) return;
    const auto* named = std::ranges::find(export_choices, extension, &ExportChoice::extension);
    if (named == export_choices.end()) return;
    format_ = static_cast<int>(named - export_choices.begin());
    mission_.reset();
}

bool ExportForm::writes_mission() const {
    const ExportFormat format = export_choices.at(format_).format;
    return format == ExportFormat::wpl || format == ExportFormat::plan;
}

bool ExportForm::writes_every_path(const Session& session) const {
    return every_path_ && session.document().paths.size() > 1 &&
           holds_meshes(export_choices.at(format_).format);
}

void ExportForm::describe_mission(const Session& session) {
    const ep::io::HeightReference heights = session.path().heights;
    const bool needs_home = !session.path().mission && heights != ep::io::HeightReference::home;
    if (needs_home &&
        optional_row("Home's height", home_height_, 0.0, {.unit = "m", .step = 0.2}, "not given",
                     "Of the ground at home, measured as the path's own heights are."))
        mission_.reset();
    if (!mission_)
        mission_ = ep::io::mission_to_export(session.document(), session.active(),
                                             session.preview()->motion, options(session));
    if (!*mission_)
        return wrapped(palette::error,
                       "Cannot be written: " + for_editor(mission_->error().message));
    wrapped(palette::text, "Will write " + (*mission_)->summary);
    draw_mission_table((*mission_)->mission, px(150));
    for (const std::string& warning : (*mission_)->warnings)
        wrapped(palette::warning, for_editor(warning));
    if (const std::size_t broken = session.preview()->violations.size(); broken > 0)
        wrapped(palette::warning, "The path breaks the vehicle's limits in " + grouped(broken) +
                                      (broken == 1 ? " place." : " places."));
}

void ExportForm::describe_paths(const Session& session) const {
    const std::vector<DocumentPath>& paths = session.document().paths;
    wrapped(palette::muted, "Will write:");
    std::size_t count = 0;
    for (std::size_t i = 0; i < paths.size(); ++i) {
        if (i != session.active() && !writes_every_path(session)) continue;
        const Outcome& outcome = session.outcome(i);
        if (outcome.error) {
            wrapped(palette::warning, paths[i].name + ": left out, since it has no solution.");
        } else if (++count <= most_paths_described) {
            wrapped(palette::text,
                    describe_export(paths[i], *outcome.preview, export_choices.at(format_).format));
        }
    }
    if (count > most_paths_described)
        wrapped(palette::text, "And " + grouped(count - most_paths_described) + " more.");
}

bool ExportForm::draw(const Session& session, const std::string& name) {
    follow_extension(name);
    std::string labels;
    for (const ExportChoice& choice : export_choices) labels.append(choice.label).push_back('\0');
    const bool changed = choice_row("Format", format_, labels.c_str());
    if (changed) mission_.reset();
    if (session.document().paths.size() > 1 && holds_meshes(export_choices.at(format_).format))
        check_row("Every path", every_path_,
                  "The whole document in one file, and not only the active path.");
    writes_mission() ? describe_mission(session) : describe_paths(session);
    ImGui::Separator();
    return changed;
}

ep::io::ExportOptions ExportForm::options(const Session& session) const {
    const bool camera = session.preview()->rider == Rider::camera;
    return {.format = export_choices.at(format_).format,
            .rider = camera ? ep::io::Rider::camera : ep::io::Rider::vehicle,
            .home_height = session.path().mission ? std::nullopt : home_height_};
}

ep::Result<ep::io::Written> ExportForm::write(const Session& session,
                                              const std::filesystem::path& file) {
    follow_extension(file);
    if (!writes_every_path(session))
        return ep::io::export_path(session.document(), session.active(), session.preview()->motion,
                                   file, options(session));
    Document solved = session.document();
    solved.paths.clear();
    std::vector<ep::Motion> motions;
    for (std::size_t i = 0; i < session.document().paths.size(); ++i) {
        if (session.outcome(i).error) continue;
        solved.paths.push_back(session.document().paths[i]);
        motions.push_back(session.outcome(i).preview->motion);
    }
    return ep::io::export_document(solved, motions, file, options(session));
}

}  // namespace editor
