// Shares a Track's tolerances out among its tables, and bakes each.
#include <algorithm>
#include <glm/common.hpp>
#include <iterator>
#include <limits>

#include "motion/breaks.hpp"
#include "motion/motion_data.hpp"
#include "path/errors.hpp"
#include "path/path_data.hpp"
#include "track/bake/sources.hpp"
#include "track/track_data.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// The least tolerance over length: about 17 ticks.
constexpr double finest_tolerance = 4e-9;
/// The part of each tolerance that is kept for being at slightly the wrong distance.
constexpr double timing_share = 0.15;
/// In tolerances: how far from their origin batches keep to the tolerance.
constexpr double float_reach = 4e6;
/// Looks are baked by time as well if the speed falls below this part of its mean.
constexpr double resting_speed = 0.02;

std::optional<Error> check_options(const Motion& motion, const TrackOptions& options) {
    const double length = motion.path().length();
    if (!(options.tolerance > 0.0 && std::isfinite(options.tolerance))) {
        return make_error(ErrorCode::invalid_option, "the tolerance must be finite and above 0");
    }
    for (const auto& [name, value] : {std::pair("angle", options.angle_tolerance),
                                      std::pair("channel", options.channel_tolerance)}) {
        if (value >= 1e-5 && value <= 0.1) continue;
        return make_error(ErrorCode::invalid_option,
                          std::string("the ") + name + " tolerance must be from 1e-5 to 0.1");
    }
    if (length < min_track_length || length > max_track_length) {
        return make_error(ErrorCode::too_large,
                          "the path is " + number_text(length) +
                              " long, and floats hold tracks from 1e-7 to 1e15: use another unit");
    }
    if (!has_safe_times(MotionAccess::data(motion).travel->clock)) {
        return make_error(ErrorCode::too_large,
                          "a track lasts from 1e-31 to 1e31 seconds: change the speed or times");
    }
    if (motion.channel_names().size() > max_track_channels) {
        return make_error(ErrorCode::too_large, "a track holds at most 4096 channels: drop some");
    }
    return std::nullopt;
}

std::vector<double> merged(std::span<const double> a, std::span<const double> b) {
    std::vector<double> both;
    both.reserve(a.size() + b.size());
    std::merge(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
    both.erase(std::unique(both.begin(), both.end()), both.end());
    return both;
}

dvec3 rough_middle(const Path& path) {
    constexpr int steps = 64;
    dvec3 low = path.sample(0.0).position;
    dvec3 high = low;
    for (int step = 1; step <= steps; ++step) {
        const dvec3 position = path.sample(path.length() * step / steps).position;
        low = glm::min(low, position);
        high = glm::max(high, position);
    }
    return 0.5 * (low + high);
}

/// Bounds the distance of any position from the origin.
double reach_of(const Table& shape) {
    double reach = 0.0;
    for (const TablePiece& piece : shape.pieces()) {
        const double half_length = glm::length(dvec4(piece.coefficients[1]));
        reach = std::max(reach, glm::length(dvec4(piece.base)) + half_length);
    }
    return reach;
}

/// Bounds each number's change from one tick to the next, jumps aside.
dvec4 steepest(const Table& table) {
    dvec4 most(0.0);
    for (const TablePiece& piece : table.pieces()) {
        dvec4 slope(0.0);
        for (int k = 1; k <= piece_degree; ++k) {
            slope += double(k) * dvec4(glm::abs(piece.coefficients[k]));
        }
        most = glm::max(most, slope * double{piece.u_per_tick});
    }
    return most;
}

dvec4 as_vector(const glm::dquat& q) {
    return {q.x, q.y, q.z, q.w};
}

/// How the looks are read: by distance, or by the time since the start.
struct LookReader {
    BatchFunction orientation;
    std::function<double(std::size_t channel, double x)> channel;
};

class Baker {
public:
    Baker(const Motion& motion, const TrackOptions& options)
        : motion_(motion),
          schedule_(MotionAccess::data(motion).travel->schedule),
          options_(options),
          breaks_(motion_breaks(motion).distances) {
        track_.length = motion.path().length();
        track_.clock = MotionAccess::data(motion).travel->clock;
        track_.closed = motion.path().closed();
        track_.origin = rough_middle(motion.path());
        track_.channel_names = MotionAccess::data(motion).channel_names;
        if (options.keep_stations) {
            track_.has_stations = true;
            track_.stations = PathAccess::data(motion.path()).stations;
            track_.arrivals = MotionAccess::data(motion).arrivals;
        }
        tick_size_ = track_.length * 0x1p-32;
        noise_ = 0x1p-52 * (largest_component(track_.origin) + track_.length);
    }

    Result<Track> run() && {
        const double finest = std::max(finest_tolerance * track_.length, 64.0 * noise_);
        if (options_.tolerance < finest) {
            return make_error(ErrorCode::no_solution,
                              "floats cannot hold this path, " + number_text(track_.length) +
                                  " long, to a tolerance of " + number_text(options_.tolerance) +
                                  ": use at least " + number_text_above(finest) +
                                  ", or bake it in parts");
        }
        // Far beyond the path's size a tolerance means nothing, and its square might overflow.
        options_.tolerance = std::min(options_.tolerance, std::max(track_.length, finest));
        measure_channels();
        if (!bake_shape() || !bake_looks_by_distance() || !bake_timing() || !bake_looks_by_time()) {
            return make_error(ErrorCode::too_large,
                              "the motion changes too often or too fast to bake: loosen the "
                              "tolerances, check its roll and look-at, or bake it in parts");
        }
        return TrackAccess::make(std::move(track_));
    }

private:
    /// Appends a table, and gives its worst miss.
    std::optional<Miss> add_table(TableSource& source, const TableDomain& domain) {
        // Far more than any sensible motion needs, but it gives up soon on one that is all noise.
        const std::size_t most = std::min(pieces_left_, 200'000 + 100 * domain.knots.size());
        std::optional<BakedTable> baked = tabulate(source, domain, most);
        if (!baked) return std::nullopt;
        pieces_left_ -= baked->table.pieces().size();
        track_.tables.push_back(std::move(baked->table));
        return baked->worst;
    }

    /// Over less than this, the rounding of the path's own positions hides its direction.
    double shortest_stretch() const {
        return std::min(32.0 * noise_ / options_.angle_tolerance, options_.tolerance / 8.0);
    }

    bool bake_shape() {
        const double rounding = 0x1p-24 * std::min(track_.length, float_reach * options_.tolerance);
        const double tolerance = (1.0 - timing_share) * options_.tolerance - rounding - tick_size_;
        ShapeSource source(motion_.path(), track_.origin, tolerance, fit_angle());
        const std::vector<double>& knots = PathAccess::data(motion_.path()).starts;
        const auto miss =
            add_table(source, {track_.length, knots, Smoothness::smooth, shortest_stretch()});
        if (!miss) return false;
        track_.accuracy.position = miss->value * tolerance + tick_size_;
        track_.accuracy.angle = miss->direction * fit_angle();
        return true;
    }

    double fit_angle() const { return (1.0 - timing_share) * options_.angle_tolerance; }
    double fit_channel() const { return (1.0 - timing_share) * options_.channel_tolerance; }

    /// Channels never overshoot, so their extremes are at their keys, which are among the breaks.
    void measure_channels() {
        for (std::size_t channel = 0; channel < track_.channel_names.size(); ++channel) {
            double low = std::numeric_limits<double>::infinity();
            double high = -low;
            const auto include = [&](double value) {
                low = std::min(low, value);
                high = std::max(high, value);
            };
            for (const double distance : breaks_) {
                include(motion_.channel_at_distance(channel, distance));
                include(motion_.channel_at_distance(channel, distance + tick_size_));
            }
            const double size = std::max(std::abs(low), std::abs(high));
            channel_ranges_.push_back(std::max({high - low, 1e-7 * size, 1e-30}));
        }
        channel_ranges_.resize(channels_per_table * (track_.look_count() - 1), 1.0);
    }

    dvec4 channel_tolerances(std::size_t first) const {
        const double* range = &channel_ranges_[first];
        return fit_channel() * dvec4(range[0], range[1], range[2], range[3]);
    }

    bool bake_looks(const LookReader& read, const TableDomain& turns, const TableDomain& keys) {
        OrientationSource orientation(read.orientation, fit_angle());
        const auto turn_miss = add_table(orientation, turns);
        if (!turn_miss) return false;
        TrackAccuracy& accuracy = track_.accuracy;
        accuracy.angle = std::max(accuracy.angle, turn_miss->direction * fit_angle());
        for (std::size_t first = 0; first < channel_ranges_.size(); first += channels_per_table) {
            const auto four_channels = [&](double x) {
                return dvec4(read.channel(first, x), read.channel(first + 1, x),
                             read.channel(first + 2, x), read.channel(first + 3, x));
            };
            ValueSource source(four_channels, channel_tolerances(first));
            const auto miss = add_table(source, keys);
            if (!miss) return false;
            accuracy.channel = std::max(accuracy.channel, miss->value * fit_channel());
        }
        return true;
    }

    bool turns_follow_timing() const { return MotionAccess::data(motion_).turns_follow_timing(); }

    /// A bank has a kink wherever it meets its limit.
    Smoothness turn_smoothness() const {
        return turns_follow_timing() ? Smoothness::kinked : Smoothness::smooth;
    }

    bool bake_looks_by_distance() {
        turn_knots_ = merged(PathAccess::data(motion_.path()).starts, breaks_);
        if (turns_follow_timing()) turn_knots_ = merged(turn_knots_, schedule_.distances());
        const LookReader read{[&](std::span<const double> distances, dvec4* values) {
                                  std::array<glm::dquat, max_batch> turns;
                                  orientations_at_distances(motion_, distances, turns.data());
                                  for (std::size_t i = 0; i < distances.size(); ++i)
                                      values[i] = as_vector(turns[i]);
                              },
                              [&](std::size_t channel, double distance) {
                                  return motion_.channel_at_distance(channel, distance);
                              }};
        return bake_looks(read, {track_.length, turn_knots_, turn_smoothness(), shortest_stretch()},
                          {track_.length, breaks_, Smoothness::quintic});
    }

    /// A distance error that moves nothing baked so far by more than the timing's share.
    double timing_tolerance() const {
        double ticks = options_.tolerance / tick_size_;
        for (const TablePiece& piece : track_.tables[0].pieces()) {
            const double turn = 2.0 * glm::length(dvec4(piece.coefficients[2])) +
                                6.0 * glm::length(dvec4(piece.coefficients[3]));
            const double turn_per_tick = turn * square(piece.u_per_tick) / tick_size_;
            ticks = std::min(ticks, options_.angle_tolerance / turn_per_tick);
        }
        // A body that turns while at rest does so over no distance, and is read by time instead.
        if (!(rests_ && MotionAccess::data(motion_).upright)) {
            ticks = std::min(
                ticks, options_.angle_tolerance / (2.0 * glm::length(steepest(track_.tables[1]))));
        }
        for (std::size_t first = 0; first < channel_ranges_.size(); first += channels_per_table) {
            const Table& table = track_.tables[2 + first / channels_per_table];
            const dvec4 each = channel_tolerances(first) / steepest(table);
            ticks = std::min({ticks, each.x, each.y, each.z, each.w});
        }
        return std::max(timing_share * ticks, 2.0) * tick_size_;
    }

    bool bake_timing() {
        const double resting = resting_speed * track_.length / schedule_.duration();
        for (const double time : schedule_.times()) rests_ |= schedule_.at(time).speed < resting;
        const double tolerance = timing_tolerance();
        double slowest = std::numeric_limits<double>::infinity();
        ValueSource source(
            [&](double elapsed) {
                const Progress progress = schedule_.at(elapsed);
                slowest = std::min(slowest, progress.speed);
                return dvec4(progress.distance, 0.0, 0.0, 0.0);
            },
            dvec4(tolerance));
        const auto miss =
            add_table(source, {schedule_.duration(), schedule_.times(), Smoothness::quintic});
        if (!miss) return false;
        std::rotate(track_.tables.begin(), track_.tables.end() - 1, track_.tables.end());
        rests_ |= slowest < resting;
        track_.accuracy.position += miss->value * tolerance;
        track_.accuracy.angle += miss->value * timing_share * options_.angle_tolerance;
        if (!channel_ranges_.empty()) {
            track_.accuracy.channel += miss->value * timing_share * options_.channel_tolerance;
        }
        track_.accuracy.batch_position =
            track_.accuracy.position + 0x1p-24 * reach_of(track_.shape());
        return true;
    }

    /// Looks may change during a wait, and near rest a distance fixes the time only loosely.
    bool bake_looks_by_time() {
        if (!rests_) return true;
        const std::vector<NumberKeys>& channels = MotionAccess::data(motion_).keys.channels;
        const auto times_at = [&](std::vector<double> distances) {
            for (double& x : distances) x = schedule_.time_at(x);
            std::sort(distances.begin(), distances.end());
            return merged(distances, schedule_.times());
        };
        const LookReader read{
            [&](std::span<const double> times, dvec4* values) {
                for (const double elapsed : times)
                    *values++ = as_vector(orientation_in_pass(motion_, elapsed));
            },
            [&](std::size_t channel, double elapsed) {
                if (channel >= channels.size()) return 0.0;
                return channels[channel].at({schedule_.at(elapsed).distance, elapsed});
            }};
        return bake_looks(read, {schedule_.duration(), times_at(turn_knots_), turn_smoothness()},
                          {schedule_.duration(), times_at(breaks_), Smoothness::smooth});
    }

    const Motion& motion_;
    const Schedule& schedule_;
    TrackOptions options_;
    /// The distances at which looks may jump or have a kink.
    std::vector<double> breaks_;
    TrackData track_;
    double tick_size_ = 0.0;
    /// The rounding error of the path's own positions.
    double noise_ = 0.0;
    std::vector<double> turn_knots_;
    std::vector<double> channel_ranges_;
    std::size_t pieces_left_ = max_track_pieces;
    bool rests_ = false;
};

}  // namespace
}  // namespace detail

Result<Track> bake(const Motion& motion, const TrackOptions& options) {
    if (auto error = detail::check_options(motion, options)) return *std::move(error);
    return detail::Baker(motion, options).run();
}

Result<Track> bake(const Path& path, const TrackOptions& options) {
    const Result<Motion> motion = make_motion(path);
    if (!motion) return motion.error();
    return bake(*motion, options);
}

}  // namespace engine_paths
