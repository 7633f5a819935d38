// Marches along the domain as an adaptive integrator does: each piece's error sets the length of
// the next try. Pieces end on knots when they can, and are checked between every two knots.
#include "track/bake/tabulate.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {
namespace {

/// The true error may peak between the places that are checked.
constexpr double unseen_error = 1.25;
/// Near where the errors of the interpolants peak: most tries that fail, fail at these. The last
/// two catch a kink just inside an end, which leaves little trace further in.
constexpr std::array<double, 6> likely_peaks{0.5, 0.2, 0.8, 0.36, 0.015, 0.985};

/// The part of the length that should just pass that is tried: more makes fewer pieces, but more
/// retries.
constexpr double first_try_margin = 0.9;

/// The end of a piece: a tick, and the x just before and just after any jump there.
struct Boundary {
    std::uint64_t tick;
    double before;
    double after;
};

double worse_of(const Miss& miss) {
    return std::max(miss.value, miss.direction);
}

Miss worse_of(const Miss& a, const Miss& b) {
    return {std::max(a.value, b.value), std::max(a.direction, b.direction)};
}

/// The same polynomial in u, where v = scale * u + shift.
void change_variable(std::array<dvec4, piece_degree + 1>& terms, double scale, double shift) {
    for (int low = 0; low < piece_degree; ++low) {
        for (int k = piece_degree - 1; k >= low; --k) terms[k] += shift * terms[k + 1];
    }
    double power = 1.0;
    for (dvec4& term : terms) {
        term *= power;
        power *= scale;
    }
}

class Tabulator {
public:
    Tabulator(TableSource& source, const TableDomain& domain)
        : source_(source),
          knots_(domain.knots),
          passed_(knots_.begin()),
          smoothness_(domain.smoothness),
          tick_size_(domain.extent * 0x1p-32),
          shortest_(
              static_cast<std::uint64_t>(std::clamp(domain.shortest / tick_size_, 4.0, 0x1p24))) {}

    std::optional<BakedTable> run(std::size_t max_pieces) {
        Boundary start = boundary_at(0);
        step_ = knots_.size() > 64 ? 0x1p25 : 0x1p29;
        while (start.tick < tick_count) {
            if (pieces_.size() >= max_pieces) return std::nullopt;
            while (passed_ != knots_.end() && *passed_ < start.before - tick_size_) ++passed_;
            start = add_piece(start);
        }
        return BakedTable{Table(std::move(pieces_)), worst_};
    }

private:
    using Knot = std::span<const double>::iterator;

    /// The first knot beyond x, for an x in or after the piece that is being made.
    Knot knot_after(double x) const {
        // It is usually near, so the search strides out to it.
        constexpr std::ptrdiff_t stride = 8;
        Knot knot = passed_;
        while (knots_.end() - knot > stride && knot[stride] <= x) knot += stride;
        while (knot != knots_.end() && *knot <= x) ++knot;
        return knot;
    }

    std::uint64_t tick_of(double x) const {
        return static_cast<std::uint64_t>(std::llround(x / tick_size_));
    }

    /// Takes in every knot that rounds to the tick.
    Boundary boundary_at(std::uint64_t tick) const {
        const double x = static_cast<double>(tick) * tick_size_;
        const Knot last = knot_after(x + 0.501 * tick_size_);
        Knot first = last;
        while (first != knots_.begin() && *(first - 1) >= x - 0.501 * tick_size_) --first;
        const double nudge = tick_size_ / 64.0;
        if (first == last) return {tick, x - nudge, x + nudge};
        return {tick, *first - nudge, *(last - 1) + nudge};
    }

    /// About a step on from `start`: at the last knot on the way, if there is one.
    Boundary next_end(const Boundary& start, bool is_first_try) const {
        const auto step = std::max(static_cast<std::uint64_t>(step_), shortest_);
        const std::uint64_t reach = start.tick + step + (is_first_try ? step / 8 : 0);
        if (reach >= tick_count) return boundary_at(tick_count);
        const Knot beyond = knot_after((static_cast<double>(reach) + 0.49) * tick_size_);
        const std::uint64_t knot = beyond == knots_.begin() ? 0 : tick_of(*(beyond - 1));
        // Most knots are smooth, so a first try does not give up much length for one.
        const bool snaps = knot > start.tick + (is_first_try && step > shortest_ ? step / 2 : 0);
        return boundary_at(snaps ? knot : start.tick + step);
    }

    Boundary add_piece(const Boundary& start) {
        for (bool is_first_try = true;; is_first_try = false) {
            const Boundary end = next_end(start, is_first_try);
            ENGINE_PATHS_ASSERT(end.tick > start.tick, "each piece makes progress");
            const auto span = static_cast<double>(end.tick - start.tick);
            if (end.tick - start.tick <= shortest_) {
                add_stub(start, end);
                step_ = std::max(step_, 4.0 * span);
                return end;
            }
            const double miss = try_piece(start, end);
            // The error goes as the sixth power of the length, where the source is smooth.
            const double growth = first_try_margin / std::cbrt(std::sqrt(miss + 1e-4));
            if (miss <= 1.0) {
                step_ = std::max(span * growth, growth > 1.0 ? step_ : 0.0);
                return end;
            }
            // Knots round a retry's length down as it is, so it leaves no further margin.
            step_ = span * std::clamp(growth / first_try_margin, 0.25, 0.8);
        }
    }

    /// Keeps the piece if its miss, which is returned, is at most 1.
    double try_piece(const Boundary& start, const Boundary& end) {
        const Quintic quintic = source_.interpolate(start.after, end.before);
        const Miss miss = check(quintic);
        if (worse_of(miss) > 1.0) return worse_of(miss);

        const TablePiece piece = packed(quintic, start, end, true);
        if (!source_.is_safe(piece)) return 4.0;
        pieces_.push_back(piece);
        worst_ = worse_of(worst_, miss);
        return worse_of(miss);
    }

    /// The worst miss over the piece, or else the first batch's that is over 1.
    Miss check(const Quintic& quintic) {
        Miss worst;
        const auto passes = [&](std::span<const double> places) {
            const Miss miss = source_.miss(quintic, places);
            worst = worse_of(worst, {miss.value * unseen_error, miss.direction * unseen_error});
            return worse_of(worst) <= 1.0;
        };
        const double from = quintic.from;
        const double to = quintic.to;
        const auto knot = knot_after(from);
        if (smoothness_ == Smoothness::quintic && (knot == knots_.end() || *knot >= to)) {
            passes(std::array{0.5 * (from + to)});
            return worst;
        }
        std::array peaks = likely_peaks;
        for (double& peak : peaks) peak = from + peak * (to - from);
        if (!passes(peaks)) return worst;

        choose_places(from, to, knot);
        for (std::span<const double> rest = places_; !rest.empty();) {
            const std::size_t count = std::min(rest.size(), max_batch);
            if (!passes(rest.first(count))) break;
            rest = rest.subspan(count);
        }
        return worst;
    }

    /// Each knot, and at least one place between each two. `knot` is the first after `from`.
    void choose_places(double from, double to, Knot knot) {
        places_.clear();
        const double gap = (to - from) / (smoothness_ == Smoothness::kinked ? 24.0 : 12.0);
        for (double left = from; left < to;) {
            const double right = knot != knots_.end() && *knot < to ? *knot++ : to;
            if (left != from) places_.push_back(left);
            if (right - left <= 2.0 * gap) {
                places_.push_back(0.5 * (left + right));
            } else {
                const int parts = static_cast<int>((right - left) / gap + 0.999);
                for (int part = 1; part < parts; ++part) {
                    places_.push_back(left + (right - left) * part / parts);
                }
            }
            left = right;
        }
    }

    void add_stub(const Boundary& start, const Boundary& end) {
        const double from = std::min(start.after, end.before);
        const auto span = static_cast<double>(end.tick - start.tick) * tick_size_;
        pieces_.push_back(packed(source_.stub(from, from + span), start, end, false));
    }

    TablePiece packed(Quintic quintic, const Boundary& start, const Boundary& end,
                      bool is_aligned_exactly) const {
        TablePiece piece;
        piece.place(start.tick, end.tick);
        if (is_aligned_exactly) {
            const double half = 0.5 * (quintic.to - quintic.from);
            change_variable(quintic.terms, tick_size_ / piece.u_per_tick / half,
                            quintic.v_at(piece.centre * tick_size_));
        }
        piece.base = quintic.terms[0];
        quintic.terms[0] -= dvec4(piece.base);
        std::copy(quintic.terms.begin(), quintic.terms.end(), piece.coefficients.begin());
        return piece;
    }

    TableSource& source_;
    std::span<const double> knots_;
    /// The knots before this lie behind the piece that is being made.
    Knot passed_;
    Smoothness smoothness_;
    double tick_size_;
    std::uint64_t shortest_;
    /// In ticks: the length to try next.
    double step_ = 0.0;
    std::vector<double> places_;
    std::vector<TablePiece> pieces_;
    Miss worst_;
};

}  // namespace

dvec4 Quintic::float_error() const {
    // Term k is rounded when stored, twice for each factor of u, and in the sums.
    dvec4 sum(0.0);
    for (int k = 1; k <= piece_degree; ++k) sum += (2.0 * k + 3.0) * glm::abs(terms[k]);
    return 0x1p-24 * sum;
}

std::optional<BakedTable> tabulate(TableSource& source, const TableDomain& domain,
                                   std::size_t max_pieces) {
    ENGINE_PATHS_ASSERT(std::is_sorted(domain.knots.begin(), domain.knots.end()),
                        "knots are in order");
    return Tabulator(source, domain).run(max_pieces);
}

}  // namespace engine_paths::detail
