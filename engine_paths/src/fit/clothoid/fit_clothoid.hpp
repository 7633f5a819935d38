// The clothoid fit, for other fitters that build on it.
#pragma once

#include "engine_paths/fit.hpp"
#include "fit/input/request.hpp"

namespace engine_paths::detail {

/// As fit_clothoid, once the input is checked. `previous` may be null. Each fallback is added to
/// the warnings that the request's knots already have.
Result<Fit> fit_clothoid_spline(FitRequest request, const Fit* previous);

}  // namespace engine_paths::detail
