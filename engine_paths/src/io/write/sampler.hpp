// The states that SampleOptions ask for, one at a time, from the Motion or its Track.
#pragma once

#include <cstddef>
#include <optional>

#include "engine_paths/io/write.hpp"
#include "engine_paths/track.hpp"

namespace engine_paths::io::detail {

using Where = decltype(SampleOptions::where);

class Sampler {
public:
    /// `usual` is for when the options do not say where. Its spans, and `options`, must outlive
    /// the Sampler. More than `limit` samples is an error.
    static Result<Sampler> make(const Motion& motion, const SampleOptions& options,
                                const Where& usual, std::size_t limit);

    /// Adds the path's end if steps or a rate stop short of it.
    void reach_end();

    std::size_t size() const { return size_; }
    /// Reports progress, on the basis that samples are taken in order.
    MotionState at(std::size_t index) const;
    double channel(std::size_t channel, const MotionState& state) const;

private:
    Sampler(const Motion& motion, const SampleOptions& options, const Where& where)
        : motion_(motion), options_(&options), where_(where) {}

    bool by_time() const;
    /// The time or distance of a sample.
    double place(std::size_t index) const;
    bool ends_pass(double time) const;
    MotionState at_end(double time) const;

    Motion motion_;
    std::optional<Track> track_;
    const SampleOptions* options_;
    Where where_;
    std::size_t size_ = 0;
};

/// Samples a second: `wanted`, unless that would make under 100 or over 60,000 in all.
ByRate moderate_rate(const Motion& motion, double wanted);

}  // namespace engine_paths::io::detail
