#include "bench/baselines.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

// spiro.h uses this type without including it.
#include <bezctx.h>
#include <spiro.h>

namespace bench {

Work spiro_fit(const Waypoints& waypoints) {
    std::vector<spiro_cp> points;
    for (const ep::Waypoint& waypoint : waypoints) {
        points.push_back({waypoint.position.x, waypoint.position.y, 'c'});
    }
    return [points] {
        spiro_seg* segments = run_spiro(points.data(), static_cast<int>(points.size()));
        if (segments == nullptr) fail("libspiro found no solution");
        consume(segments);
        free_spiro(segments);
    };
}

CatmullRom::CatmullRom(const Waypoints& waypoints, double length)
    : spans_per_length_(static_cast<float>(static_cast<double>(waypoints.size()) / length)) {
    const std::size_t count = waypoints.size();
    for (std::size_t i = 0; i < count + 4; ++i) {
        points_.emplace_back(waypoints[(i + count - 1) % count].position);
    }
}

void CatmullRom::sample(std::span<const float> distances, glm::vec3* positions,
                        glm::vec3* tangents) const {
    const glm::vec3* points = points_.data();
    const float spans_per_length = spans_per_length_;
    for (std::size_t i = 0; i < distances.size(); ++i) {
        const float parameter = distances[i] * spans_per_length;
        const int span = static_cast<int>(parameter);
        const float t = parameter - static_cast<float>(span);
        const glm::vec3* p = points + span;
        const glm::vec3 linear = 0.5F * (p[2] - p[0]);
        const glm::vec3 cubic = 0.5F * (p[3] - p[0]) + 1.5F * (p[1] - p[2]);
        const glm::vec3 square = (p[2] - p[1]) - linear - cubic;
        positions[i] = p[1] + t * (linear + t * (square + t * cubic));
        tangents[i] = glm::normalize(linear + t * (2.0F * square + 3.0F * t * cubic));
    }
}

SearchedTable::SearchedTable(const ep::Path& path) {
    for (int i = 0; distances_.empty() || distances_.back() < path.length(); ++i) {
        distances_.push_back(std::min(0.2 * i, path.length()));
        points_.emplace_back(path.sample(distances_.back()).position);
    }
}

void SearchedTable::sample(std::span<const double> distances, glm::vec3* positions,
                           glm::vec3* tangents) const {
    for (std::size_t i = 0; i < distances.size(); ++i) {
        const auto after =
            std::upper_bound(distances_.begin() + 1, distances_.end() - 1, distances[i]);
        const auto t = static_cast<float>((distances[i] - after[-1]) / (after[0] - after[-1]));
        const glm::vec3* p = &points_[after - distances_.begin() - 1];
        const glm::vec3 step = p[1] - p[0];
        positions[i] = p[0] + t * step;
        tangents[i] = glm::normalize(step);
    }
}

ChordScan::ChordScan(const Waypoints& waypoints) {
    double distance = 0.0;
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        const glm::dvec3 start = waypoints[i].position;
        const glm::dvec3 step = waypoints[(i + 1) % waypoints.size()].position - start;
        chords_.push_back({start, step, 1.0 / glm::dot(step, step), distance});
        distance += glm::length(step);
    }
}

void ChordScan::closest(std::span<const glm::dvec3> queries, double* distances) const {
    for (std::size_t i = 0; i < queries.size(); ++i) {
        double best_gap2 = HUGE_VAL;
        double best_t = 0.0;
        const Chord* best = chords_.data();
        for (const Chord& chord : chords_) {
            const glm::dvec3 offset = queries[i] - chord.start;
            const double t = std::clamp(glm::dot(offset, chord.step) * chord.per_length2, 0.0, 1.0);
            const glm::dvec3 gap = offset - t * chord.step;
            const double gap2 = glm::dot(gap, gap);
            if (gap2 < best_gap2) {
                best_gap2 = gap2;
                best_t = t;
                best = &chord;
            }
        }
        distances[i] = best->distance + best_t * glm::length(best->step);
    }
}

}  // namespace bench
