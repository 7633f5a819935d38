// Surveys and steps in turn, until the band is at rest and proven to be in its room.
#pragma once

#include <functional>

#include "fit/relaxed/first_band.hpp"
#include "fit/relaxed/step.hpp"

namespace engine_paths::detail::relaxed {

struct Settled {
    /// Empty if there is a refusal.
    std::vector<Span> spans;
    /// The span that each anchor starts; for an open band's last, their number.
    std::vector<std::size_t> anchor_spans;
    /// False if it is in the room, but never came to rest there.
    bool at_rest = true;
    std::optional<Refusal> refusal;
};

/// `progress` is called before each step with an estimate in [0, 1), and returns false to stop.
Settled settle(const Room& room, const Goal& goal, Band band,
               const std::function<bool(double)>& progress);

}  // namespace engine_paths::detail::relaxed
