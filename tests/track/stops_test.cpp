// Tracks of motions that stop, hold and reverse, under every orientation rule.
#include <glm/gtc/quaternion.hpp>

#include "engine_paths/fit.hpp"
#include "engine_paths/track.hpp"
#include "support/checks.hpp"

using namespace engine_paths;
using namespace testing;

TEST_CASE("stops bake small, and every rule keeps to the tolerances through them") {
    const Waypoints route{{.position = {0, 0, 0}},
                          {.position = {30, 5, 4}},
                          {.position = {60, 0, 9}, .corner = true},
                          {.position = {60, 40, 9}, .hold = 2.0},
                          {.position = {40, 60, 5}, .reverse = true},
                          {.position = {70, 70, 5}}};
    const Fit fit = require(fit_taut(route));
    const Fastest limits{.max_speed = 12.0, .max_accel = 3.0, .max_lateral_accel = 4.0};
    Fastest gentle = limits;
    gentle.max_jerk = 4.0;
    for (const TimeLaw& law :
         {TimeLaw(limits), TimeLaw(gentle), TimeLaw(ConstantSpeed{.speed = 5.0})}) {
        for (const FrameRule rule :
             {FrameRule::level, FrameRule::upright, FrameRule::multirotor, FrameRule::coaster}) {
            CAPTURE(static_cast<int>(rule));
            CAPTURE(law.index());
            const Motion motion =
                require(make_motion(fit, route, {.timing = law, .orientation = {.rule = rule}}));
            const Track track = require(bake(motion));
            CHECK_LT(track.memory_size(), rule == FrameRule::level ? 25'000 : 90'000);
            int misses = 0;
            for (int i = 0; i < 2000; ++i) {
                const double time = motion.duration() * (i + 0.37) / 2000;
                const MotionState exact = motion.at_time(time);
                const MotionState baked = track.at_time(time);
                const double cosine = std::abs(glm::dot(exact.orientation, baked.orientation));
                if (!(gap(exact.position, baked.position) <= 1e-3 && cosine >= std::cos(0.5e-3)))
                    ++misses;
            }
            CHECK_EQ(misses, 0);
        }
    }
}
