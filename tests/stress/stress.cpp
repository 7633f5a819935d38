// Runs the full count of every family of random inputs.
//
//     epaths-stress [PREFIX [FIRST_SEED [COUNT]]]
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <map>
#include <string_view>

#include "support/relaxed_families.hpp"
#include "support/walks.hpp"

namespace {

/// Prints the family's line, and returns its number of failures.
int run_room_family(const testing::RoomFamily& family, int first_seed, int count) {
    int failures = 0;
    std::map<std::string, int> refusals;
    const std::clock_t start = std::clock();
    for (int seed = first_seed; seed < first_seed + count; ++seed) {
        testing::Random random(seed);
        const testing::RoomOutcome outcome = family.run(random);
        if (!outcome.refusal.empty()) ++refusals[outcome.refusal];
        if (!outcome.fault.empty() && ++failures <= 4) {
            std::printf("  %s, seed %d: %s\n", family.name, seed, outcome.fault.c_str());
        }
    }
    std::string reasons;
    for (const auto& [reason, times] : refusals) {
        reasons += (reasons.empty() ? "refused: " : ", ") + std::to_string(times) + " " + reason;
    }
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    std::printf("%-16s %6d %7d %38s %9.2f\n", family.name, count, failures, reasons.c_str(),
                1e3 * seconds / count);
    std::fflush(stdout);
    return failures;
}

}  // namespace

int main(int argc, char** argv) {
    const std::string_view prefix = argc > 1 ? argv[1] : "";
    const int first_seed = argc > 2 ? std::atoi(argv[2]) : 0;
    int all_failures = 0;
    std::printf("%-16s %6s %7s %12s %12s %12s %9s\n", "family", "inputs", "failed", "added knots",
                "mean energy", "mean length", "ms each");
    for (const testing::WalkFamily& family : testing::walk_families()) {
        if (!std::string_view(family.name).starts_with(prefix)) continue;
        const int count = argc > 3 ? std::atoi(argv[3]) : family.full_count;
        int failures = 0;
        int with_knots = 0;
        double energy = 0.0;
        double length = 0.0;
        const std::clock_t start = std::clock();
        for (int seed = first_seed; seed < first_seed + count; ++seed) {
            testing::Random random(seed);
            const testing::WalkOutcome outcome = family.run(random);
            with_knots += outcome.has_added_knots ? 1 : 0;
            energy += outcome.energy / count;
            length += outcome.length / count;
            if (!outcome.fault.empty() && ++failures <= 4) {
                std::printf("  %s, seed %d: %s\n", family.name, seed, outcome.fault.c_str());
            }
        }
        const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        std::printf("%-16s %6d %7d %12d %12.5g %12.5g %9.2f\n", family.name, count, failures,
                    with_knots, energy, length, 1e3 * seconds / count);
        std::fflush(stdout);
        all_failures += failures;
    }
    for (const testing::RoomFamily& family : testing::room_families()) {
        if (!std::string_view(family.name).starts_with(prefix)) continue;
        all_failures +=
            run_room_family(family, first_seed, argc > 3 ? std::atoi(argv[3]) : family.full_count);
    }
    return all_failures == 0 ? 0 : 1;
}
