// Paths that are noisy logs: cleaning them for a build, and noticing those that need it.
#pragma once

#include "engine_paths/io/document.hpp"

namespace engine_paths::io::detail {

struct CleanedPath {
    /// With the denoised waypoints, and nothing more to denoise.
    DocumentPath path;
    std::vector<std::string> warnings;
};

/// `path.denoise` is set.
Result<CleanedPath> clean_log(const DocumentPath& path);

/// A warning that points to denoising, if the path looks like a raw log that has suffered for it.
std::optional<std::string> raw_log_warning(const DocumentPath& path, const Fit& fit);

}  // namespace engine_paths::io::detail
