// Assertions that fail on NaN, and checks of a Path that use nothing but its samples.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <glm/geometric.hpp>
#include <numbers>

#include "support/path_audit.hpp"
#include "support/shapes.hpp"

namespace testing {

inline double gap(double a, double b) {
    return std::abs(a - b);
}

inline double gap(const glm::dvec3& a, const glm::dvec3& b) {
    return glm::length(a - b);
}

/// The value of a Result; ends the test with the error's message if there is none.
template <class T>
T require(engine_paths::Result<T> result) {
    if (!result) FAIL(result.error().message);
    return *std::move(result);
}

inline bool contains(const std::string& text, const char* part) {
    return text.find(part) != std::string::npos;
}

}  // namespace testing

// `<=` is false for NaN, so these fail on it.
#define CHECK_NEAR(a, b, tolerance) CHECK_LE(::testing::gap(a, b), tolerance)
#define CHECK_RELATIVE(a, b, tolerance) CHECK_LE(::testing::gap(a, b), (tolerance) * std::abs(b))
/// Passes when an audit, which returns the first fault that it finds, returns nothing.
#define CHECK_AUDIT(fault) CHECK_EQ(fault, std::string())
