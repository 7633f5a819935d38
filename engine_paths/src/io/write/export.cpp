#include <cmath>

#include "io/files.hpp"
#include "io/guard.hpp"
#include "io/heading.hpp"
#include "io/mission/export.hpp"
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

template <auto write_all>
std::optional<Error> one_path(const Job& job) {
    return write_all({&job, 1});
}

constexpr Exporter exporters[] = {
    {ExportFormat::csv, ".csv", write_csv, true},
    {ExportFormat::svg, ".svg", write_svg, false},
    {ExportFormat::obj, ".obj", one_path<write_obj>, false},
    {ExportFormat::gltf, ".gltf", one_path<write_gltf>, true},
    {ExportFormat::glb, ".glb", one_path<write_gltf>, true},
    {ExportFormat::godot3, "", write_godot, false},
    {ExportFormat::godot4, ".tres", write_godot, false},
    {ExportFormat::tum, ".tum", write_tum, true},
    {ExportFormat::geojson, ".geojson", write_geojson, true},
    {ExportFormat::gpx, ".gpx", write_gpx, true},
    {ExportFormat::wpl, ".waypoints .wpl", write_mission, true},
    {ExportFormat::plan, ".plan", write_mission, true},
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

std::optional<Error> check_request(const Document& document, std::size_t index,
                                   const ExportOptions& options) {
    if (index >= document.paths.size()) {
        return option_error("the document has no path " + std::to_string(index));
    }
    for (const auto& size : {options.width, options.samples.tolerance}) {
        if (size && !(*size > 0.0 && std::isfinite(*size))) {
            return option_error("the width and the tolerance must be finite and above 0");
        }
    }
    return std::nullopt;
}

Result<Written> export_all(const Document& document, std::span<const Motion> motions,
                           const std::filesystem::path& file, const ExportOptions& options) {
    if (auto fault = check_request(document, 0, options)) return *fault;
    if (motions.size() != document.paths.size()) return option_error("give a motion for each path");
    const auto exporter = choose_exporter(file, options.format);
    if (!exporter) return exporter.error();
    const ExportFormat format = exporter->format;
    if (format != ExportFormat::obj && format != ExportFormat::gltf &&
        format != ExportFormat::glb) {
        return option_error("only .gltf, .glb and .obj hold several paths; export them one by one");
    }
    ExportOptions camera = options;
    ExportOptions vehicle = options;
    camera.rider = Rider::camera;
    vehicle.rider = Rider::vehicle;
    Written written;
    const auto fault = replace_file(file, [&](std::ostream& out) {
        std::vector<Job> jobs;
        for (std::size_t i = 0; i < motions.size(); ++i) {
            const DocumentPath& path = document.paths[i];
            jobs.push_back({document, path, motions[i],
                            is_camera_path(path, motions[i]) ? camera : vehicle, format, out,
                            written.warnings, written.summary});
        }
        return format == ExportFormat::obj ? write_obj(jobs) : write_gltf(jobs);
    });
    if (fault) return *fault;
    return written;
}

Result<Written> export_to(const Document& document, std::size_t index, const Motion& motion,
                          const std::filesystem::path& file, const ExportOptions& options) {
    if (auto fault = check_request(document, index, options)) return *fault;
    const auto exporter = choose_exporter(file, options.format);
    if (!exporter) return exporter.error();
    Written written;
    if (!exporter->sampled && !std::holds_alternative<std::monostate>(options.samples.where)) {
        written.warnings.emplace_back("this format follows --tolerance, not a list of samples");
    }
    const auto fault = replace_file(file, [&](std::ostream& out) {
        return exporter->write({document, document.paths[index], motion, options, exporter->format,
                                out, written.warnings, written.summary});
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

Result<Written> export_document(const Document& document, std::span<const Motion> motions,
                                const std::filesystem::path& file, const ExportOptions& options) {
    auto written = guarded([&] { return export_all(document, motions, file, options); });
    if (!written) return in_file(file, written.error());
    return written;
}

Result<MissionExport> mission_to_export(const Document& document, std::size_t index,
                                        const Motion& motion, const ExportOptions& options) {
    return guarded([&]() -> Result<MissionExport> {
        if (auto fault = check_request(document, index, options)) return *fault;
        Written written;
        std::ostream nowhere(nullptr);
        auto result =
            prepare_mission({document, document.paths[index], motion, options, ExportFormat::wpl,
                             nowhere, written.warnings, written.summary});
        if (!result) return result;
        result->warnings = std::move(written.warnings);
        return result;
    });
}

}  // namespace engine_paths::io
