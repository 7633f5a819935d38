#include "engine_paths/fit.hpp"
#include "fit/clothoid/mend.hpp"
#include "fit/course/memory.hpp"

namespace engine_paths {

Result<Fit> fit_clothoid(std::span<const Waypoint> waypoints, const ClothoidOptions& options) {
    auto course = detail::make_course(waypoints, options.closed,
                                      {options.start_curvature, options.end_curvature,
                                       options.max_stretch, options.max_curvature, options.up});
    if (!course) return course.error();
    course->find_plane();
    auto pins = detail::find_pins(*course);
    if (!pins) return pins.error();
    auto spline = detail::mend(*course, detail::make_rough_spline(*course, *std::move(pins)));
    if (!spline) return spline.error();
    return detail::finish_fit(*std::move(course), *std::move(spline));
}

}  // namespace engine_paths
