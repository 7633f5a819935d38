// What `epaths fit` prints.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "cli/input.hpp"

namespace cli {

/// The input, built and checked against its vehicle. `input.warnings` has all of the warnings.
struct Outcome {
    Input input;
    engine_paths::io::BuiltPath built;
    std::vector<engine_paths::Violation> violations;
    /// The least gap from the world, if there is one.
    std::optional<double> clearance;
};

/// One line for each limit that is broken.
std::vector<std::string> violation_warnings(const std::vector<engine_paths::Violation>& violations);

void print_summary(const Outcome& outcome, std::ostream& out);
void print_json(const Outcome& outcome, std::ostream& out);

}  // namespace cli
