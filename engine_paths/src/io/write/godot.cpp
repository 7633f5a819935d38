// A Curve3D resource for Godot 3 or 4: cubic Béziers with a tilt at each point. +Y is up.
#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <numbers>
#include <utility>

#include "io/geo.hpp"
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

// Godot 3 places each chord's end to a fixed fraction of its Bézier, and then counts chords. On a
// Bézier many chords long, that rounding adds up to a wrong length.
void append_halved(const Bezier& whole, double longest, std::vector<Bezier>& pieces) {
    if (whole.to - whole.from <= longest) return pieces.push_back(whole);
    const auto [a, b, c, d] = whole.points;
    const glm::dvec3 middle = (a + 3.0 * (b + c) + d) / 8.0;
    const double halfway = (whole.from + whole.to) / 2.0;
    append_halved({{a, (a + b) / 2.0, (a + 2.0 * b + c) / 4.0, middle}, whole.from, halfway},
                  longest, pieces);
    append_halved({{middle, (b + 2.0 * c + d) / 4.0, (c + d) / 2.0, d}, halfway, whole.to}, longest,
                  pieces);
}

// Godot carries an up vector along the curve without twisting it, then turns it by the tilt.
std::vector<double> tilts(const Job& job, const std::vector<Bezier>& pieces) {
    constexpr int steps = 16;
    const Path& path = job.motion.path();
    glm::dvec3 carried = up_vector(job.document.up);
    glm::dvec3 last_forward = path.sample(0.0).tangent;
    double tilt = 0.0;
    const auto advance = [&](double distance) {
        const glm::dquat frame = job.motion.frame(distance);
        const glm::dvec3 forward = frame * glm::dvec3(0.0, 0.0, -1.0);
        const glm::dvec3 wanted = frame * glm::dvec3(0.0, 1.0, 0.0);
        // The least rotation between the tangents, as two reflections, and then only the drift.
        const glm::dvec3 halfway = forward + last_forward;
        if (distance > 0.0 && glm::length(halfway) > 1e-6) {
            carried = glm::reflect(carried, glm::normalize(halfway));
        }
        carried -= forward * glm::dot(carried, forward);
        carried = glm::length(carried) > 1e-6 ? glm::normalize(carried) : wanted;
        last_forward = forward;
        const double angle =
            std::atan2(glm::dot(glm::cross(carried, wanted), forward), glm::dot(carried, wanted));
        tilt += std::remainder(angle - tilt, 2.0 * std::numbers::pi);
        return tilt;
    };
    std::vector<double> result{advance(0.0)};
    for (const Bezier& piece : pieces) {
        for (int i = 1; i <= steps; ++i)
            advance(std::lerp(piece.from, piece.to, double(i) / steps));
        result.push_back(tilt);
    }
    return result;
}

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
    const double usual_tolerance = std::clamp(1e-3, 1e-8 * path.length(), 1e-4 * path.length());
    const auto beziers = to_beziers(path, job.options.samples.tolerance.value_or(usual_tolerance));
    if (!beziers) return beziers.error();
    const double interval = bake_interval(path);
    std::vector<Bezier> pieces;
    for (const Bezier& bezier : *beziers)
        append_halved(bezier, old ? 12.0 * interval : HUGE_VAL, pieces);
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
    const char* separator = "";
    for (const double tilt : tilts(job, pieces)) {
        out << std::exchange(separator, ", ") << fixed_text(tilt, 6);
    }
    out << ")\n}\n";
    if (!old) out << "point_count = " << pieces.size() + 1 << '\n';
    return std::nullopt;
}

}  // namespace engine_paths::io::detail
