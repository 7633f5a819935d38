#include "motion/travel.hpp"

#include "path/path_data.hpp"

namespace engine_paths::detail {

std::vector<double> Travel::smooth_intervals() const {
    std::vector<double> times(schedule.times().begin(), schedule.times().end());
    for (const double start : PathAccess::data(path).starts)
        times.push_back(schedule.time_at(start));
    make_increasing(times);
    return times;
}

void make_increasing(std::vector<double>& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace engine_paths::detail
