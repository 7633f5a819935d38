// The rod of one run while it is being shaped, and the steps of shape_run that work on it.
#pragma once

#include "fit/chain/chain.hpp"
#include "fit/rod/seeds.hpp"

namespace engine_paths::detail {

/// A rod, what its run requires of it, and how finely it is to be divided. A `place` counts legs
/// or joints from the run's start.
class RunRod {
public:
    /// The legs have no edges until seed_rod. Keeps references to `request` and `run`.
    RunRod(const FitRequest& request, const Run& run, std::span<const LegPlan> plans, double limit);

    Rod& rod() { return rod_; }
    const Rod& rod() const { return rod_; }
    const FitRequest& request() const { return request_; }
    /// The curvature limit itself. The rod aims lower, at its soft limit.
    double limit() const { return limit_; }
    bool is_limited() const { return limit_ < unlimited; }

    /// The request's knot or leg at a place.
    std::size_t knot(std::size_t place) const { return request_.wrapped(run_.first_leg + place); }
    bool is_end(std::size_t joint) const {
        return !run_.cyclic && (joint == 0 || joint == run_.leg_count);
    }
    /// What is held at a joint. Not while reversed.
    LegEnd required(std::size_t joint) const;
    /// The curvature that is held at a joint, or else the mean of the vertices beside it.
    dvec3 joint_curvature(std::size_t joint) const;

    /// Lowers the energy and halves coarse edges in turn, until none is coarse.
    void settle();
    /// Makes later calls of settle() divide this leg more finely.
    void ask_finer(std::size_t place);
    /// Turns the rod end for end. It must be turned back before a chain is written from it.
    void reverse();

private:
    bool is_coarse(std::size_t place, std::size_t index) const;
    std::vector<std::size_t> refine();

    const FitRequest& request_;
    const Run& run_;
    double limit_;
    /// For each leg, a factor on the turn that one vertex may take.
    std::vector<double> fineness_;
    Rod rod_;
    bool is_reversed_ = false;
    /// In edges, summed over each level of refinement.
    std::size_t work_ = 0;
};

/// Settles the rod within its soft limit, or returns the place of the leg that is furthest over.
std::optional<std::size_t> settle_within_limit(RunRod& run);

/// Pushes legs that have left the side of their bulge back to it, or returns one that will not go.
std::optional<std::size_t> press_bulges(RunRod& run, std::span<const LegPlan> plans);
/// The place of a leg of the closed chain that lies, on average, on the wrong side of its chord.
std::optional<std::size_t> slipped_bulge(const RunRod& run, std::span<const LegPlan> plans,
                                         const ClothoidChain& chain);

/// A chain of nearly the rod's shape, whose gaps are still to be closed.
ClothoidChain chain_like(const RunRod& run);

}  // namespace engine_paths::detail
