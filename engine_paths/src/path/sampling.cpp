#include "path/sampling.hpp"

#include "path/planar_spiral.hpp"

namespace engine_paths::detail {
namespace {

/// slight_clothoid_step() for a batch, laid out so that compilers give each step a vector lane.
class SlightSteps {
public:
    void set(std::size_t i, double turn, double ramp, double distance) {
        turns_[i] = turn;
        ramps_[i] = ramp;
        distances_[i] = distance;
    }

    /// Takes the first `count` steps.
    void take(std::size_t count) {
#ifdef ENGINE_PATHS_WIDE_SAMPLES
        if (__builtin_cpu_supports("avx2")) return take_wide(count);
#endif
        take_each(count);
    }

    PlanarStep operator[](std::size_t i) const { return {{x_[i], y_[i]}, {cos_[i], sin_[i]}}; }
    double distance(std::size_t i) const { return distances_[i]; }

private:
    /// Unlike fresnel_series::Lanes, this leaves the vector registers to the loop.
    struct Two {
        double real;
        double imaginary;

        Two operator+(const Two& other) const {
            return {real + other.real, imaginary + other.imaginary};
        }
        Two operator*(const Two& other) const {
            return {real * other.real, imaginary * other.imaginary};
        }
    };

    static Two squared(double x) { return {x * x, x * x}; }
    static Two circle(double angle) {
        const Two parts =
            fresnel_series::polynomial<6>(fresnel_series::circle_coefficients, squared(angle));
        return {parts.real, parts.imaginary * angle};
    }

    void take_each(std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) {
            const double turn = turns_[i];
            const double ramp = ramps_[i];
            const Two mean = circle(0.5 * turn - ramp * (1.0 / 6.0));
            const Two last = circle(turn);
            const Two z = fresnel_series::rows_from<3, 5>(fresnel_series::coefficients,
                                                          squared(turn), squared(ramp)) *
                          Two{1.0, ramp};
            x_[i] = distances_[i] * (mean.real * z.real - mean.imaginary * z.imaginary);
            y_[i] = distances_[i] * (mean.real * z.imaginary + mean.imaginary * z.real);
            cos_[i] = last.real;
            sin_[i] = last.imaginary;
        }
    }

#ifdef ENGINE_PATHS_WIDE_SAMPLES
    [[gnu::target("avx2"), gnu::flatten]] void take_wide(std::size_t count) { take_each(count); }
#endif

    using Column = std::array<double, max_batch>;
    Column turns_;
    Column ramps_;
    Column distances_;
    Column x_;
    Column y_;
    Column cos_;
    Column sin_;
};

}  // namespace

Sample sample_plain(const PathData& data, double distance) {
    const double along = data.normalised(distance);
    const std::size_t index = data.piece_at(along);
    return evaluate_in_line(data.pieces[index], along - data.starts[index]);
}

void sample_batch(const PathData& data, std::span<const double> distances, Sample* samples) {
    ENGINE_PATHS_ASSERT(distances.size() <= max_batch, "a batch fits its scratch arrays");
    SlightSteps steps;
    std::array<const PlanarSpiral*, max_batch> clothoids;
    std::array<Sample*, max_batch> targets;
    std::size_t count = 0;
    for (const double distance : distances) {
        Sample& sample = *samples++;
        const double along = data.normalised(distance);
        const std::size_t index = data.piece_at(along);
        const double s = along - data.starts[index];
        if (const PlanarSpiral* clothoid = as_clothoid(data.pieces[index])) {
            if (s == 0.0) {
                const SpiralFrame& start = clothoid->start;
                make_in(sample, [&] {
                    return Sample{start.position, start.tangent,
                                  clothoid->curvature * start.normal};
                });
                continue;
            }
            const double ramp = 0.5 * clothoid->slope * s * s;
            const double turn = clothoid->curvature * s + ramp;
            if (is_slight(turn, ramp)) {
                steps.set(count, turn, ramp, s);
                clothoids[count] = clothoid;
                targets[count++] = &sample;
                continue;
            }
        }
        make_in(sample, [&] { return evaluate(data.pieces[index], s); });
    }
    steps.take(count);
    for (std::size_t i = 0; i < count; ++i) {
        make_in(*targets[i],
                [&] { return sample_after(*clothoids[i], steps[i], steps.distance(i)); });
    }
}

}  // namespace engine_paths::detail
