// Public data sets that may lie beside the checkout, in ../shared/data. They keep their own
// licences and are not part of the project, so tests skip where they are absent. The environment
// variable ENGINE_PATHS_DATA names another folder for them.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "support/shapes.hpp"

namespace testing {

inline constexpr std::array<const char*, 4> circuit_names{"Monza", "Norisring", "Spa", "Suzuka"};

/// The path of a file in the checkout.
std::string project_file(const std::string& relative);
std::vector<std::byte> project_bytes(const std::string& relative);

bool has_real_data();

/// A doctest decorator: TEST_CASE("..." * NEEDS_REAL_DATA). It skips the test if the data sets
/// are absent, and puts it in the suite that CTest runs as <folder>_real_data.
#define NEEDS_REAL_DATA \
    doctest::test_suite("real_data") * doctest::skip(!::testing::has_real_data())

/// Whether a file was asked for in vain. The whole run is then reported as skipped, not as passed.
bool data_was_missed();

/// The path of a data file such as "gps/route.gpx". Prints a note of the skip if it is absent.
std::optional<std::string> real_data_file(const std::string& relative);
/// The centre line of one of `circuit_names`.
std::optional<Waypoints> real_circuit(const std::string& name);

}  // namespace testing
