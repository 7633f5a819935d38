// The step of rod_step.hpp for a rod in a plane with fixed lengths, as a timed fit has. It works on
// a copy in which tangents are complex numbers, each in the frame of its leg's chord. An edge then
// has one unknown, its turn, and a vertex is a spring between two of them, so a leg is assembled
// and eliminated in a single pass.
#pragma once

#include "fit/rod/rod_step.hpp"

namespace engine_paths::detail {

class PlanarRodStep {
public:
    explicit PlanarRodStep(Rod& rod);

    double energy() const { return energy_of(now_); }
    /// Solves for the joints' step. False if more damping is needed.
    bool find_step(double damping);
    /// Works back from the joints' step to each leg's, and takes the new forces.
    RodStepSize complete_step();
    /// Keeps the step, and updates `current`, if it lowers the energy.
    bool try_step(double share, double& current);
    /// Gives the rod the shape that has been reached.
    void finish();

private:
    using Border = LegBorder<1>;

    /// What a step changes.
    struct Shape {
        /// In the plane's frame.
        std::vector<dvec2> joints;
        std::vector<dvec2> tangents;
    };
    struct Leg {
        std::size_t first_edge;
        /// The chord's direction in the plane's frame, and chord / length.
        dvec2 axis;
        double straightness;
        dvec2 force;
        dvec2 pressure;
        Border border;
    };
    /// An edge's equation once those before it are eliminated, divided by its pivot.
    struct EdgeRow {
        /// For the two forces, the start joint and the right-hand side.
        Column<4> border;
        /// For the next edge, or the end joint.
        double next;
        double step;
    };

    template <class Visit>
    void visit_vertices(const Shape& shape, std::size_t leg, const Visit& visit) const;
    double energy_of(const Shape& shape) const;
    const Border* reduce_leg(std::size_t index, double damping);

    Rod& rod_;
    Plane plane_;
    std::vector<Leg> legs_;
    std::vector<double> shares_;
    Shape now_;
    Shape trial_;
    std::vector<EdgeRow> rows_;
    std::vector<BlockRow<1>> joints_;
};

/// As RodLeg::reach_knot, for tangents in the frame of a chord that is `straightness` lengths long.
[[nodiscard]] bool reach_knot_in_plane(std::span<dvec2> tangents, const double* shares,
                                       double straightness);

}  // namespace engine_paths::detail
