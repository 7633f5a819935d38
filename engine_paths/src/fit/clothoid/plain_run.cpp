#include "fit/clothoid/plain_run.hpp"
#include "engine_paths/assert.hpp"

namespace engine_paths::detail {

double allowed_stretch(const FitRequest& request, std::size_t leg) {
    const bool winds = request.winding(leg) != 0 || request.winding(request.knots.next(leg)) != 0;
    return winds ? greatest_stretch : std::min(request.rules.max_stretch, greatest_stretch);
}

TroubledLegs worst_legs(std::span<const double> errors) {
    // Trouble spreads, so only the peaks are blamed: those with this share of the largest error,
    // and no larger within this many legs. Blaming more takes fewer rounds, and adds more knots.
    constexpr double least_share = 0.1;
    constexpr std::size_t spread = 4;

    // A NaN counts as the largest.
    const auto size = [errors](std::size_t i) {
        return errors[i] < largest_input ? errors[i] : largest_input;
    };
    double largest = 0.0;
    for (std::size_t i = 0; i < errors.size(); ++i) largest = std::max(largest, size(i));
    TroubledLegs worst;
    for (std::size_t i = 0; i < errors.size(); ++i) {
        bool is_peak = size(i) >= least_share * largest;
        for (std::size_t k = i - std::min(i, spread); k <= i + spread && k < errors.size(); ++k) {
            is_peak = is_peak && size(k) <= size(i) * (1.0 + tie_margin);
        }
        if (is_peak) worst.push_back(i);
    }
    ENGINE_PATHS_ASSERT(!worst.empty(), "a failure blames a leg, or it would pass for a success");
    return worst;
}

}  // namespace engine_paths::detail
