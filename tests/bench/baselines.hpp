// What engines use today, written as a careful engine programmer would, and built with the
// library's own flags. Each takes a closed path, and does a whole batch in one loop.
#pragma once

#include <glm/ext/vector_float3.hpp>
#include <span>
#include <vector>

#include "bench/measure.hpp"

namespace bench {

/// libspiro's closed G2 solve of these points.
Work spiro_fit(const Waypoints& waypoints);

/// Uniform Catmull-Rom in floats. Distance maps straight to its parameter, so its speed is uneven.
class CatmullRom {
public:
    CatmullRom(const Waypoints& waypoints, double length);
    /// Distances are in [0, length].
    void sample(std::span<const float> distances, glm::vec3* positions, glm::vec3* tangents) const;

private:
    /// Padded at both ends, so that no index needs wrapping.
    std::vector<glm::vec3> points_;
    float spans_per_length_;
};

/// A point every 0.2 units, found by binary search and joined by straight lines.
class SearchedTable {
public:
    explicit SearchedTable(const ep::Path& path);
    void sample(std::span<const double> distances, glm::vec3* positions, glm::vec3* tangents) const;

private:
    std::vector<double> distances_;
    std::vector<glm::vec3> points_;
};

/// The closest point by trying every chord.
class ChordScan {
public:
    explicit ChordScan(const Waypoints& waypoints);
    /// Gives distances along the chords.
    void closest(std::span<const glm::dvec3> queries, double* distances) const;

private:
    struct Chord {
        glm::dvec3 start;
        glm::dvec3 step;
        double per_length2;
        double distance;
    };
    std::vector<Chord> chords_;
};

}  // namespace bench
