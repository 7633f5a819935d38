// Lockstep games need the same bits from the same Track on every machine. This reads two stored
// Tracks in every way that promises so, and compares a hash of the results with a stored one.
//
// The hash may change only with a deliberate change to the arithmetic, which breaks recorded
// replays and play between versions, and must be announced.
#include <bit>
#include <cinttypes>
#include <cstdio>
#include <fstream>
#include <iterator>

#include "engine_paths/track.hpp"

namespace {

namespace ep = engine_paths;

constexpr std::uint64_t stored_hash = 0x51a86cec036c4c59U;
constexpr std::size_t agents = 1003;
[[maybe_unused]] constexpr int skipped = 77;

/// FNV-1a, over values and so not over padding or byte order.
struct Hash {
    std::uint64_t value = 0xcbf29ce484222325U;

    void add(double number) {
        const auto bits = std::bit_cast<std::uint64_t>(number);
        for (unsigned shift = 0; shift < 64; shift += 8) {
            value = (value ^ ((bits >> shift) & 0xffU)) * 0x100000001b3U;
        }
    }
    void add(const glm::dvec3& v) {
        for (const double number : {v.x, v.y, v.z}) add(number);
    }
    void add(const glm::dquat& q) {
        for (const double number : {q.x, q.y, q.z, q.w}) add(number);
    }
    void add(const ep::Closest& found) {
        add(found.distance);
        add(found.position);
        add(found.gap);
    }
};

/// In [-reach, reach), from integers alone.
double next_number(std::uint64_t& state, double reach) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    const std::int64_t top_53_bits = std::bit_cast<std::int64_t>(state) / 2048;
    return static_cast<double>(top_53_bits) * 0x1p-52 * reach;
}

void add_batches(Hash& hash, const ep::Track& track) {
    std::uint64_t state = 1;
    std::vector<double> places(agents);
    std::vector<float> speeds(agents);
    for (double& place : places) place = next_number(state, 100.0);
    for (float& speed : speeds) speed = static_cast<float>(next_number(state, 30.0));
    std::vector<glm::vec3> positions(agents);
    std::vector<glm::vec3> tangents(agents);
    std::vector<glm::quat> orientations(agents);
    std::vector<float> channels(agents * track.channel_names().size());
    ep::TrackBatch batch{positions, tangents, orientations, channels, std::nullopt, true};
    const auto add_results = [&] {
        for (std::size_t i = 0; i < agents; ++i) {
            hash.add(places[i]);
            hash.add(glm::dvec3(positions[i]));
            hash.add(glm::dvec3(tangents[i]));
            hash.add(glm::dquat(orientations[i]));
        }
        for (const float channel : channels) hash.add(channel);
    };
    // The last step covers many laps.
    for (const double seconds : {1.0 / 60.0, 0.3, 41.7}) {
        track.at_times(places, batch);
        add_results();
        track.advance(places, speeds, seconds);
        track.at_distances(places, batch);
        add_results();
        batch.origin = glm::dvec3(3.3, -1000.1, seconds);
    }
}

void add_single_readings(Hash& hash, const ep::Track& track) {
    std::uint64_t state = 2;
    for (std::size_t i = 0; i < agents; ++i) {
        const double place = next_number(state, 60.0);
        for (const ep::MotionState& now : {track.at_time(place), track.at_distance(place)}) {
            hash.add(now.time);
            hash.add(now.position);
            hash.add(now.acceleration);
            hash.add(now.orientation);
        }
        hash.add(track.sample(place).curvature);
        hash.add(track.channel_at_time(0, place));
        hash.add(track.channel_at_distance(0, place));
        glm::dvec3 point;
        for (int axis = 0; axis < 3; ++axis) point[axis] = next_number(state, 20.0);
        hash.add(track.closest(point));
        hash.add(track.closest_from(point, place));
        std::array<ep::WaypointEvent, 1> first{};
        hash.add(static_cast<double>(track.waypoints_passed(place, 70.0, first)));
        hash.add(first[0].time);
    }
}

}  // namespace

int main(int argc, char** argv) {
#ifdef NEEDS_HASWELL
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return skipped;
#endif
    Hash hash;
    for (const char* name : std::span(argv, argc).subspan(1)) {
        std::ifstream file(name, std::ios::binary);
        const std::vector<char> bytes{std::istreambuf_iterator<char>(file), {}};
        const ep::Track track = *ep::load_track(std::as_bytes(std::span(bytes)));
        add_batches(hash, track);
        add_single_readings(hash, track);
    }
    std::printf("hash 0x%016" PRIx64 ", stored 0x%016" PRIx64 "\n", hash.value, stored_hash);
    return hash.value == stored_hash ? 0 : 1;
}
