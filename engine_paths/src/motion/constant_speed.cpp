#include <algorithm>
#include <cmath>

#include "motion/time_laws.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {

Result<Timing> make_timing(const Path& path, const ConstantSpeed& law) {
    if (!(law.speed > 0.0 && std::isfinite(law.speed))) {
        return make_error(ErrorCode::invalid_option,
                          "speed is " + number_text(law.speed) + "; give a finite speed above 0");
    }
    if (!(law.ease_in >= 0.0 && law.ease_out >= 0.0)) {
        return make_error(ErrorCode::invalid_option,
                          "ease_in and ease_out must each be 0 seconds or more");
    }
    const double length = path.length();
    const double in = law.speed * law.ease_in;
    const double out = law.speed * law.ease_out;
    const double cruise = length - 0.5 * (in + out);
    if (!(cruise >= -1e-12 * length)) {
        return make_error(ErrorCode::no_solution,
                          "easing in and out takes " + number_text(law.ease_in + law.ease_out) +
                              " s, but at this speed the path has room for " +
                              number_text(2.0 * length / law.speed) +
                              " s; shorten the easing or lower the speed");
    }

    // While easing, the speed follows 3x² - 2x³, so acceleration is continuous.
    Timing timing{.start_time = law.start_time};
    const auto add = [&timing](double end, double duration, const std::array<double, 5>& powers) {
        timing.schedule.add(timing.schedule.duration() + duration, end, duration, powers);
    };
    add(std::min(0.5 * in, length), law.ease_in, {0.0, 0.0, in, -0.5 * in});
    add(length - 0.5 * out, cruise / law.speed, {cruise});
    add(length, law.ease_out, {out, 0.0, -out, 0.5 * out});
    return timing;
}

}  // namespace engine_paths::detail
