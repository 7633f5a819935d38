// Counts the places at which one thing happened, so that a single warning can speak for them all.
#pragma once

#include <cstddef>
#include <string>

namespace engine_paths::detail {

struct Tally {
    std::size_t count = 0;
    /// The place with the largest size; of equals, the first.
    std::size_t worst = 0;
    double worst_size = 0.0;

    void note(std::size_t place, bool happened, double size = 0.0) {
        if (!happened || (count++ > 0 && size <= worst_size)) return;
        worst = place;
        worst_size = size;
    }

    /// " (3 such legs in all)", or nothing for a single one.
    std::string in_all(const char* things) const {
        return count > 1 ? " (" + std::to_string(count) + " such " + things + " in all)" : "";
    }
};

}  // namespace engine_paths::detail
