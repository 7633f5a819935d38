// Timing that holds up on a busy machine, and what all the benchmarks share.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "engine_paths/fit.hpp"
#include "support/shapes.hpp"

namespace bench {

namespace ep = engine_paths;
using testing::Waypoints;

using Work = std::function<void()>;

/// The seconds that one call of each takes: the median of many short turns, taken in rotation for
/// about `budget` seconds. The clock is this thread's CPU time, so other programs count for little.
std::vector<double> time_interleaved(const std::vector<Work>& works, double budget);
/// The same by the wall clock, for work that spans threads.
std::vector<double> wall_time_interleaved(const std::vector<Work>& works, int turn_count);

/// Makes the compiler believe that the memory is read.
void consume(const void* result);

[[noreturn]] void fail(const std::string& message);

/// A benchmark of a call that fails would mean nothing.
template <class T>
T checked(ep::Result<T> result) {
    if (!result) fail(result.error().message);
    return *std::move(result);
}

/// The test circuit's closed clothoid spline, at 1,000 points.
ep::Path circuit_path();
/// The test circuit with normal noise of this deviation in x and in y.
Waypoints noisy_circuit(std::size_t count, double deviation);
/// Closes the loop, and gives times at which each leg, at speed 1, is 2% longer than its clothoid.
Waypoints with_slack_times(Waypoints waypoints);
std::vector<double> random_distances(std::size_t count, double length);

/// Three figures and a unit, such as "4.21 ns".
std::string time_text(double seconds);
/// Such as "2.50 (5.00 ns / 2.00 ns)".
std::string ratio_text(double seconds, double over);
/// Prints one line of the table. `goal` may be empty.
void print_row(const std::string& name, const std::string& figure, const std::string& goal = "");
std::string fixed(double value, int decimals);

}  // namespace bench
