#include "render/rides.hpp"

#include <glm/gtc/quaternion.hpp>

#include "scenes/drivers.hpp"

namespace editor {
namespace {

// Metres.
constexpr double train_car_length = 4.4;
constexpr double train_coupling = 0.3;
constexpr double half_gauge = 1.3;
constexpr double tie_spacing = 1.6;
constexpr int ties_per_post = 6;

void draw_rails(DrawList& list, const ep::Motion& motion) {
    const ep::Path& path = motion.path();
    const int ties = static_cast<int>(std::clamp(path.length() / tie_spacing, 8.0, 4000.0));
    const glm::dvec3 up = list.ground.up();
    std::array<glm::dvec3, 2> last{};
    for (int i = 0; i <= ties; ++i) {
        const double distance = path.length() * i / ties;
        const glm::dvec3 middle = path.sample(distance).position;
        const glm::dquat frame = motion.frame(distance);
        const glm::dvec3 across = frame * glm::dvec3(half_gauge, 0.0, 0.0);
        const std::array ends{middle - across, middle + across};
        list.line(ends[0], ends[1], with_alpha(palette::text, 0.45), 1.2);
        for (std::size_t side = 0; i > 0 && side < ends.size(); ++side) {
            list.line(last[side], ends[side], palette::text, 1.8);
        }
        last = ends;
        if (i % ties_per_post == 0 && glm::dot(frame * glm::dvec3(0.0, 1.0, 0.0), up) > 0.3) {
            list.line(middle, middle - glm::dot(middle, up) * up, with_alpha(palette::text, 0.3),
                      2.0);
        }
    }
}

}  // namespace

void draw_drivers(DrawList& list, const ep::Motion& motion, std::size_t count, double size,
                  double time) {
    const glm::dvec3 up = list.ground.up();
    // Clear of the road's surface.
    const glm::dvec3 lift = 0.05 * size * up;
    for (std::size_t i = 0; i < count; ++i) {
        const scenes::Driver car = scenes::drive(motion, i, count, time);
        const Colour colour = palette::series(i + 1);
        for (std::size_t k = 1; k < car.trail.size(); ++k) {
            list.line(car.trail[k - 1] + lift, car.trail[k] + lift, colour, 2.0);
        }
        list.model(Shape::car, car.state.position, glm::quatLookAt(car.state.forward, up),
                   glm::dvec3(size), colour);
    }
}

void draw_train(DrawList& list, const ep::Motion& motion, std::size_t cars, double time) {
    draw_rails(list, motion);
    const ep::Path& path = motion.path();
    ep::Trailing front = ep::place_behind(path, motion.at_time(time).distance, 0.0);
    for (std::size_t i = 0; i < cars; ++i) {
        // Each car spans its two bogies, and rolls as the track does between them.
        const ep::Trailing middle = ep::place_behind(path, front.distance, 0.5 * train_car_length);
        const ep::Trailing rear = ep::place_behind(path, front.distance, train_car_length);
        const glm::dvec3 up = motion.frame(middle.distance) * glm::dvec3(0.0, 1.0, 0.0);
        list.model(Shape::car, 0.5 * (front.position + rear.position),
                   glm::quatLookAt(glm::normalize(front.position - rear.position), up),
                   glm::dvec3(1.3, 1.3, 1.0) * train_car_length, palette::series(i == 0 ? 2 : 1));
        front = ep::place_behind(path, rear.distance, train_coupling);
    }
}

}  // namespace editor
