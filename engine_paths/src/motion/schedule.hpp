// Distance against time, as polynomial pieces. Every time law produces one of these.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace engine_paths::detail {

/// Distance along the path and its first two derivatives in time.
struct Progress {
    double distance = 0.0;
    double speed = 0.0;
    double accel = 0.0;
};

/// Times are seconds from the start of the pass, and distance never decreases.
class Schedule {
public:
    /// Appends a piece that ends at `end_time` and `end_distance`. It moves by the sum of
    /// powers[i] * x^(i + 1) as x goes from 0 to 1 over `duration`.
    void add(double end_time, double end_distance, double duration,
             const std::array<double, 5>& powers);

    /// Appends a wait at `distance`, which has been reached to within rounding.
    void stand(double seconds, double distance);

    double duration() const { return times_.back(); }
    /// When each piece starts, then the duration; and the distances at those times.
    std::span<const double> times() const { return times_; }
    std::span<const double> distances() const { return distances_; }
    /// False if the numbers were too large or small to give a motion.
    bool is_sound() const;

    /// `time` is in [0, duration].
    Progress at(double time) const;
    /// As `at`, but at a join it can give the end of the earlier piece.
    Progress in_piece(std::size_t piece, double time) const;
    /// When a distance in [0, length] is first reached.
    double time_at(double distance) const;

private:
    struct Polynomial {
        std::array<double, 5> powers;
        double rate;  ///< dx / dt.
    };

    std::vector<double> times_{0.0};
    std::vector<double> distances_{0.0};
    std::vector<Polynomial> pieces_;
};

}  // namespace engine_paths::detail
