// Many agents on one baked Track, each at its own constant speed.
#pragma once

#include <cstdint>
#include <memory>

#include "engine_paths/track.hpp"
#include "model/colour.hpp"
#include "model/preview.hpp"

namespace editor {

inline constexpr std::size_t max_agents = 1'000'000;

/// What never changes about an agent. The GPU reads these as they are.
struct Agent {
    /// To the right of the path and above it.
    glm::vec2 offset;
    Colour colour;
    /// Where it starts, in the ticks of shaders/track.glsl.
    std::uint32_t start;
    /// Its speed, in 256ths of the path's mean speed.
    std::uint32_t pace;
};

class Crowd {
public:
    enum class Driver { batch, gpu };

    /// Bakes again only when the preview has changed. Agents keep their share of the lap.
    void follow(const std::shared_ptr<const Preview>& preview, std::size_t count, Driver driver);
    /// Seconds may be negative. On an open path, agents that reach the end start again.
    void advance(double seconds);
    /// Fills positions() and orientations() through the batch kernel.
    void pose(const glm::dvec3& origin);

    /// Null when there are no agents, or no track: problem() then says why.
    const ep::Track* track() const { return track_ ? &*track_ : nullptr; }
    const std::string& problem() const { return problem_; }
    const Preview& preview() const { return *preview_; }
    Driver driver() const { return driver_; }
    /// Such as "AVX2 batch kernel".
    std::string kernel_name() const;
    /// For caches: a new object whenever agents() or track() changes, and unique to this crowd.
    const std::shared_ptr<const void>& stamp() const { return stamp_; }

    std::span<const Agent> agents() const { return agents_; }
    /// So many that they are drawn small, and fill the air or the road.
    bool is_swarm() const;
    double agent_size() const;
    /// An agent's tick is start + pace * gpu_clock(), wrapping as uints do.
    std::uint32_t gpu_clock() const;
    std::span<const glm::vec3> positions() const { return positions_; }
    std::span<const glm::quat> orientations() const { return orientations_; }

private:
    void recruit(std::size_t count);
    void place();

    std::shared_ptr<const Preview> preview_;
    std::optional<ep::Track> track_;
    std::string problem_;
    Driver driver_ = Driver::batch;
    std::shared_ptr<const void> stamp_;
    /// Covered so far at the mean speed.
    double laps_ = 0.0;
    std::vector<Agent> agents_;
    std::vector<double> distances_;
    std::vector<float> speeds_;
    std::vector<glm::vec3> positions_;
    std::vector<glm::quat> orientations_;
};

}  // namespace editor
