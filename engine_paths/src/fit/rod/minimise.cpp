// Descends the rod's energy by Newton steps, after Levenberg and Marquardt. The damping rises while
// steps head uphill or have to be cut short, and falls while they succeed. A step is kept only if
// it lowers the energy, so the descent may stop at any time and leave a valid rod.
#include "engine_paths/assert.hpp"
#include "fit/rod/planar_rod_step.hpp"
#include "fit/rod/vector_rod_step.hpp"

namespace engine_paths::detail {
namespace {

/// The penalty is stiff, and takes more steps. More steps lower the energy of a few rods a little.
constexpr int most_descent_steps = 40;
constexpr int most_penalised_steps = 80;

/// No step turns a tangent by more radians than this. One that fails is cut by this factor, up to
/// this often: to about 1e-5 of itself.
constexpr double most_step_turn = 1.0;
constexpr double step_cut = 0.4;
constexpr int most_step_cuts = 12;

/// The descent has arrived once a step is this small beside the legs' own bends, and not because
/// it was damped. Less buys digits that making the rod exact would disturb anyway.
constexpr double arrived_step = 0.02;
constexpr double light_damping = 1.0;
/// It also stops when the energy is flat: at once after a whole step of under this many radians,
/// and in any case after this many steps, by when it has had time to roll off a saddle.
constexpr double quiet_step_turn = 0.1;
constexpr int patient_steps = 12;

/// The share of the energy that a step must gain, or the energy is flat.
double flat_gain(const Rod& rod) {
    const auto legs = static_cast<double>(rod.legs.size());
    // Under a penalty each leg must arrive, however small its part of the energy is.
    constexpr double penalised_gain = 1e-6;
    if (rod.penalty > 0.0) return penalised_gain / legs;
    // Otherwise a long rod always has some leg still creeping, and is not held up for it.
    constexpr double one_leg_gain = 1e-7;
    constexpr double long_rod_gain = 3e-3;
    return std::min(one_leg_gain * square(legs), long_rod_gain);
}

/// Too little damping costs solves that are refused; too much, steps that are short.
class RodDamping {
public:
    double value() const { return value_; }

    /// The step would not have headed for a minimum.
    void after_refusal() { floor_ = value_ = std::max(rise * value_, least_after_refusal); }

    void after_step(int cuts) {
        floor_ *= floor_ > light_damping ? floor_fall : 0.0;
        value_ =
            cuts > 1 ? std::max(rise * value_, least_after_cuts) : std::max(fall * value_, floor_);
    }

private:
    static constexpr double rise = 3.0;
    static constexpr double fall = 0.2;
    static constexpr double least_after_refusal = 2.0;
    static constexpr double least_after_cuts = 0.5;
    /// What a refusal called for will mostly be needed again, so it is forgotten more slowly.
    static constexpr double floor_fall = 0.6;

    double value_ = 0.0;
    double floor_ = 0.0;
};

template <class Step>
void descend(const Rod& rod, Step& newton) {
    const int most_steps = rod.penalty > 0.0 ? most_penalised_steps : most_descent_steps;
    const double least_gain = flat_gain(rod);
    RodDamping damping;
    double energy = newton.energy();
    for (int step = 0; step < most_steps; ++step) {
        while (!newton.find_step(damping.value())) {
            damping.after_refusal();
            if (damping.value() > hopeless_damping) return;
        }
        const RodStepSize size = newton.complete_step();
        const double before = energy;
        double share = std::min(1.0, most_step_turn / size.radians);
        int cuts = 0;
        for (; cuts < most_step_cuts && !newton.try_step(share, energy); ++cuts) share *= step_cut;

        if (size.relative < arrived_step && damping.value() < light_damping) return;
        const bool is_flat = before - energy <= least_gain * std::abs(energy);
        const bool is_quiet = cuts == 0 && size.radians < quiet_step_turn;
        if (is_flat && (is_quiet || step > patient_steps)) return;
        damping.after_step(cuts);
    }
}

}  // namespace

void minimise_energy(Rod& rod) {
    ENGINE_PATHS_ASSERT(
        !rod.legs.empty() && (rod.cyclic() || rod.joints.size() == rod.legs.size() + 1),
        "each leg of a rod lies between two joints");
    if (!rod.plane_normal) {
        VectorRodStep<2> newton(rod);
        descend(rod, newton);
    } else if (rod.keeps_rounding) {
        VectorRodStep<1> newton(rod);
        descend(rod, newton);
    } else {
        PlanarRodStep newton(rod);
        descend(rod, newton);
        newton.finish();
    }
}

}  // namespace engine_paths::detail
