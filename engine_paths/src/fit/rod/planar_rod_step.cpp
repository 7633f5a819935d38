#include "fit/rod/planar_rod_step.hpp"

#include "engine_paths/assert.hpp"
#include "numerics/fresnel.hpp"

namespace engine_paths::detail {
namespace {

/// The unit `tangent`, moved sideways by `amount` and brought back to unit length.
dvec2 nudged(const dvec2& tangent, double amount) {
    const dvec2 moved = complex_product(tangent, {1.0, amount});
    return moved * (1.0 / std::sqrt(glm::dot(moved, moved)));
}

/// The same for an amount whose fourth power is lost in rounding, with no root.
dvec2 barely_nudged(const dvec2& tangent, double amount) {
    const dvec2 moved = complex_product(tangent, {1.0, amount});
    return moved * (1.5 - 0.5 * glm::dot(moved, moved));
}

}  // namespace

bool reach_knot_in_plane(std::span<dvec2> tangents, const double* shares, double straightness) {
    constexpr double slight_pull = 1e-4;
    const double room = 1.0 - square(straightness);
    if (!(room > 0.0)) return false;
    const double tolerance2 = square(knot_gap_share * room + knot_gap_rounding);
    for (int step = 0; step < most_knot_steps; ++step) {
        dvec2 gap(straightness, 0.0);
        double aside2 = 0.0;
        double mixed = 0.0;
        for (std::size_t k = 0; k < tangents.size(); ++k) {
            const dvec2 weighted = shares[k] * tangents[k];
            gap -= weighted;
            aside2 += weighted.y * tangents[k].y;
            mixed += weighted.x * tangents[k].y;
        }
        if (glm::dot(gap, gap) <= tolerance2) return true;

        const double ahead2 = 1.0 - aside2;
        dvec2 pull = dvec2(ahead2 * gap.x + mixed * gap.y, mixed * gap.x + aside2 * gap.y) *
                     (1.0 / (aside2 * ahead2 - square(mixed)));
        const double size2 = glm::dot(pull, pull);
        if (!std::isfinite(size2)) return false;
        if (size2 > square(most_knot_pull)) pull *= most_knot_pull / std::sqrt(size2);
        if (size2 < square(slight_pull)) {
            for (dvec2& t : tangents) t = barely_nudged(t, pull.y * t.x - pull.x * t.y);
        } else {
            for (dvec2& t : tangents) t = nudged(t, pull.y * t.x - pull.x * t.y);
        }
    }
    return false;
}

PlanarRodStep::PlanarRodStep(Rod& rod) : rod_(rod), legs_(rod.legs.size()) {
    plane_.normal = *rod.plane_normal;
    plane_.x = glm::normalize(reject(rod.joints[0].tangent, plane_.normal));
    plane_.y = glm::cross(plane_.normal, plane_.x);
    std::size_t count = 0;
    for (const RodLeg& leg : rod.legs) count += leg.edges.size();
    shares_.resize(count);
    rows_.resize(count);
    now_.tangents.resize(count);
    now_.joints.resize(rod.joints.size());
    for (std::size_t j = 0; j < rod.joints.size(); ++j) {
        now_.joints[j] = plane_.flatten(rod.joints[j].tangent);
    }
    std::size_t edge = 0;
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        const RodLeg& source = rod.legs[i];
        ENGINE_PATHS_ASSERT(!source.edges.empty() && source.length_fixed,
                            "each leg is seeded, and its length is fixed");
        Leg& leg = legs_[i];
        leg.first_edge = edge;
        leg.straightness = glm::length(source.chord) / source.length;
        leg.axis = glm::normalize(
            plane_.flatten(leg.straightness > 0.0 ? source.chord : source.edges[0].tangent));
        const auto local = [&](const dvec3& v) { return relative_to(plane_.flatten(v), leg.axis); };
        leg.force = local(source.force);
        leg.pressure = local(source.pressure);
        for (const RodEdge& own : source.edges) {
            shares_[edge] = own.share;
            now_.tangents[edge++] = local(own.tangent);
        }
    }
    trial_ = now_;
}

void PlanarRodStep::finish() {
    for (std::size_t j = 0; j < rod_.joints.size(); ++j) {
        if (!rod_.joints[j].fixed) rod_.joints[j].tangent = plane_.lift(now_.joints[j]);
    }
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        const Leg& leg = legs_[i];
        const auto world = [&](const dvec2& v) {
            return plane_.lift(complex_product(v, leg.axis));
        };
        RodLeg& target = rod_.legs[i];
        target.force = world(leg.force);
        for (std::size_t k = 0; k < target.edges.size(); ++k) {
            target.edges[k].tangent = world(now_.tangents[leg.first_edge + k]);
        }
    }
}

/// Calls visit(k, before, after, energy) for the vertex before each edge k, and the one after the
/// last.
template <class Visit>
void PlanarRodStep::visit_vertices(const Shape& shape, std::size_t leg, const Visit& visit) const {
    const RodLeg& source = rod_.legs[leg];
    const std::size_t count = source.edges.size();
    const std::size_t first = legs_[leg].first_edge;
    const dvec2 last = relative_to(shape.joints[rod_.after(leg)], legs_[leg].axis);
    const double half_length = 0.5 * source.length;
    dvec2 before = relative_to(shape.joints[leg], legs_[leg].axis);
    double share_before = 0.0;
    for (std::size_t k = 0; k <= count; ++k) {
        const dvec2 after = k < count ? shape.tangents[first + k] : last;
        const double share = k < count ? shares_[first + k] : 0.0;
        visit(k, before, after,
              vertex_energy(rod_, source.tension, glm::dot(after - before, after - before),
                            half_length * (share_before + share)));
        before = after;
        share_before = share;
    }
}

double PlanarRodStep::energy_of(const Shape& shape) const {
    double sum = 0.0;
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        visit_vertices(shape, i,
                       [&sum](auto, auto, auto, const VertexEnergy& e) { sum += e.value; });
        const Leg& leg = legs_[i];
        if (leg.pressure == dvec2(0.0)) continue;
        double reached = 0.0;
        for (std::size_t k = 0; k < rod_.legs[i].edges.size(); ++k) {
            const double share = shares_[leg.first_edge + k];
            sum -= share * (0.5 - reached - 0.5 * share) *
                   glm::dot(leg.pressure, shape.tangents[leg.first_edge + k]);
            reached += share;
        }
    }
    return sum;
}

const PlanarRodStep::Border* PlanarRodStep::reduce_leg(std::size_t index, double damping) {
    // Places in EdgeRow::border. The end joint has none: it is the edge after the last.
    enum : std::size_t { along, across, start, value, columns };
    Leg& leg = legs_[index];
    const double damping_tension = damping / rod_.legs[index].length;
    Block<columns> sums{};
    // The equation of the next edge, as far as it is known.
    Column<columns> row{};
    double diagonal = 0.0;
    double reached = 0.0;
    std::size_t negative = 0;
    visit_vertices(
        now_, index, [&](std::size_t k, const dvec2& from, const dvec2& to, const VertexEnergy& e) {
            const dvec2 turn = relative_to(to, from);
            const double spring = 2.0 * e.by_q * turn.x + 4.0 * e.by_qq * square(turn.y);
            const double torque = 2.0 * e.by_q * turn.y;
            if (k == 0) {
                sums[start][start] = spring;
                sums[start][value] = torque;
                row = {0.0, 0.0, -spring, -torque};
                diagonal = spring;
                return;
            }
            const double share = shares_[leg.first_edge + k - 1];
            const dvec2 push = (0.5 - reached - 0.5 * share) * leg.pressure;
            reached += share;
            diagonal += spring + share * (damping_tension - glm::dot(leg.force - push, from));
            row[along] -= share * from.y;
            row[across] += share * from.x;
            row[value] += torque + share * (push.y * from.x - push.x * from.y);

            const double inverse = 1.0 / diagonal;
            negative += inverse < 0.0 ? 1 : 0;
            EdgeRow& kept = rows_[leg.first_edge + k - 1];
            for (std::size_t r = 0; r < columns; ++r) {
                const double scaled = kept.border[r] = inverse * row[r];
                for (std::size_t c = r; c < columns; ++c) sums[r][c] -= scaled * row[c];
                row[r] = spring * scaled;
            }
            kept.next = -spring * inverse;
            row[value] -= torque;
            diagonal = spring + spring * (-spring * inverse);
        });

    Border& border = leg.border;
    constexpr std::array<std::size_t, columns> slots{0, 1, Border::start_slot, Border::value_slot};
    for (std::size_t r = 0; r < value; ++r) {
        for (std::size_t c = r; c < columns; ++c) border.rows[slots[r]][slots[c]] = sums[r][c];
        border.rows[slots[r]][Border::end_slot] = row[r];
    }
    border.rows[Border::end_slot][Border::end_slot] = diagonal;
    border.rows[Border::end_slot][Border::value_slot] = row[value];
    border.hold_length();
    return border.eliminate(negative) ? &border : nullptr;
}

bool PlanarRodStep::find_step(double damping) {
    return solve_joints(rod_, damping, joints_,
                        [this](std::size_t leg, double own) { return reduce_leg(leg, own); });
}

RodStepSize PlanarRodStep::complete_step() {
    RodStepSize size;
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        Leg& leg = legs_[i];
        const auto known = leg.border.solve(joints_[i].value, joints_[rod_.after(i)].value);
        leg.force = {known[0], known[1]};
        const Column<4> given{known[0], known[1], known[Border::start_slot], -1.0};
        double largest2 = square(known[Border::start_slot]);
        double mean2 = 0.0;
        double next = known[Border::end_slot];
        for (std::size_t k = leg.first_edge + rod_.legs[i].edges.size(); k-- > leg.first_edge;) {
            EdgeRow& row = rows_[k];
            next = row.step = -dot(row.border, given) - row.next * next;
            largest2 = std::max(largest2, square(next));
            mean2 += shares_[k] * square(next);
        }
        size.note_leg(largest2, mean2, 2.0 * (1.0 - leg.straightness));
    }
    return size.finish();
}

bool PlanarRodStep::try_step(double share, double& current) {
    for (std::size_t j = 0; j < joints_.size(); ++j) {
        if (!rod_.joints[j].fixed)
            trial_.joints[j] = nudged(now_.joints[j], share * joints_[j].value[0]);
    }
    for (std::size_t k = 0; k < rows_.size(); ++k) {
        trial_.tangents[k] = nudged(now_.tangents[k], share * rows_[k].step);
    }
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        const Leg& leg = legs_[i];
        const std::span tangents(&trial_.tangents[leg.first_edge], rod_.legs[i].edges.size());
        if (!reach_knot_in_plane(tangents, &shares_[leg.first_edge], leg.straightness))
            return false;
    }
    const double lower = energy_of(trial_);
    if (!(lower < current)) return false;
    current = lower;
    std::swap(now_, trial_);
    return true;
}

}  // namespace engine_paths::detail
