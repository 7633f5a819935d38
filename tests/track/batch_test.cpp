// Batches: the kernels, awkward inputs, and advancing agents.
#include <cstring>
#include <limits>
#include <tuple>

#include "support/track_checks.hpp"
#include "track/kernel.hpp"

namespace testing {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

TEST_CASE("the SIMD kernel agrees with the portable one at every batch size") {
    MESSAGE("kernel: ", std::string(ep::track_kernel()));
    const ep::Track track = require(ep::bake(busy_motion()));
    for (const std::size_t count : {1, 3, 7, 8, 9, 15, 16, 17, 127, 128, 129, 1001}) {
        const std::vector<double> distances = random_numbers(count, -200.0, 200.0);
        Poses fast(count);
        Poses portable(count);
        ep::TrackBatch reference = portable.batch();
        reference.portable = true;
        CHECK_EQ(track.at_distances(distances, fast.batch()), count);
        CHECK_EQ(track.at_distances(distances, reference), count);
        Worst worst;
        for (std::size_t i = 0; i < count; ++i) {
            worst.add(glm::distance(fast.positions[i], portable.positions[i]) / 10.0);
            worst.add(glm::distance(fast.tangents[i], portable.tangents[i]));
            worst.add(glm::length(fast.orientations[i] - portable.orientations[i]));
            worst.add(gap(glm::length(fast.tangents[i]), 1.0));
            worst.add(gap(glm::length(fast.orientations[i]), 1.0));
        }
        CHECK_LE(worst.value, 1e-6);
    }
}

TEST_CASE("all vector widths give the same bits, whatever shares a sample's batch") {
    namespace detail = ep::detail;
    const ep::Track track = require(ep::bake(clothoid(test_circuit(12), true)));
    const detail::TrackData& data = detail::TrackAccess::data(track);
    constexpr std::size_t count = 64;
    const auto run = [&](detail::VectorWidth width, double last) {
        const detail::Kernel& kernel = detail::simd_kernel(width);
        std::vector<double> distances = random_numbers(count, -9000.0, 9000.0);
        distances.back() = last;
        std::array<detail::Tick, count> ticks{};
        Poses poses(count);
        kernel.ticks(data.scale(), distances.data(), count, ticks.data());
        kernel.shape(data.shape().view(), ticks.data(), count, {}, poses.positions.data(),
                     poses.tangents.data());
        kernel.orientation(data.looks_by_distance()[0].view(), ticks.data(), count,
                           poses.orientations.data());
        for (std::size_t i = 0; i < count; ++i) {
            CHECK_LE(std::abs(static_cast<std::int32_t>(ticks[i] - track.gpu_tick(distances[i]))),
                     1);
        }
        ticks.back() = 0;
        poses.positions.pop_back();
        poses.tangents.pop_back();
        poses.orientations.pop_back();
        return std::tuple(ticks, poses.positions, poses.tangents, poses.orientations);
    };
    const auto expected = run(detail::VectorWidth::widest, 0.0);
    for (const double last : {0.0, 1.5e9, -2e9, 1e14, infinity, std::nan("")}) {
        CAPTURE(last);
        CHECK(run(detail::VectorWidth::one_block, last) == expected);
        CHECK(run(detail::VectorWidth::two_blocks, last) == expected);
        CHECK(run(detail::VectorWidth::widest, last) == expected);
    }
}

TEST_CASE("any number is a distance or a time") {
    for (const bool closed : {false, true}) {
        const ep::Path path = clothoid(test_circuit(12), closed);
        const ep::Track track = require(ep::bake(path));
        const double end = path.length();
        std::vector<double> odd{std::nan(""), std::nextafter(end, 0.0), std::nextafter(end, 1e9)};
        for (const double size : {0.0, 5e-324, end, 3.0 * end, 1e9, 1e300, infinity}) {
            odd.insert(odd.end(), {size, -size});
        }
        for (const bool portable : {false, true}) {
            Poses poses(odd.size());
            Poses timed(odd.size());
            track.at_distances(
                odd,
                {.positions = poses.positions, .origin = glm::dvec3(0.0), .portable = portable});
            track.at_times(odd, timed.batch());
            for (std::size_t i = 0; i < odd.size(); ++i) {
                CAPTURE(odd[i]);
                CHECK_NEAR(glm::length(timed.orientations[i]), 1.0, 1e-6);
                CHECK_NEAR(glm::dvec3(poses.positions[i]), track.sample(odd[i]).position, 1e-3);
                // 1e300 is no particular place on a loop.
                if (closed && std::abs(odd[i]) == 1e300) continue;
                CHECK_NEAR(glm::dvec3(poses.positions[i]), path.sample(odd[i]).position, 1e-3);
            }
        }
    }
}

TEST_CASE("a batch stops at its shortest span, and writes nothing past it") {
    const ep::Track track = require(ep::bake(busy_motion()));
    const std::vector<double> distances = random_numbers(40, 0.0, 50.0);
    for (const std::size_t room : {5, 8, 16}) {
        Poses poses(40, 5);
        const glm::vec3 untouched(-7.0F);
        poses.positions.assign(40, untouched);
        poses.tangents.assign(40, untouched);
        ep::TrackBatch batch = poses.batch();
        batch.tangents = batch.tangents.first(room);
        CHECK_EQ(track.at_distances(distances, batch), room);
        CHECK(poses.positions[room - 1] != untouched);
        CHECK(poses.positions[room] == untouched);
        CHECK(poses.tangents[room] == untouched);
        batch.channels = batch.channels.first(14);
        CHECK_EQ(track.at_times(distances, batch), 2);
    }
    CHECK_EQ(track.at_distances({}, Poses(3).batch()), 0);
    CHECK_EQ(track.at_distances(distances, {}), 40);
}

TEST_CASE("a batch split into parts gives the same bytes") {
    const ep::Track track = require(ep::bake(busy_motion()));
    const std::vector<double> distances = random_numbers(500, 0.0, 50.0);
    std::vector<glm::vec3> whole(500);
    std::vector<glm::vec3> parts(500);
    track.at_distances(distances, {.positions = whole});
    // Backwards, so that a part that ran over would spoil the one done before it.
    for (const std::size_t first : {400, 300, 200, 100, 0}) {
        track.at_distances(std::span(distances).subspan(first),
                           {.positions = std::span(parts).subspan(first, 100)});
    }
    CHECK(std::memcmp(whole.data(), parts.data(), sizeof(glm::vec3) * whole.size()) == 0);
}

TEST_CASE("ten hours of frames neither drift nor jitter") {
    const ep::Path path = clothoid(test_circuit(50), true);
    const ep::Track track = require(ep::bake(path));
    const std::vector<float> speeds{80.0F, -33.3F, 0.001F, 1.4F, 300.0F};
    std::vector<double> distances(speeds.size(), 100.0);
    const double frame = 1.0 / 60.0;
    const int frames = 10 * 3600 * 60;
    const std::span<double> agents(distances);
    const std::span<const float> their_speeds(speeds);
    for (int i = 0; i < frames; ++i) track.advance(agents, their_speeds, frame);
    for (std::size_t i = 0; i < speeds.size(); ++i) {
        const double exact = 100.0 + double{speeds[i]} * frame * frames;
        CHECK_NEAR(std::remainder(distances[i] - exact, path.length()), 0.0, 1e-6);
        CHECK(distances[i] >= 0.0);
        CHECK(distances[i] <= path.length());
    }
    Worst jitter;
    for (int i = 0; i < 500; ++i) {
        const glm::dvec3 before = track.sample(distances[3]).position;
        track.advance(distances, speeds, frame);
        jitter.add(gap(gap(track.sample(distances[3]).position, before), 1.4 * frame));
    }
    CHECK_LE(jitter.value, 1e-5);
}

TEST_CASE("advancing clamps on an open track, and survives bad numbers") {
    const ep::Track track = require(ep::bake(clothoid(points({{0, 0}, {10, 0}}), false)));
    const std::vector<double> starts{1.0, 9.0, 1.0, 3.0, 4.0, std::nan(""), infinity};
    const std::vector<float> speeds{1.0F, 4.0F, -4.0F, std::nanf(""), HUGE_VALF, 1.0F, 1.0F};
    const std::vector<double> ends{1.5, track.length(), 0.0, 3.0, 4.0, 0.0, track.length()};
    for (std::size_t i = 0; i < starts.size(); ++i) {
        std::vector<double> crowd(10, starts[i]);
        CHECK_EQ(track.advance(crowd, std::vector<float>(9, speeds[i]), 0.5), 9);
        CHECK_EQ(crowd[0], ends[i]);
        CHECK_EQ(crowd[8], ends[i]);
        double alone = starts[i];
        ep::detail::portable_kernel().advance(track.length(), false, &alone, &speeds[i], 1, 0.5);
        CHECK_EQ(alone, ends[i]);
    }
}

}  // namespace
}  // namespace testing
