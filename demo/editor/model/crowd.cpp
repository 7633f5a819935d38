#include "model/crowd.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "scenes/scene.hpp"

namespace editor {
namespace {

constexpr double mean_pace = 256.0;
constexpr std::size_t fewest_in_a_swarm = 5000;

double fraction(double value) {
    return value - std::floor(value);
}

std::uint32_t ticks(double laps) {
    return static_cast<std::uint32_t>(static_cast<std::uint64_t>(fraction(laps) * 0x1p32));
}

}  // namespace

void Crowd::follow(const std::shared_ptr<const Preview>& preview, std::size_t count,
                   Driver driver) {
    if (!preview) count = 0;
    if (count == agents_.size() && driver == driver_ && (count == 0 || preview == preview_)) return;
    const bool needs_baking = preview != preview_ || !track_;
    preview_ = preview;
    driver_ = driver;
    stamp_ = std::make_shared<char>();
    problem_.clear();
    if (count == 0) {
        track_.reset();
    } else if (needs_baking) {
        const double tolerance =
            std::max(2e-4 * preview->rider_size, 1e-7 * preview->path().length());
        auto baked =
            ep::bake(preview->motion,
                     {.tolerance = tolerance, .angle_tolerance = 0.01, .channel_tolerance = 0.1});
        track_ = baked ? std::optional(*baked) : std::nullopt;
        if (!baked) problem_ = baked.error().message;
    }
    recruit(count);
    place();
}

void Crowd::recruit(std::size_t count) {
    agents_.resize(count);
    if (count == 0) return;
    const auto number = static_cast<double>(count);
    const bool swarm = is_swarm();
    const std::size_t lanes = count > 100 ? 4 : 2;
    const double flock_radius = preview_->rider_size * (1.0 + 0.22 * std::cbrt(number));
    for (std::size_t i = 0; i < count; ++i) {
        Agent& agent = agents_[i];
        // From 0 to 1. Those in one lane share a speed, so they never run into each other.
        const double lane =
            swarm ? scenes::scatter(2 * i)
                  : (static_cast<double>(i % lanes) + 0.5) / static_cast<double>(lanes);
        agent.start = ticks((static_cast<double>(i) + 0.5) / number);
        agent.pace = static_cast<std::uint32_t>(mean_pace * (1.12 - 0.24 * lane));
        agent.colour = palette::series(i / lanes + 3 * (i % lanes));
        agent.offset = {0.9 * preview_->road_width * (lane - 0.5), 0.0};
        if (preview_->road) continue;
        const double angle = 2.0 * std::numbers::pi * scenes::scatter(2 * i + 1);
        const glm::dvec2 place = std::sqrt(lane) * glm::dvec2(std::cos(angle), std::sin(angle));
        agent.offset = flock_radius * place;
        if (swarm) agent.colour = palette::speed(0.5 + 0.5 * place.x);
    }
}

void Crowd::place() {
    const std::size_t count = track_ && driver_ == Driver::batch ? agents_.size() : 0;
    distances_.resize(count);
    speeds_.resize(count);
    positions_.resize(count);
    orientations_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
        const double pace = agents_[i].pace / mean_pace;
        distances_[i] = track_->length() * fraction(agents_[i].start * 0x1p-32 + pace * laps_);
        speeds_[i] = static_cast<float>(pace * track_->length() / track_->duration());
    }
}

void Crowd::advance(double seconds) {
    if (!track_ || seconds == 0.0) return;
    laps_ += seconds / track_->duration();
    if (track_->closed()) {
        track_->advance(distances_, speeds_, seconds);
    } else {
        place();
    }
}

void Crowd::pose(const glm::dvec3& origin) {
    if (!track_) return;
    track_->at_distances(
        distances_, {.positions = positions_, .orientations = orientations_, .origin = origin});
}

std::string Crowd::kernel_name() const {
    return driver_ == Driver::gpu ? "GPU (track.glsl)"
                                  : std::string(ep::track_kernel()) + " batch kernel";
}

bool Crowd::is_swarm() const {
    return agents_.size() >= fewest_in_a_swarm;
}

double Crowd::agent_size() const {
    return preview_->rider_size * (is_swarm() ? 0.5 : 1.0);
}

std::uint32_t Crowd::gpu_clock() const {
    return ticks(laps_ / mean_pace);
}

}  // namespace editor
