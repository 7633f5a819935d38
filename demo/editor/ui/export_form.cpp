#include "ui/export_form.hpp"

#include <algorithm>
#include <array>

#include "model/text.hpp"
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
};

}  // namespace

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
    if (named != export_choices.end()) format_ = static_cast<int>(named - export_choices.begin());
}

bool ExportForm::draw(const Session&, const std::string& name) {
    follow_extension(name);
    std::string labels;
    for (const ExportChoice& choice : export_choices) labels.append(choice.label).push_back('\0');
    const bool changed = choice_row("Format", format_, labels.c_str());
    return changed;
}

ep::io::ExportOptions ExportForm::options(const Session& session) const {
    const bool camera = session.preview()->rider == Rider::camera;
    return {.format = export_choices.at(format_).format,
            .rider = camera ? ep::io::Rider::camera : ep::io::Rider::vehicle};
}

ep::Result<ep::io::Written> ExportForm::write(const Session& session,
                                              const std::filesystem::path& file) {
    follow_extension(file);
    return ep::io::export_path(session.document(), session.active(), session.preview()->motion,
                               file, options(session));
}

}  // namespace editor
