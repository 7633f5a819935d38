// A Curve3D resource for Godot 3 or 4: cubic Béziers with a tilt at each point. +Y is up.
#include <algorithm>
#include <cmath>
#include <utility>

#include "io/geo.hpp"
#include "io/godot_up.hpp"
#include "io/numbers.hpp"
#include "io/write/escape.hpp"
#include "io/write/job.hpp"

namespace engine_paths::io::detail {
namespace {

// Godot measures a curve by chords of this length. These lose about 0.01% on bends, and as much
// again by cutting corners.
double bake_interval(const Path& path) {
    const double length = path.length();
    const double for_bends = 0.05 / std::sqrt(path.energy() / length);
    const double for_corners =
        length / (100.0 + 3000.0 * static_cast<double>(path.corners().size()));
    return std::max(std::min(for_bends, for_corners), length / 500'000.0);
}

void append_halved(const Bezier& whole, const auto& too_long, std::vector<Bezier>& pieces) {
    if (!too_long(whole)) return pieces.push_back(whole);
    const auto [a, b, c, d] = whole.points;
    const glm::dvec3 middle = (a + 3.0 * (b + c) + d) / 8.0;
    const double halfway = (whole.from + whole.to) / 2.0;
    append_halved({{a, (a + b) / 2.0, (a + 2.0 * b + c) / 4.0, middle}, whole.from, halfway},
                  too_long, pieces);
    append_halved({{middle, (b + 2.0 * c + d) / 4.0, (c + d) / 2.0, d}, halfway, whole.to},
                  too_long, pieces);
}

// The tilt that gives the motion's frame, as a fine table by distance.
class Tilts {
public:
    Tilts(const Job& job, const std::vector<Bezier>& pieces) {
        // Rolls are keyed at waypoints, any number of which may lie on one straight Bézier.
        constexpr int steps = 32;
        const auto add_stretch = [&](double from, double to) {
            for (int i = 0; i <= steps; ++i)
                distances_.push_back(std::lerp(from, to, double(i) / steps));
        };
        for (const Bezier& piece : pieces) add_stretch(piece.from, piece.to);
        const auto stations = job.motion.path().stations();
        const std::vector<Waypoint>& waypoints = job.path.waypoints;
        double keyed = 0.0;
        for (std::size_t i = 0; i < std::min(stations.size(), waypoints.size()); ++i) {
            if (waypoints[i].roll) add_stretch(std::exchange(keyed, stations[i]), stations[i]);
        }
        std::sort(distances_.begin(), distances_.end());
        distances_.erase(std::unique(distances_.begin(), distances_.end()), distances_.end());
        angles_ = angles_from_godot_up(job.motion, distances_, job.document.up,
                                       job.format == ExportFormat::godot4);
    }

    double at(double distance) const {
        const std::size_t i = std::clamp<std::size_t>(after(distance), 1, distances_.size() - 1);
        return std::lerp(angles_[i - 1], angles_[i],
                         (distance - distances_[i - 1]) / (distances_[i] - distances_[i - 1]));
    }

    /// Godot blends the tilts at a Bézier's ends evenly. This is how far that is from the table.
    double error(const Bezier& piece) const {
        const double first = at(piece.from);
        const double last = at(piece.to);
        double worst = 0.0;
        for (std::size_t i = after(piece.from); i < distances_.size() && distances_[i] < piece.to;
             ++i) {
            const double share = (distances_[i] - piece.from) / (piece.to - piece.from);
            worst = std::max(worst, std::abs(std::lerp(first, last, share) - angles_[i]));
        }
        return worst;
    }

private:
    std::size_t after(double distance) const {
        return static_cast<std::size_t>(
            std::upper_bound(distances_.begin(), distances_.end(), distance) - distances_.begin());
    }

    std::vector<double> distances_;
    std::vector<double> angles_;
};

// In, out and position for each point; the handles are relative to the position.
void write_points(const Job& job, const std::vector<Bezier>& pieces, const glm::dvec3& origin) {
    const int decimals =
        std::clamp(9 - static_cast<int>(std::log10(job.motion.path().length())), 3, 40);
    const char* separator = "";
    const auto write = [&](const glm::dvec3& vector) {
        const glm::dvec3 v = change_up(vector, job.document.up, UpAxis::y);
        for (const double part : {v.x, v.y, v.z}) {
            job.out << std::exchange(separator, ", ") << fixed_text(part, decimals);
        }
    };
    glm::dvec3 in(0.0);
    for (const Bezier& piece : pieces) {
        write(in);
        write(piece.points[1] - piece.points[0]);
        write(piece.points[0] - origin);
        in = piece.points[2] - piece.points[3];
    }
    write(in);
    write(glm::dvec3(0.0));
    write(pieces.back().points[3] - origin);
}

}  // namespace

std::optional<Error> write_godot(const Job& job) {
    const Path& path = job.motion.path();
    const bool old = job.format == ExportFormat::godot3;
    const auto beziers = to_beziers(
        path, job.options.samples.tolerance.value_or(usual_godot_tolerance(path.length())));
    if (!beziers) return beziers.error();
    const double interval = bake_interval(path);
    const Tilts tilts(job, *beziers);
    const auto too_long = [&](const Bezier& piece) {
        // Radians: half a degree.
        constexpr double tilt_tolerance = 0.0087;
        const double length = piece.to - piece.from;
        // Godot 3 places each chord's end to a fixed fraction of its Bézier, and then counts
        // chords. On a Bézier many chords long, that rounding adds up to a wrong length.
        if (old && length > 12.0 * interval) return true;
        // At a corner the tilt may jump, which no halving would follow.
        return length > interval / 4.0 && tilts.error(piece) > tilt_tolerance;
    };
    std::vector<Bezier> pieces;
    for (const Bezier& bezier : *beziers) append_halved(bezier, too_long, pieces);
    const glm::dvec3 origin = float_origin(path);
    if (origin != glm::dvec3(0.0)) {
        const glm::dvec3 at = change_up(origin, job.document.up, UpAxis::y);
        job.warnings.push_back(
            "Godot's floats are too coarse this far out, so the curve is about (" +
            exact_text(at.x) + ", " + exact_text(at.y) + ", " + exact_text(at.z) +
            "); put its node there");
    }

    std::ostream& out = job.out;
    out << "[gd_resource type=\"Curve3D\" format=" << (old ? 2 : 3) << "]\n\n[resource]\n";
    out << "resource_name = " << godot_string(job.path.name) << '\n';
    out << "bake_interval = " << short_text(interval) << '\n';
    out << "_data = {\n\"points\": " << (old ? "PoolVector3Array(" : "PackedVector3Array(");
    write_points(job, pieces, origin);
    out << "),\n\"tilts\": " << (old ? "PoolRealArray(" : "PackedFloat32Array(");
    out << fixed_text(tilts.at(0.0), 6);
    for (const Bezier& piece : pieces) out << ", " << fixed_text(tilts.at(piece.to), 6);
    out << ")\n}\n";
    if (!old) out << "point_count = " << pieces.size() + 1 << '\n';
    return std::nullopt;
}

}  // namespace engine_paths::io::detail
