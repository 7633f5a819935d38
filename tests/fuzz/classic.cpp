// fit_smooth, fit_elastica and fit_quadratic.
#include <array>

#include "fuzz/soundness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using engine_paths::io::CurveKind;
    constexpr std::array kinds{CurveKind::smooth, CurveKind::elastica, CurveKind::quadratic};
    fuzz::Choices choices(data, size);
    fuzz::check_fitter(choices, kinds[choices.below(kinds.size())]);
    return 0;
}
