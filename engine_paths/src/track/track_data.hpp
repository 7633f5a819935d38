// The inside of a Track.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine_paths/track.hpp"
#include "motion/clock.hpp"
#include "query/capsule_tree.hpp"
#include "track/table.hpp"

namespace engine_paths::detail {

// What floats can hold, with room for squares. Baking and loading keep to the same limits.
inline constexpr double min_track_length = 1e-7;
inline constexpr double max_track_length = 1e15;
inline constexpr double max_track_number = 1e31;
inline constexpr std::size_t max_track_pieces = 4'000'000;
inline constexpr std::size_t max_track_channels = 4096;

inline bool has_safe_times(const Clock& clock) {
    return std::abs(clock.start_time) <= max_track_number && clock.duration <= max_track_number &&
           clock.duration >= 1.0 / max_track_number;
}

inline constexpr std::size_t channels_per_table = 4;

inline constexpr double last_tick_fraction = 1.0 - 0x1p-32;
/// Its last bit is worth one tick, so adding it to under 2^19 laps, of either sign, leaves the
/// nearest tick in the low word.
inline constexpr double tick_rounder = 0x1.8p20;

/// Maps distances onto ticks.
struct TickScale {
    /// 1 / length.
    double laps_per_unit;
    bool wraps;

    /// In [0, 1], whatever the number.
    double fraction(double distance) const {
        double laps = distance * laps_per_unit;
        if (wraps) laps -= std::floor(laps);
        return laps > 0.0 ? std::min(laps, 1.0) : 0.0;
    }
    /// The nearest tick; a closed track's end is its start.
    Tick tick(double distance) const {
        const double laps = std::min(fraction(distance), wraps ? 1.0 : last_tick_fraction);
        return static_cast<Tick>(std::bit_cast<std::uint64_t>(laps + tick_rounder));
    }
};

/// The nearest tick to a fraction in [0, 1] of a range that does not wrap.
inline Tick tick_at_fraction(double fraction) {
    return TickScale{1.0, false}.tick(fraction);
}

/// A piece of the timing table in a quarter of the room, and in ticks of distance, for the kernels.
struct alignas(32) TimingPiece {
    /// Of u to the powers 1 to 5.
    std::array<float, piece_degree> coefficients;
    float u_per_tick;
    Tick centre;
    /// The distance at the centre, counted from the middle of the track.
    std::int32_t base;
};

struct TrackData {
    double length = 0.0;
    bool closed = false;
    Clock clock;
    glm::dvec3 origin{0.0};
    TrackAccuracy accuracy;
    std::vector<std::string> channel_names;
    /// Timing, shape, looks by distance and then, for a motion that comes to rest, looks by time.
    std::vector<Table> tables;
    /// A capsule for each piece of the shape. Every Track has it, but its bytes do not.
    std::optional<CapsuleTree> index;
    /// One for each piece of timing(). As `index`, it is not in the bytes.
    std::vector<TimingPiece> timing_pieces;
    /// If false, the next two are empty.
    bool has_stations = false;
    std::vector<double> stations;
    Arrivals arrivals;

    /// Distance (x) by time.
    const Table& timing() const { return tables[0]; }
    /// Position about the origin (xyz) by distance.
    const Table& shape() const { return tables[1]; }

    /// "Looks" are the orientation, then the channels in fours.
    std::size_t look_count() const {
        return 1 + (channel_names.size() + channels_per_table - 1) / channels_per_table;
    }
    std::span<const Table> looks_by_distance() const {
        return std::span(tables).subspan(2, look_count());
    }
    /// Empty if the distance settles them.
    std::span<const Table> looks_by_time() const {
        return std::span(tables).subspan(2 + look_count());
    }

    double pass_fraction(double time) const { return clock.pass_time(time).time / clock.duration; }
    TickScale scale() const { return {1.0 / length, closed}; }
};

struct TrackAccess {
    static const TrackData& data(const Track& track) { return *track.data_; }
    /// Adds the index and the timing pieces.
    static Track make(TrackData data);
};

CapsuleTree index_shape(const Table& shape);

/// The distance, as a fraction of the length, at a fraction of the pass.
double distance_fraction(const TrackData& track, double pass_fraction);

}  // namespace engine_paths::detail
