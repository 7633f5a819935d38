#include "io/write/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "io/text.hpp"

namespace engine_paths::io::detail {
namespace {

// How far rounding may have moved the end of a pass. A timed fit's duration is its length over
// its speed, and times since 1970 hold little more than microseconds.
double time_slack(const Motion& motion) {
    return 1e-12 * motion.duration() + 0x1p-51 * std::abs(motion.start_time());
}

// The samples in `steps` whole or part steps. One that is up to `slack` steps past the end counts.
Result<double> count_steps(double steps, double slack, double setting, const char* name) {
    if (!(setting > 0.0) || !std::isfinite(setting)) {
        return option_error(std::string(name) + " must be finite and above 0");
    }
    return std::floor(steps + std::min(slack, 0.5)) + 1.0;
}

Result<double> count_list(std::span<const double> values) {
    if (std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); })) {
        return static_cast<double>(values.size());
    }
    return option_error("the distances or times to sample must be finite");
}

Result<double> count_samples(const Motion& motion, const Where& where) {
    if (const auto* by = std::get_if<ByStep>(&where)) {
        const double steps = motion.path().length() / by->step;
        return count_steps(steps, 1e-12 * steps, by->step, "the step");
    }
    if (const auto* by = std::get_if<ByRate>(&where)) {
        const double rate = by->per_second;
        return count_steps(motion.duration() * rate, time_slack(motion) * rate, rate, "the rate");
    }
    if (const auto* list = std::get_if<AtDistances>(&where)) return count_list(list->distances);
    if (const auto* list = std::get_if<AtTimes>(&where)) return count_list(list->times);
    const std::size_t count = std::get<ByCount>(where).count;
    if (count == 0) return option_error("the count of samples must be 1 or more");
    return static_cast<double>(count);
}

}  // namespace

Result<Sampler> Sampler::make(const Motion& motion, const SampleOptions& options,
                              const Where& usual, std::size_t limit) {
    Sampler sampler(motion, options,
                    std::holds_alternative<std::monostate>(options.where) ? usual : options.where);
    const auto count = count_samples(motion, sampler.where_);
    if (!count) return count.error();
    if (!(*count <= static_cast<double>(limit))) {
        return limit_error(limit, "samples", "ask for fewer, or farther apart");
    }
    sampler.size_ = static_cast<std::size_t>(*count);
    if (options.baked) {
        // Floats cannot hold a very long path to the usual tolerance.
        const double suitable = std::max(TrackOptions{}.tolerance, 1e-8 * motion.path().length());
        const auto track = bake(motion, {.tolerance = options.tolerance.value_or(suitable)});
        if (!track) return track.error();
        sampler.track_ = *track;
    }
    return sampler;
}

void Sampler::reach_end() {
    if (!std::holds_alternative<ByStep>(where_) && !std::holds_alternative<ByRate>(where_)) return;
    const double end = by_time() ? motion_.end_time() : motion_.path().length();
    if (end - place(size_ - 1) > 1e-9 * (end - place(0))) ++size_;
}

bool Sampler::by_time() const {
    return std::holds_alternative<ByRate>(where_) || std::holds_alternative<AtTimes>(where_);
}

double Sampler::place(std::size_t index) const {
    const double length = motion_.path().length();
    const auto i = static_cast<double>(index);
    if (const auto* by = std::get_if<ByStep>(&where_)) return std::min(i * by->step, length);
    if (const auto* by = std::get_if<ByRate>(&where_)) {
        return std::min(motion_.start_time() + i / by->per_second, motion_.end_time());
    }
    if (const auto* list = std::get_if<AtDistances>(&where_)) return list->distances[index];
    if (const auto* list = std::get_if<AtTimes>(&where_)) return list->times[index];
    if (index == 0) return 0.0;
    return index + 1 == size_ ? length : length * i / static_cast<double>(size_ - 1);
}

bool Sampler::ends_pass(double time) const {
    const double late = time - motion_.end_time();
    return late >= 0.0 && late <= time_slack(motion_);
}

// The end of the first pass, where a loop would otherwise wrap round to its start.
MotionState Sampler::at_end(double time) const {
    const double last = std::nextafter(motion_.end_time(), motion_.start_time());
    MotionState state = track_ ? track_->at_time(last) : motion_.at_time(last);
    state.time = time;
    state.distance = motion_.path().length();
    state.position =
        (track_ ? track_->sample(state.distance) : motion_.path().sample(state.distance)).position;
    return state;
}

MotionState Sampler::at(std::size_t index) const {
    if (index % 16384 == 0 && options_->progress) {
        options_->progress(static_cast<double>(index) / static_cast<double>(size_));
    }
    const double where = place(index);
    if (by_time()) {
        if (ends_pass(where) && motion_.playback() == Playback::loop) return at_end(where);
        return track_ ? track_->at_time(where) : motion_.at_time(where);
    }
    if (where == motion_.path().length() && motion_.path().closed())
        return at_end(motion_.end_time());
    return track_ ? track_->at_distance(where) : motion_.at_distance(where);
}

double Sampler::channel(std::size_t channel, const MotionState& state) const {
    if (by_time() && !ends_pass(state.time)) {
        return track_ ? track_->channel_at_time(channel, state.time)
                      : motion_.channel_at_time(channel, state.time);
    }
    return track_ ? track_->channel_at_distance(channel, state.distance)
                  : motion_.channel_at_distance(channel, state.distance);
}

ByRate moderate_rate(const Motion& motion, double wanted) {
    return {std::clamp(wanted, 100.0 / motion.duration(), 60'000.0 / motion.duration())};
}

}  // namespace engine_paths::io::detail
