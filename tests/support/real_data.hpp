// Public data sets that may lie beside the checkout, in ../shared/data. They keep their own
// licences and are not part of the project, so tests skip where they are absent.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "support/shapes.hpp"

namespace testing {

inline constexpr std::array<const char*, 4> circuit_names{"Monza", "Norisring", "Spa", "Suzuka"};

/// The path of a file in the checkout.
std::string project_file(const std::string& relative);
/// The path of a data file such as "gps/route.gpx". Prints a note of the skip if it is absent.
std::optional<std::string> real_data_file(const std::string& relative);
/// The centre line of one of `circuit_names`.
std::optional<Waypoints> real_circuit(const std::string& name);

}  // namespace testing
