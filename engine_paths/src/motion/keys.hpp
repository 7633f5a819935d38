// Values that are keyed at waypoints: channels, roll, orientations and points to look at.
//
// Between keys each is a cubic in distance, with slopes limited so that it never overshoots. A key
// affects only two legs on either side. Keys at one place blend in time while the motion waits.
#pragma once

#include <glm/ext/quaternion_double.hpp>
#include <limits>
#include <vector>

#include "numerics/hermite.hpp"
#include "numerics/vector.hpp"

namespace engine_paths::detail {

struct KeyPlace {
    double distance = 0.0;
    /// From the start of the pass. It only settles which of several keys at one distance applies.
    double time = -std::numeric_limits<double>::infinity();
};

/// Where the keys are, in order. Leg i runs from key i to the next, round the seam if closed.
struct KeyPlaces {
    std::vector<KeyPlace> places;
    double length = 0.0;
    bool closed = false;

    struct Position {
        std::size_t key;
        /// In [0, 1] along the key's leg. 0 where a key holds because there is no leg.
        double fraction;
    };
    Position find(const KeyPlace& place) const;

    std::size_t leg_count() const { return places.size() - (closed || places.empty() ? 0 : 1); }
    double leg_length(std::size_t leg) const;
    void append_breaks(std::vector<double>& breaks) const;
};

template <class Value>
struct KeyList {
    KeyPlaces where;
    std::vector<Value> values;

    void add(const KeyPlace& place, const Value& value) {
        where.places.push_back(place);
        values.push_back(value);
    }
};

class NumberKeys {
public:
    /// An angle takes the short way across a loop's seam.
    enum class Kind { plain, angle };
    NumberKeys(KeyList<double> keys, Kind kind);

    const KeyPlaces& places() const { return places_; }
    /// 0 if there are no keys.
    double at(const KeyPlace& place) const { return values_.empty() ? 0.0 : between_keys(place); }

private:
    double between_keys(const KeyPlace& place) const;

    KeyPlaces places_;
    std::vector<double> values_;
    std::vector<Hermite<double>> legs_;
};

class PointKeys {
public:
    /// There is at least one.
    explicit PointKeys(KeyList<dvec3> keys);

    const KeyPlaces& places() const { return places_; }
    dvec3 at(const KeyPlace& place) const;

private:
    KeyPlaces places_;
    std::vector<dvec3> values_;
    std::vector<Hermite<dvec3>> legs_;
};

class OrientationKeys {
public:
    /// The values have unit length. Each leg takes the short way.
    explicit OrientationKeys(KeyList<glm::dquat> keys);

    const KeyPlaces& places() const { return places_; }
    bool empty() const { return values_.empty(); }
    glm::dquat at(const KeyPlace& place) const;

private:
    KeyPlaces places_;
    std::vector<glm::dquat> values_;
    /// Rotation vectors from the leg's first key, in that key's own axes.
    std::vector<Hermite<dvec3>> legs_;
};

}  // namespace engine_paths::detail
