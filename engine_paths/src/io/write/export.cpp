#include <cmath>

#include "io/files.hpp"
#include "io/guard.hpp"
#include "io/heading.hpp"
#include "io/write/job.hpp"

namespace engine_paths::io {
namespace {

using namespace detail;

struct Exporter {
    ExportFormat format;
    std::string_view extensions;
    std::optional<Error> (*write)(const Job&);
    /// Whether SampleOptions::where has any effect.
    bool sampled;
};

constexpr Exporter exporters[] = {
    {ExportFormat::csv, ".csv", write_csv, true},
    {ExportFormat::svg, ".svg", write_svg, false},
    {ExportFormat::obj, ".obj", write_obj, false},
    {ExportFormat::gltf, ".gltf", write_gltf, true},
    {ExportFormat::glb, ".glb", write_gltf, true},
    {ExportFormat::godot3, "", write_godot, false},
    {ExportFormat::godot4, ".tres", write_godot, false},
    {ExportFormat::tum, ".tum", write_tum, true},
    {ExportFormat::geojson, ".geojson", write_geojson, true},
    {ExportFormat::gpx, ".gpx", write_gpx, true},
    {ExportFormat::wpl, ".waypoints .wpl", write_wpl, true},
};

Result<Exporter> choose_exporter(const std::filesystem::path& file,
                                 std::optional<ExportFormat> format) {
    const std::string extension = lower_case(file.extension().string());
    std::string known;
    for (const Exporter& exporter : exporters) {
        if (format ? exporter.format == *format : is_one_of(extension, exporter.extensions)) {
            return exporter;
        }
        if (!exporter.extensions.empty()) known.append(" ").append(exporter.extensions);
    }
    return option_error("the extension names no format; give --format, or use one of" + known);
}

Result<Written> export_to(const Document& document, std::size_t index, const Motion& motion,
                          const std::filesystem::path& file, const ExportOptions& options) {
    if (index >= document.paths.size()) {
        return option_error("the document has no path " + std::to_string(index));
    }
    for (const auto& size : {options.width, options.samples.tolerance}) {
        if (size && !(*size > 0.0 && std::isfinite(*size))) {
            return option_error("the width and the tolerance must be finite and above 0");
        }
    }
    const auto exporter = choose_exporter(file, options.format);
    if (!exporter) return exporter.error();
    Written written;
    if (!exporter->sampled && !std::holds_alternative<std::monostate>(options.samples.where)) {
        written.warnings.emplace_back("this format follows --tolerance, not a list of samples");
    }
    const auto fault = replace_file(file, [&](std::ostream& out) {
        return exporter->write({document, document.paths[index], motion, options, exporter->format,
                                out, written.warnings});
    });
    if (fault) return *fault;
    return written;
}

}  // namespace

Result<Written> export_path(const Document& document, std::size_t index, const Motion& motion,
                            const std::filesystem::path& file, const ExportOptions& options) {
    auto written = guarded([&] { return export_to(document, index, motion, file, options); });
    if (!written) return in_file(file, written.error());
    return written;
}

}  // namespace engine_paths::io
