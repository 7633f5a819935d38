// Paths that start or end on others.
#pragma once

#include <functional>

#include "engine_paths/io/document.hpp"

namespace engine_paths::io::detail {

/// Fits a path as it stands, whatever it is attached to.
using FitAlone = std::function<Result<Fit>(const DocumentPath&)>;

inline bool is_branch(const DocumentPath& path) {
    return path.starts_on || path.ends_on;
}

/// A copy of one of the document's paths whose ends lie on, and run along, the paths that it names.
Result<DocumentPath> attach_ends(const Document& document, const DocumentPath& branch,
                                 const FitAlone& fit_alone);

}  // namespace engine_paths::io::detail
