// A Profile, checked and made ready to sweep.
#pragma once

#include "mesh/rows.hpp"

namespace engine_paths::detail {

struct OutlineVertex {
    dvec2 point;
    /// Unit length.
    dvec2 normal;
    double u;
};

struct Outline {
    /// A closed profile's first comes again at the end, where u is 1.
    std::vector<OutlineVertex> vertices;
    /// Each vertex that has an edge to the next.
    std::vector<std::uint32_t> edges;
    ProfileBox box;
};

Result<Outline> make_outline(const Profile& profile);

/// Clockwise triangles that fill a closed outline, as indices into its `edges`.
std::vector<std::uint32_t> fill_outline(const Outline& outline);

}  // namespace engine_paths::detail
