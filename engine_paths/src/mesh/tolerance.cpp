#include "mesh/tolerance.hpp"

#include "engine_paths/mesh.hpp"
#include "path/errors.hpp"
#include "query/segments.hpp"

namespace engine_paths::detail {

double finest_tolerance(const Path& path) {
    return 1e-12 * path.length() + 10.0 * position_noise(path);
}

std::optional<Error> check_positive(const std::string& name, double value) {
    if (value > 0.0) return std::nullopt;
    return make_error(ErrorCode::invalid_option,
                      name + " is " + number_text(value) + "; make it greater than 0");
}

std::optional<Error> check_tolerance(const Path& path, double tolerance) {
    if (auto error = check_positive("the tolerance", tolerance)) return error;
    if (tolerance >= finest_tolerance(path)) return std::nullopt;
    return make_error(ErrorCode::too_large,
                      "a tolerance of " + number_text(tolerance) +
                          " is finer than this path's positions are known; use at least " +
                          number_text_above(1.0001 * finest_tolerance(path)));
}

Error too_many(const std::string& things, const std::string& advice) {
    return make_error(ErrorCode::too_large, "that would take more than " +
                                                std::to_string(max_output_count) + " " + things +
                                                "; " + advice);
}

}  // namespace engine_paths::detail
