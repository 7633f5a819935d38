#include "io/document_rules.hpp"

#include <cmath>
#include <set>

#include "io/geo.hpp"
#include "io/text.hpp"

namespace engine_paths::io::detail {

Error too_many_paths() {
    return limit_error(max_paths, "paths in a document", "split it");
}

std::optional<Error> check_origin(const std::optional<GeoOrigin>& origin) {
    if (!origin) return std::nullopt;
    if (!on_earth(origin->latitude, origin->longitude)) {
        return format_error("the origin: " + off_earth(origin->latitude, origin->longitude));
    }
    if (!std::isfinite(origin->height)) return format_error("the origin's height must be finite");
    return std::nullopt;
}

std::optional<Error> check_document(const Document& document) {
    if (document.paths.empty()) return format_error("the document has no paths");
    if (document.paths.size() > max_paths) return too_many_paths();
    std::set<std::string_view> names;
    for (const DocumentPath& path : document.paths) {
        if (!names.insert(path.name).second) {
            return format_error("two paths are named " + in_quotes(path.name) + "; rename one");
        }
    }
    return check_origin(document.origin);
}

}  // namespace engine_paths::io::detail
