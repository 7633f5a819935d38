#include <cstdlib>
#include <new>

#include "engine_paths/fit.hpp"
#include "engine_paths/follow.hpp"
#include "realtime/scene.hpp"
#include "support/checks.hpp"

namespace {

thread_local std::size_t allocations = 0;

}  // namespace

// The array forms call these.
void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
    ++allocations;
    return std::malloc(size > 0 ? size : 1);
}

void* operator new(std::size_t size) {
    if (void* memory = operator new(size, std::nothrow)) return memory;
    throw std::bad_alloc();
}

void operator delete(void* memory) noexcept {
    std::free(memory);
}

void operator delete(void* memory, std::size_t) noexcept {
    std::free(memory);
}

TEST_CASE("sampling, motion, closest points and batches never allocate") {
    const std::size_t before_making = allocations;
    const std::vector<testing::Scene> scenes = testing::make_scenes();
    REQUIRE_GT(allocations, before_making);  // The counter does see the library.

    double sum = 0.0;
    const std::size_t before_playing = allocations;
    for (const testing::Scene& scene : scenes) {
        for (int frame = 0; frame < 150; ++frame) sum += play_frame(scene, frame);
    }
    const std::size_t made = allocations - before_playing;
    CHECK_EQ(made, 0);
    CHECK(std::isfinite(sum));
}

TEST_CASE("steering, trains and a multirotor's frame never allocate") {
    namespace ep = engine_paths;
    const testing::Waypoints route{{.position = {0, 0, 0}},
                                   {.position = {20, 5, 0}, .reverse = true},
                                   {.position = {5, 15, 0}}};
    const ep::Motion motion =
        testing::require(ep::make_motion(testing::require(ep::fit_taut(route)), route,
                                         {.orientation = {.rule = ep::FrameRule::multirotor}}));
    const std::size_t before = allocations;
    double sum = 0.0;
    for (int second = 0; second < 40; ++second) {
        const ep::MotionState state = motion.at_time(second);
        sum += ep::follow(motion, {state.position, state.tangent, 1.0}, state.distance).curvature;
        sum += ep::place_behind(motion.path(), state.distance, 3.0).distance;
    }
    const std::size_t made = allocations - before;
    CHECK_EQ(made, 0);
    CHECK(std::isfinite(sum));
}
