// Views taken from temporaries. Freed memory often still reads as it did, so it is overwritten
// first; under AddressSanitizer any such read fails.
#include <algorithm>

#include "engine_paths/engine_paths.hpp"
#include "support/sample_paths.hpp"

namespace testing {
namespace {

using namespace engine_paths;

/// Takes back the small blocks that were freed last, and fills them.
std::vector<std::vector<char>> overwrite_freed_memory() {
    std::vector<std::vector<char>> blocks;
    blocks.reserve(1024);
    for (std::size_t i = 0; i < 1024; ++i) blocks.emplace_back(8 + 16 * (i % 32), '\x7f');
    return blocks;
}

Result<Fit> dog_leg() {
    Waypoints waypoints = points({{0, 0}, {3, 0}, {3, 4}});
    waypoints[1].corner = true;
    return fit_clothoid(waypoints);
}

Result<Motion> named_motion() {
    return make_motion(dog_leg()->path, {}, {.channels = {"a name too long to be held in place"}});
}

/// The sum of `value` over a range-for whose range is the expression itself.
#define SUM_OVER(range, value)                            \
    [&] {                                                 \
        double sum = 0.0;                                 \
        for (const auto& item : range) {                  \
            const auto blocks = overwrite_freed_memory(); \
            sum += (value);                               \
        }                                                 \
        return sum;                                       \
    }()

TEST_CASE("a range-for may run over a view of a temporary") {
    CHECK_NEAR(SUM_OVER(dog_leg()->path.stations(), item), 10.0, 1e-9);
    CHECK_NEAR(SUM_OVER(dog_leg()->path.corners(), item), 3.0, 1e-9);
    CHECK_NEAR(SUM_OVER(reverse(dog_leg()->path).stations(), item), 11.0, 1e-9);
    CHECK_NEAR(SUM_OVER(named_motion()->path().stations(), item), 10.0, 1e-9);
    CHECK_NEAR(SUM_OVER(bake(dog_leg()->path)->stations(), item), 10.0, 1e-9);
    CHECK_NEAR(SUM_OVER(make_lane(dog_leg()->path, {.right = -0.5})->folds(), item.from), 3.0,
               1e-9);
    CHECK_EQ(SUM_OVER(named_motion()->channel_names(), item.starts_with("a name")), 1.0);
    CHECK_EQ(SUM_OVER(bake(*named_motion())->channel_names(), item.starts_with("a name")), 1.0);
    CHECK_NEAR(SUM_OVER(*to_polyline(dog_leg()->path, 0.1), item.distance), 10.0, 1e-9);
    CHECK_EQ(SUM_OVER(fit_clothoid({}).error().message, item == '\x7f'), 0.0);
}

TEST_CASE("those views still serve as spans") {
    const Result<Fit> fit = dog_leg();
    const std::span<const double> plain = fit->path.stations();
    const std::span deduced = fit->path.stations();
    CHECK(deduced.data() == plain.data());
    CHECK_EQ(std::as_bytes(fit->path.stations()).size(), 3 * sizeof(double));
    CHECK_NEAR(*std::ranges::max_element(fit->path.stations()), 7.0, 1e-9);

    const std::vector<double> own{1.0};
    CHECK_EQ((own.empty() ? fit->path.stations() : own).size(), 1);
    CHECK_EQ((own.empty() ? plain : fit->path.corners()).size(), 1);

    auto kept = dog_leg()->path.stations();
    kept = kept.subspan(1);
    CHECK_NEAR(SUM_OVER(kept, item), 10.0, 1e-9);
    kept = own;
    CHECK(kept.data() == own.data());
    kept = {};
    CHECK(kept.empty());
}

}  // namespace
}  // namespace testing
