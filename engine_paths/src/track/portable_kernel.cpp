// The reference kernel, in plain C++. It uses only what IEEE 754 rounds exactly, in a fixed order,
// so its bits are the same everywhere; tests/bits holds it to that.
#include "track/kernel.hpp"

namespace engine_paths::detail {
namespace {

const char* name() {
    return "portable";
}

/// GLM's own may sum in another order, or only estimate the root, depending on its settings.
vec4 at_unit_length(const vec4& v) {
    return v * (1.0F / std::sqrt((v.x * v.x + v.y * v.y) + (v.z * v.z + v.w * v.w)));
}

void find_ticks(TickScale scale, const double* distances, std::size_t count, Tick* ticks) {
    for (std::size_t i = 0; i < count; ++i) ticks[i] = scale.tick(distances[i]);
}

void evaluate_timing(const TrackData& track, const double* times, std::size_t count,
                     Tick* time_ticks, Tick* distance_ticks) {
    for (std::size_t i = 0; i < count; ++i) {
        const double pass = track.pass_fraction(times[i]);
        time_ticks[i] = tick_at_fraction(pass);
        distance_ticks[i] = tick_at_fraction(distance_fraction(track, pass));
    }
}

void evaluate_shape(TableView table, const Tick* ticks, std::size_t count, const OriginShift& shift,
                    glm::vec3* positions, glm::vec3* tangents) {
    for (std::size_t i = 0; i < count; ++i) {
        const TablePiece& piece = table.piece_at(ticks[i]);
        const float u = piece.u_at(ticks[i]);
        vec4 slope = piece.coefficients[piece_degree];
        vec4 offset = slope * u + piece.coefficients[piece_degree - 1];
        for (int power = piece_degree - 2; power >= 0; --power) {
            slope = slope * u + offset;
            offset = offset * u + piece.coefficients[power];
        }
        if (positions) positions[i] = (piece.base - shift.high) + (offset - shift.low);
        if (tangents) tangents[i] = at_unit_length(slope);
    }
}

void evaluate_orientation(TableView table, const Tick* ticks, std::size_t count,
                          glm::quat* orientations) {
    for (std::size_t i = 0; i < count; ++i) {
        const vec4 q = at_unit_length(portable_value(table, ticks[i]));
        orientations[i] = glm::quat(q.w, q.x, q.y, q.z);
    }
}

void advance(double length, bool closed, double* distances, const float* speeds, std::size_t count,
             double seconds) {
    for (std::size_t i = 0; i < count; ++i) {
        const double step = static_cast<double>(speeds[i]) * seconds;
        double distance = distances[i] + (std::isfinite(step) ? step : 0.0);
        if (closed && !(distance >= 0.0 && distance < length)) {
            distance -= std::floor(distance / length) * length;
        }
        distances[i] = distance > 0.0 ? std::min(distance, length) : 0.0;
    }
}

}  // namespace

vec4 portable_value(TableView table, Tick tick) {
    const TablePiece& piece = table.piece_at(tick);
    const float u = piece.u_at(tick);
    vec4 offset = piece.coefficients[piece_degree];
    for (int power = piece_degree - 1; power >= 0; --power) {
        offset = offset * u + piece.coefficients[power];
    }
    return piece.base + offset;
}

const Kernel& portable_kernel() {
    static constexpr Kernel kernel{name,           find_ticks,           evaluate_timing,
                                   evaluate_shape, evaluate_orientation, advance};
    return kernel;
}

#ifndef ENGINE_PATHS_HIGHWAY
const Kernel& simd_kernel(VectorWidth) {
    return portable_kernel();
}
#endif

}  // namespace engine_paths::detail
