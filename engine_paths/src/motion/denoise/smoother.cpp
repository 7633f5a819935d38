#include "motion/denoise/smoother.hpp"

#include <glm/mat3x3.hpp>
#include <glm/mat4x3.hpp>
#include <glm/matrix.hpp>

#include "numerics/vector.hpp"

namespace engine_paths::detail {
namespace {

/// For each component, a column of its value, rate and acceleration.
using SignalState = glm::dmat4x3;

/// The variance of the start, in noises: large enough to say nothing.
constexpr double diffuse_variance = 1e8;
/// The powers of ten between which the jerk's intensity is sought: from averaging some hundreds of
/// values to following each. Beyond the top, noise could not be told from signal.
constexpr double stiffest_power = -14.0;
constexpr double loosest_power = 1.0;
/// The local adjustment: its passes, and its window in smoothing lengths.
constexpr int local_passes = 8;
constexpr double local_window = 1.5;
/// The most by which it may loosen the overall stiffness.
constexpr double local_freedom = 1e4;
/// How many degrees of freedom the overall stiffness counts for in each window. Fewer adapts more,
/// and chases more noise.
constexpr double overall_say = 0.3;

glm::dmat3 drift_over(double dt) {
    return {{1.0, 0.0, 0.0}, {dt, 1.0, 0.0}, {0.5 * dt * dt, dt, 1.0}};
}

glm::dmat3 spread_over(double dt) {
    const double dt2 = dt * dt;
    const double dt3 = dt2 * dt;
    return {{dt3 * dt2 / 20.0, dt2 * dt2 / 8.0, dt3 / 6.0},
            {dt2 * dt2 / 8.0, dt3 / 3.0, dt2 / 2.0},
            {dt3 / 6.0, dt2 / 2.0, dt}};
}

class Smoother {
public:
    Smoother(const Signal& signal, std::optional<double> noise)
        : signal_(signal), given_(noise), steps_(signal.times.size()), jerks_(steps_.size()) {}

    Smoothed run() && {
        const double overall = std::pow(10.0, likeliest_power());
        std::fill(jerks_.begin(), jerks_.end(), overall);
        for (int pass = 0;; ++pass) {
            filter();
            smooth_back();
            if (pass == local_passes) return std::move(result_);
            adjust_locally(overall);
        }
    }

private:
    /// What the filter knew on reaching a value.
    struct Step {
        SignalState state;
        glm::dmat3 covariance;
        /// Of the jerk over the step that follows: its size, and its degrees of freedom.
        double roughness;
        double freedom;
    };

    glm::dvec4 surprise(std::size_t i) const {
        const SignalState& state = steps_[i].state;
        return signal_.values[i] - glm::dvec4(state[0].x, state[1].x, state[2].x, state[3].x);
    }
    double step_after(std::size_t i) const {
        return i + 1 < steps_.size() ? signal_.times[i + 1] - signal_.times[i] : 0.0;
    }

    /// Returns minus twice the log likelihood for each dimension, and sets the noise.
    double filter() {
        const glm::dvec4 rate = (signal_.values[1] - signal_.values[0]) / step_after(0);
        SignalState state = glm::outerProduct(dvec3(1.0, 0.0, 0.0), signal_.values[0]) +
                            glm::outerProduct(dvec3(0.0, 1.0, 0.0), rate);
        glm::dmat3 covariance(diffuse_variance);
        double misfit = 0.0;
        double log_spread = 0.0;
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            steps_[i].state = state;
            steps_[i].covariance = covariance;
            const double spread = covariance[0].x + signal_.variances[i];
            const dvec3 gain = covariance[0] / spread;
            const glm::dvec4 miss = surprise(i);
            misfit += glm::dot(miss, miss) / spread;
            log_spread += std::log(spread);
            // Joseph's form, which keeps the covariance positive.
            glm::dmat3 kept(1.0);
            kept[0] -= gain;
            covariance = kept * covariance * glm::transpose(kept) +
                         glm::outerProduct(gain, gain) * signal_.variances[i];
            const glm::dmat3 drift = drift_over(step_after(i));
            state = drift * (state + glm::outerProduct(gain, miss));
            covariance =
                drift * covariance * glm::transpose(drift) + spread_over(step_after(i)) * jerks_[i];
        }
        misfit /= signal_.dimensions;
        const auto count = static_cast<double>(steps_.size() - 3);
        result_.noise = given_.value_or(std::max(std::sqrt(misfit / count), 1e-100));
        return log_spread + misfit / square(result_.noise) + 2.0 * count * std::log(result_.noise);
    }

    /// The smoothing length is the jerk's intensity to the power -1/6.
    double quickest_power() const {
        if (given_) return unlimited;
        return std::max(-6.0 * std::log10(signal_.quickest), stiffest_power);
    }

    double likeliest_power() {
        double best = stiffest_power;
        double least = unlimited;
        const auto consider = [&](double power) {
            std::fill(jerks_.begin(), jerks_.end(), std::pow(10.0, power));
            const double cost = filter();
            if (!(cost < least)) return;
            least = cost;
            best = power;
        };
        // A noise that is given may be far below the signal's own roughness.
        const double loosest =
            given_ ? loosest_power + 5.0 : std::min(loosest_power, quickest_power());
        for (int i = 0; stiffest_power + i <= loosest; ++i) consider(stiffest_power + i);
        for (const double step : {0.5, 0.25}) {
            const double centre = best;
            consider(std::max(centre - step, stiffest_power));
            consider(std::min(centre + step, loosest));
        }
        return best;
    }

    void smooth_back() {
        result_.values.resize(steps_.size());
        result_.rates.resize(steps_.size());
        result_.rate_errors.resize(steps_.size());
        SignalState pull(0.0);
        glm::dmat3 certainty(0.0);
        for (std::size_t i = steps_.size(); i-- > 0;) {
            Step& step = steps_[i];
            const glm::dmat3 jerk = spread_over(step_after(i)) * jerks_[i];
            step.roughness = step.freedom = 0.0;
            for (int k = 0; k < 4; ++k) step.roughness += glm::dot(pull[k], jerk * pull[k]);
            for (int k = 0; k < 3; ++k) step.freedom += glm::dot(certainty[k], jerk[k]);

            const double spread = step.covariance[0].x + signal_.variances[i];
            glm::dmat3 kept(1.0);
            kept[0] -= step.covariance[0] / spread;
            const glm::dmat3 back = glm::transpose(drift_over(step_after(i)) * kept);
            pull = back * pull + glm::outerProduct(dvec3(1.0 / spread, 0.0, 0.0), surprise(i));
            certainty = back * certainty * glm::transpose(back);
            certainty[0].x += 1.0 / spread;

            const glm::dmat3x4 state = glm::transpose(step.state + step.covariance * pull);
            const dvec3& rate = step.covariance[1];
            result_.values[i] = state[0];
            result_.rates[i] = state[1];
            result_.rate_errors[i] =
                std::sqrt(std::max(rate.y - glm::dot(rate, certainty * rate), 0.0));
        }
    }

    /// Sums under a two-sided exponential whose width follows the local smoothing length.
    void adjust_locally(double overall) {
        const std::size_t count = steps_.size();
        std::vector<dvec2> sums(count);
        const auto evidence = [&](std::size_t i) {
            return dvec2(jerks_[i] * steps_[i].roughness / square(result_.noise),
                         signal_.dimensions * std::max(steps_[i].freedom, 0.0));
        };
        std::vector<double> decay(count);
        for (std::size_t i = 0; i < count; ++i) {
            const double length = std::max(std::pow(std::max(jerks_[i], overall), -1.0 / 6.0), 1.0);
            decay[i] = std::exp(-step_after(i) / (local_window * length));
        }
        dvec2 carried(0.0);
        for (std::size_t i = 0; i < count; ++i) {
            sums[i] = carried + evidence(i);
            carried = sums[i] * decay[i];
        }
        carried = dvec2(0.0);
        for (std::size_t i = count; i-- > 0;) {
            sums[i] += carried;
            carried = (carried + evidence(i)) * decay[i];
        }
        const double least = std::pow(10.0, stiffest_power);
        const double most = std::min(local_freedom * overall, std::pow(10.0, quickest_power()));
        // In logarithms, so that calm stretches can be far stiffer than the rough ones.
        for (std::size_t i = 0; i < count; ++i) {
            const double local = std::max(sums[i].x / std::max(sums[i].y, 1e-30), 1e-30);
            const double share = sums[i].y / (sums[i].y + overall_say);
            const double jerk = overall * std::pow(local / overall, share);
            jerks_[i] = std::max(std::min(jerk, most), least);
        }
    }

    const Signal& signal_;
    std::optional<double> given_;
    std::vector<Step> steps_;
    /// The jerk's intensity over each step, in squared noises.
    std::vector<double> jerks_;
    Smoothed result_;
};

}  // namespace

Smoothed smooth_signal(const Signal& signal, std::optional<double> noise) {
    return Smoother(signal, noise).run();
}

}  // namespace engine_paths::detail
