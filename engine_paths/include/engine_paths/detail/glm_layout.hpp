// Two GLM settings change where a vector's or a quaternion's numbers lie in memory, which the
// linker cannot see. So they are spelt out in a function's signature: a caller that differs from
// the library gets an undefined reference that names them. To mend it, build both alike.
#pragma once

#include <cstddef>
#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/vector_double3.hpp>
#include <type_traits>

namespace engine_paths::detail {

struct with_GLM_FORCE_QUAT_DATA_WXYZ {};
struct without_GLM_FORCE_QUAT_DATA_WXYZ {};
struct with_GLM_FORCE_DEFAULT_ALIGNED_GENTYPES {};
struct without_GLM_FORCE_DEFAULT_ALIGNED_GENTYPES {};

constexpr bool glm_stores_w_first = offsetof(glm::dquat, w) == 0;
constexpr bool glm_pads_vectors = sizeof(glm::dvec3) != 3 * sizeof(double);

using GlmOrder = std::conditional_t<glm_stores_w_first, with_GLM_FORCE_QUAT_DATA_WXYZ,
                                    without_GLM_FORCE_QUAT_DATA_WXYZ>;
using GlmPadding = std::conditional_t<glm_pads_vectors, with_GLM_FORCE_DEFAULT_ALIGNED_GENTYPES,
                                      without_GLM_FORCE_DEFAULT_ALIGNED_GENTYPES>;

/// Does nothing, and returns true.
bool library_must_be_built_like_its_caller(GlmOrder, GlmPadding);

// A file with GLM's usual layout pays for no initialiser: Result makes the call for it.
[[maybe_unused]] static const bool glm_layout_checked =
    (!glm_stores_w_first && !glm_pads_vectors) || library_must_be_built_like_its_caller({}, {});

}  // namespace engine_paths::detail
