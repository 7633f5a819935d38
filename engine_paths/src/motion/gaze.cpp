#include "motion/gaze.hpp"

#include "path/path_data.hpp"

namespace engine_paths::detail {
namespace {

/// Times within the viewer's pass between which neither it nor the target does much.
std::vector<double> shared_intervals(const Travel& viewer, const Travel& target) {
    std::vector<double> times = viewer.smooth_intervals();
    const std::vector<double> target_times = target.smooth_intervals();
    const Clock& clock = target.clock;
    const double duration = viewer.clock.duration;
    const auto add = [&](double time) {
        if (time > 0.0 && time < duration) times.push_back(time);
    };

    double lap_start = clock.start_time - viewer.clock.start_time;
    double laps = 1.0;
    if (clock.playback != Playback::once) {
        constexpr double most_times = 1e6;  // For a target that laps the viewer without end.
        lap_start = std::fmod(lap_start, clock.period()) - clock.period();
        laps = std::min(duration / clock.period() + 3.0,
                        3.0 + most_times / static_cast<double>(target_times.size()));
    }
    for (int lap = 0; lap < laps; ++lap, lap_start += clock.period()) {
        for (const double time : target_times) {
            add(lap_start + time);
            if (clock.playback == Playback::ping_pong) add(lap_start + clock.period() - time);
        }
    }
    make_increasing(times);
    return times;
}

}  // namespace

Gaze::Gaze(const Travel& viewer, Target target, const dvec3& up)
    : target_(std::move(target)),
      touching_(1e-9 * viewer.path.length() +
                1e-14 * largest_component(viewer.path.sample(0.0).position)),
      frames_(plan(viewer, up)) {}

dvec3 Gaze::line_of_sight(const KeyPlace& place, const Sample& sample, double time) const {
    const dvec3 target = target_.mover  ? target_.mover->position_at(time)
                         : target_.keys ? target_.keys->at(place)
                                        : target_.point;
    const dvec3 sight = target - sample.position;
    if (largest_component(sight) > touching_) return unit(sight);
    // On the target, look as just before reaching it; or, at the start, as just after leaving.
    return place.distance < 2.0 * touching_ && !target_.moves() ? -sample.tangent : sample.tangent;
}

LevelFrames Gaze::plan(const Travel& viewer, const dvec3& up) const {
    const Path& path = viewer.path;
    if (!target_.moves()) {
        const auto by_distance = [&](double s) { return line_of_sight({s}, path.sample(s), 0.0); };
        return {{by_distance, PathAccess::data(path).starts, path.closed()}, up};
    }
    const auto by_time = [&](double time) {
        const double s = viewer.schedule.at(time).distance;
        return line_of_sight({s, time}, path.sample(s), viewer.clock.start_time + time);
    };
    const std::vector<double> seeds =
        target_.mover ? shared_intervals(viewer, *target_.mover) : viewer.smooth_intervals();
    const bool repeats = path.closed() && glm::distance(by_time(0.0), by_time(seeds.back())) < 1e-6;
    return {{by_time, seeds, repeats}, up};
}

Frame Gaze::at(const KeyPlace& place, const Sample& sample, double time) const {
    return frames_.at(target_.moves() ? place.time : place.distance,
                      line_of_sight(place, sample, time));
}

void Gaze::append_breaks(const Travel& viewer, std::vector<double>& distances) const {
    std::vector<double> breaks;
    frames_.append_breaks(breaks);
    for (const double at : breaks) {
        distances.push_back(target_.moves() ? viewer.schedule.at(at).distance : at);
    }
    if (target_.keys) target_.keys->places().append_breaks(distances);
}

}  // namespace engine_paths::detail
