#include "fit/spline/leg_ranges.hpp"

#include <algorithm>
#include "engine_paths/assert.hpp"

namespace engine_paths::detail {

std::vector<LegRange> ranges_around(std::span<const std::size_t> chosen, std::size_t margin,
                                    std::size_t leg_count, bool cyclic) {
    std::vector<char> marked(leg_count, 0);
    for (const std::size_t leg : chosen) {
        ENGINE_PATHS_ASSERT(leg < leg_count, "a chosen leg is in the run");
        for (std::size_t k = leg; k <= leg + 2 * margin; ++k) {
            const bool inside = k >= margin && k < leg_count + margin;
            if (inside || cyclic) marked[(k + margin * leg_count - margin) % leg_count] = 1;
        }
    }
    const std::size_t clear = std::find(marked.begin(), marked.end(), 0) - marked.begin();
    const std::size_t begin = cyclic && clear < leg_count ? clear : 0;
    std::vector<LegRange> ranges;
    for (std::size_t leg = begin; leg < begin + leg_count; ++leg) {
        if (marked[leg % leg_count] == 0) continue;
        if (ranges.empty() || ranges.back().last != leg) ranges.push_back({leg, leg});
        ++ranges.back().last;
    }
    return ranges;
}

}  // namespace engine_paths::detail
