#include "motion/keys.hpp"

#include <glm/gtc/quaternion.hpp>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// Fills in the slopes of legs whose changes are set.
template <class Value>
void choose_slopes(std::vector<Hermite<Value>>& legs, const KeyPlaces& keys) {
    // A key that repeats the one before, as at a wait or a closing waypoint, is passed over.
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < legs.size(); ++i) {
        if (keys.leg_length(i) > 0.0 || glm::length(legs[i].change) > 1e-12) kept.push_back(i);
    }
    if (kept.empty()) return;
    const auto secant = [&](std::size_t leg) {
        const double length = keys.leg_length(leg);
        return length > 0.0 ? Secant<Value>{legs[leg].change / length, length} : Secant<Value>{};
    };
    for (std::size_t i = keys.closed ? 0 : 1; i < kept.size(); ++i) {
        const std::size_t before = i > 0 ? kept[i - 1] : kept.back();
        const Value slope = slope_between(secant(before), secant(kept[i]));
        legs[before].end_slope = slope * keys.leg_length(before);
        legs[kept[i]].start_slope = slope * keys.leg_length(kept[i]);
    }
    if (keys.closed) return;
    // An outermost key eases into its hold, unless the path ends there.
    if (keys.places.front().distance == 0.0 && keys.leg_length(kept.front()) > 0.0) {
        legs[kept.front()].start_slope = legs[kept.front()].change;
    }
    if (keys.places.back().distance == keys.length && keys.leg_length(kept.back()) > 0.0) {
        legs[kept.back()].end_slope = legs[kept.back()].change;
    }
}

dvec3 rotation_vector(const glm::dquat& rotation) {
    const dvec3 axis(rotation.x, rotation.y, rotation.z);
    const double sine = glm::length(axis);
    if (sine == 0.0) return axis;
    return axis * (std::copysign(2.0, rotation.w) * std::atan2(sine, std::abs(rotation.w)) / sine);
}

/// The rate of change of a rotation vector that gives this angular velocity in the turned axes.
dvec3 rotation_vector_rate(const dvec3& rotation, const dvec3& angular_velocity) {
    const double half = 0.5 * glm::length(rotation);
    const double factor =
        half < 1e-4 ? 1.0 / 12.0 : (1.0 - half / std::tan(half)) / square(2 * half);
    const dvec3 across = glm::cross(rotation, angular_velocity);
    return angular_velocity + 0.5 * across + factor * glm::cross(rotation, across);
}

}  // namespace

double KeyPlaces::leg_length(std::size_t leg) const {
    if (leg + 1 < places.size()) return places[leg + 1].distance - places[leg].distance;
    return (length - places[leg].distance) + places.front().distance;
}

KeyPlaces::Position KeyPlaces::find(const KeyPlace& place) const {
    ENGINE_PATHS_ASSERT(!places.empty(), "keys are sought only where there are some");
    const auto is_before = [](const KeyPlace& a, const KeyPlace& b) {
        return a.distance < b.distance || (a.distance == b.distance && a.time < b.time);
    };
    const auto next = std::lower_bound(places.begin(), places.end(), place, is_before);
    const std::size_t index = next - places.begin();
    if (next != places.end() && next->distance == place.distance) {
        if (index == 0 || places[index - 1].distance < place.distance) return {index, 0.0};
        const double since = places[index - 1].time;
        return {index - 1, (place.time - since) / (next->time - since)};
    }
    const std::size_t last = places.size() - 1;
    if (!closed && (index == 0 || index > last)) return {index == 0 ? 0 : last, 0.0};
    const std::size_t key = index == 0 ? last : index - 1;
    const double along = place.distance - places[key].distance + (index == 0 ? length : 0.0);
    return {key, along > 0.0 ? std::min(along / leg_length(key), 1.0) : 0.0};
}

void KeyPlaces::append_breaks(std::vector<double>& breaks) const {
    for (const KeyPlace& place : places) breaks.push_back(place.distance);
}

NumberKeys::NumberKeys(KeyList<double> keys, Kind kind)
    : places_(std::move(keys.where)), values_(std::move(keys.values)), legs_(places_.leg_count()) {
    ENGINE_PATHS_ASSERT(values_.size() == places_.places.size(), "each key has a place");
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        const bool at_seam = i + 1 == values_.size();
        const double change = values_[at_seam ? 0 : i + 1] - values_[i];
        legs_[i].change =
            at_seam && kind == Kind::angle ? std::remainder(change, 2.0 * pi) : change;
    }
    choose_slopes(legs_, places_);
}

double NumberKeys::between_keys(const KeyPlace& place) const {
    const auto [key, fraction] = places_.find(place);
    return fraction > 0.0 ? values_[key] + legs_[key].at(fraction) : values_[key];
}

PointKeys::PointKeys(KeyList<dvec3> keys)
    : places_(std::move(keys.where)), values_(std::move(keys.values)), legs_(places_.leg_count()) {
    ENGINE_PATHS_ASSERT(values_.size() == places_.places.size(), "each key has a place");
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        legs_[i].change = values_[(i + 1) % values_.size()] - values_[i];
    }
    choose_slopes(legs_, places_);
}

dvec3 PointKeys::at(const KeyPlace& place) const {
    const auto [key, fraction] = places_.find(place);
    return fraction > 0.0 ? values_[key] + legs_[key].at(fraction) : values_[key];
}

OrientationKeys::OrientationKeys(KeyList<glm::dquat> keys)
    : places_(std::move(keys.where)), values_(std::move(keys.values)), legs_(places_.leg_count()) {
    ENGINE_PATHS_ASSERT(values_.size() == places_.places.size(), "each key has a place");
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        const glm::dquat& next = values_[i + 1 == values_.size() ? 0 : i + 1];
        legs_[i].change = rotation_vector(glm::conjugate(values_[i]) * next);
    }
    // A leg's rotation vector is the same in the axes of both its keys, so slopes are angular
    // velocities in each key's own axes.
    choose_slopes(legs_, places_);
    for (Hermite<dvec3>& leg : legs_)
        leg.end_slope = rotation_vector_rate(leg.change, leg.end_slope);
}

glm::dquat OrientationKeys::at(const KeyPlace& place) const {
    const auto [key, fraction] = places_.find(place);
    const dvec3 rotation = fraction > 0.0 ? legs_[key].at(fraction) : dvec3(0.0);
    const double angle = glm::length(rotation);
    return angle > 0.0 ? values_[key] * glm::angleAxis(angle, rotation / angle) : values_[key];
}

}  // namespace engine_paths::detail
