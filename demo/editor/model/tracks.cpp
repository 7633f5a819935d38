#include "model/tracks.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace editor {
namespace {

using TrackKind = TimelineTrack::Kind;

constexpr int track_steps = 700;
/// More are a log's, and would push the motion's own tracks out of sight.
constexpr std::ptrdiff_t most_leading_channels = 3;

/// `least_span` is the smallest range worth showing.
void fit_range(TimelineTrack& track, bool from_zero, double least_span) {
    track.low = track.high = from_zero ? 0.0 : track.values.front();
    const auto include = [&](double value) {
        track.low = std::min(track.low, value);
        track.high = std::max(track.high, value);
    };
    for (const double value : track.values) include(value);
    for (const double value : track.companion) include(value);
    for (const auto& limit : track.limits) include(limit.second);
    const double missing = std::max(least_span - (track.high - track.low), 0.0);
    track.low -= from_zero ? 0.0 : 0.5 * missing;
    track.high += from_zero ? missing : 0.5 * missing;
}

TimelineTrack channel_track(const ep::Motion& motion, std::size_t channel,
                            std::span<const ep::MotionState> states) {
    const std::string name = motion.channel_names()[channel];
    TimelineTrack track{.kind = TrackKind::channel, .name = name, .channel = channel};
    track.unit = name == fov_channel ? "°" : name == width_channel ? "m" : "";
    for (const ep::MotionState& state : states)
        track.values.push_back(motion.channel_at_time(channel, state.time));
    fit_range(track, false, std::max(0.1 * std::abs(track.values.front()), 1e-6));
    return track;
}

TimelineTrack height_track(const Session& session, std::span<const ep::MotionState> states) {
    TimelineTrack track{TrackKind::height, "Height", "m"};
    for (const ep::MotionState& state : states)
        track.values.push_back(glm::dot(state.position, session.up()));
    const ep::VehicleLimits& vehicle = session.path().vehicle;
    if (std::isfinite(vehicle.floor)) track.limits.emplace_back("floor", vehicle.floor);
    if (std::isfinite(vehicle.ceiling)) track.limits.emplace_back("ceiling", vehicle.ceiling);
    fit_range(track, false, 0.01 * session.preview()->extent);
    return track;
}

}  // namespace

std::vector<TimelineTrack> sample_tracks(const Session& session, double from, double to) {
    const Preview& preview = *session.preview();
    const ep::Motion& motion = preview.motion;
    // Just inside the pass: at its ends the motion stands still or starts again.
    const double margin = 1e-6 * motion.duration();
    std::vector<ep::MotionState> states;
    for (int step = 0; step <= track_steps; ++step) {
        const double time = std::lerp(from, to, static_cast<double>(step) / track_steps);
        states.push_back(motion.at_time(
            std::clamp(time, motion.start_time() + margin, motion.end_time() - margin)));
    }

    std::vector<TimelineTrack> tracks;
    for (std::size_t channel = 0; channel < motion.channel_names().size(); ++channel)
        tracks.push_back(channel_track(motion, channel, states));
    const auto channels = std::ssize(tracks);
    if (!preview.level || preview.rider == Rider::drone)
        tracks.push_back(height_track(session, states));

    TimelineTrack speed{TrackKind::speed, "Speed", "m/s"};
    TimelineTrack curvature{TrackKind::curvature, "Curvature", "/m"};
    TimelineTrack acceleration{TrackKind::acceleration, "Acceleration", "m/s²"};
    for (const ep::MotionState& state : states) {
        const double bend = glm::length(state.curvature);
        const double leftwards = glm::dot(glm::cross(state.tangent, state.curvature), session.up());
        curvature.values.push_back(preview.level ? leftwards : bend);
        speed.values.push_back(state.speed);
        acceleration.values.push_back(glm::dot(state.acceleration, state.tangent));
        acceleration.companion.push_back(state.speed * state.speed * bend);
    }
    const double mean_speed = preview.path().length() / motion.duration();
    fit_range(speed, true, 1.25 * mean_speed);
    fit_range(curvature, true, 0.01 / preview.extent);
    fit_range(acceleration, true, 0.01 * mean_speed * mean_speed / preview.extent);
    tracks.insert(tracks.end(), {speed, curvature, acceleration});
    if (channels > most_leading_channels)
        std::rotate(tracks.begin(), tracks.begin() + channels, tracks.end());
    return tracks;
}

}  // namespace editor
