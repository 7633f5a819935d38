#include "scenes/drivers.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>

#include "scenes/builders.hpp"

namespace scenes {
namespace {

// Seconds.
constexpr double knock_period = 9.0;
constexpr double physics_step = 1.0 / 40.0;
constexpr double skid_time = 0.45;
constexpr double throttle_time = 0.3;
/// A knock's first speed sideways, and its first spin in radians per second.
constexpr double knock_speed = 13.0;
constexpr double knock_spin = 1.1;
/// Per second: how hard a car makes up lost ground, so that the next knock finds it on time.
constexpr double catch_up = 0.8;
constexpr ep::FollowOptions car_handling{.steering_lag = 0.12, .max_curvature = 0.2};

}  // namespace

Driver drive(const ep::Motion& motion, std::size_t index, std::size_t count, double time) {
    const double share = static_cast<double>(index) / static_cast<double>(count);
    const double knocks = std::floor(time / knock_period + share);
    const double since = std::clamp(time - (knocks - share) * knock_period, 0.0, knock_period);
    const double start = time - since + share * motion.duration();
    const double side = std::fmod(knocks + static_cast<double>(index), 2.0) == 0.0 ? 1.0 : -1.0;

    const ep::MotionState first = motion.at_time(start);
    const glm::dvec3 up = motion.path().up();
    const glm::dvec3 shove = side * knock_speed * glm::cross(up, first.tangent);
    const double gear = motion.in_reverse(first.distance) ? -1.0 : 1.0;
    Driver car{{first.position, gear * first.tangent, gear * first.speed}, {first.position}};
    ep::VehicleState& state = car.state;
    double curvature = gear * glm::dot(first.curvature, glm::cross(up, first.tangent));
    double place = first.distance;
    for (int i = 0; i * physics_step < since; ++i) {
        const double elapsed = i * physics_step;
        const double step = std::min(physics_step, since - elapsed);
        const ep::Steering steering = ep::follow(motion, state, place, car_handling);
        place = steering.distance;
        car.offset = steering.offset;
        double late = motion.at_time(start + elapsed).distance - place;
        if (motion.path().closed()) late = std::remainder(late, motion.path().length());
        const double wanted = steering.speed + std::copysign(catch_up, steering.speed) * late;

        // A kinematic bicycle, which skids for a moment after the knock.
        const double skid = std::exp(-elapsed / skid_time);
        curvature += (steering.curvature - curvature) * step / car_handling.steering_lag;
        state.speed += (steering.accel + (wanted - state.speed) / throttle_time) * step;
        const double turn = (state.speed * curvature + side * knock_spin * skid) * step;
        const glm::dquat half_turn = glm::angleAxis(0.5 * turn, up);
        state.forward = half_turn * state.forward;
        state.position += (state.speed * state.forward + skid * shove) * step;
        state.forward = half_turn * state.forward;
        state.position += glm::dot(motion.path().sample(place).position - state.position, up) * up;
        car.trail.push_back(state.position);
    }
    return car;
}

}  // namespace scenes
