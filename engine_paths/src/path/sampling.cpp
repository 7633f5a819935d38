#include "path/sampling.hpp"

#include "path/planar_spiral.hpp"

namespace engine_paths::detail {

Sample sample_plain(const PathData& data, double distance) {
    const double along = data.normalised(distance);
    const std::size_t index = data.piece_at(along);
    return evaluate_in_line(data.pieces[index], along - data.starts[index]);
}

dvec3 tangent_at(const PathData& data, double distance) {
    const double along = data.normalised(distance);
    const std::size_t index = data.piece_at(along);
    const double s = along - data.starts[index];
    if (const PlanarSpiral* clothoid = as_clothoid(data.pieces[index])) [[likely]] {
        if (s == 0.0) return clothoid->start.tangent;
        const double ramp = 0.5 * clothoid->slope * s * s;
        const double turn = clothoid->curvature * s + ramp;
        if (is_slight(turn, ramp)) [[likely]] {
            return sample_after(*clothoid, {{}, fresnel_series::circle<6>(turn)}, s).tangent;
        }
    }
    return evaluate(data.pieces[index], s).tangent;
}

void sample_batch(const PathData& data, std::span<const double> distances, Sample* samples) {
    ENGINE_PATHS_ASSERT(distances.size() <= max_batch, "a batch fits its scratch arrays");
    /// A sample inside a clothoid. The others are finished as they come.
    struct Pending {
        const PlanarSpiral* clothoid;
        Sample* sample;
        double distance;
        double turn;
        double ramp;
    };
    std::array<Pending, max_batch> pending;
    std::size_t count = 0;
    for (const double distance : distances) {
        Sample& sample = *samples++;
        const double along = data.normalised(distance);
        const std::size_t index = data.piece_at(along);
        const double s = along - data.starts[index];
        const PlanarSpiral* clothoid = as_clothoid(data.pieces[index]);
        if (clothoid == nullptr) {
            sample = evaluate_rarer(data.pieces[index], s);
        } else if (s == 0.0) {
            const SpiralFrame& start = clothoid->start;
            make_in(sample, [&] { return Sample{start.position, start.tangent, clothoid->curvature * start.normal}; });
        } else {
            const double ramp = 0.5 * clothoid->slope * s * s;
            pending[count++] = {clothoid, &sample, s, clothoid->curvature * s + ramp, ramp};
        }
    }
    std::array<PlanarStep, max_batch> steps;
    for (std::size_t i = 0; i < count; ++i) {
        const Pending& at = pending[i];
        make_in(steps[i], [&] { return clothoid_step_turning(at.turn, at.ramp, at.distance); });
    }
    for (std::size_t i = 0; i < count; ++i) {
        const Pending& at = pending[i];
        make_in(*at.sample, [&] { return sample_after(*at.clothoid, steps[i], at.distance); });
    }
}

}  // namespace engine_paths::detail
