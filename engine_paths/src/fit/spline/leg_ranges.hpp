// Finds the parts of a run to work on again, when only some of its legs need it.
#pragma once

#include <span>
#include <vector>

namespace engine_paths::detail {

/// The legs [first, last) of a run. On a cyclic run both may be past its end, and wrap round.
struct LegRange {
    std::size_t first;
    std::size_t last;
};

/// The longest ranges of legs that are all within `margin` legs of a chosen one, in order. None is
/// cut at a cyclic run's seam, unless it is the whole run.
std::vector<LegRange> ranges_around(std::span<const std::size_t> chosen, std::size_t margin,
                                    std::size_t leg_count, bool cyclic);

}  // namespace engine_paths::detail
