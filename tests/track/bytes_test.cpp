// Tracks to bytes and back.
#include <algorithm>

#include "support/track_checks.hpp"
#include "track/checksum.hpp"

namespace testing {
namespace {

using Bytes = std::vector<std::byte>;

void put_word(Bytes& bytes, std::size_t at, std::uint32_t word) {
    for (std::size_t i = 0; i < 4; ++i) bytes[at + i] = static_cast<std::byte>(word >> (8 * i));
}

/// Mends the checksum, so that the loader's other checks are reached.
void seal(Bytes& bytes) {
    const std::size_t body = bytes.size() - 4;
    put_word(bytes, body, ep::detail::checksum(std::span(bytes).first(body)));
}

ep::Track small_track() {
    Waypoints waypoints = points({{0, 0}, {4, 1}, {6, 5}});
    for (ep::Waypoint& waypoint : waypoints) waypoint.channels = {waypoint.position.y};
    return require(ep::bake(
        require(ep::make_motion(clothoid(waypoints, false), waypoints,
                                {.timing = ep::ConstantSpeed{1.0, 1.0}, .channels = {"abcd"}})),
        {.tolerance = 0.05, .angle_tolerance = 0.05, .channel_tolerance = 0.05}));
}

bool gives_only_sound_values(const ep::Track& track) {
    double sum = 0.0;
    std::vector<double> distances;
    for (int i = 0; i <= 16; ++i) {
        distances.push_back(track.length() * i / 16.0);
        const double time = track.start_time() + track.duration() * i / 16.0;
        const ep::MotionState state = track.at_time(time);
        sum += glm::length(state.position) + glm::length(state.acceleration) +
               glm::length(state.orientation) + track.channel_at_time(0, time);
        if (i % 8 != 0) continue;
        sum += track.closest(state.position + 1.0).gap +
               track.closest_from(state.position + 1.0, 1.0).distance +
               static_cast<double>(track.waypoints_passed(0.0, time, {}));
    }
    Poses poses(distances.size(), track.channel_names().size());
    track.at_distances(distances, poses.batch());
    for (std::size_t i = 0; i < distances.size(); ++i) {
        sum += glm::length(glm::dvec3(poses.positions[i])) + poses.channels[i];
        if (!(gap(glm::length(poses.tangents[i]), 1.0) < 1e-5)) return false;
        if (!(gap(glm::length(poses.orientations[i]), 1.0) < 1e-5)) return false;
    }
    for (const double station : track.stations()) sum += station;
    return std::isfinite(sum);
}

TEST_CASE("the checksum is CRC-32") {
    CHECK_EQ(ep::detail::checksum(std::as_bytes(std::span("123456789", 9))), 0xcbf43926U);
}

TEST_CASE("a track reads back exactly, from any alignment") {
    const ep::Motion motion = busy_motion(
        {.timing = ep::ConstantSpeed{2.0, 1.0, 1.0, 5.0}, .playback = ep::Playback::ping_pong});
    const ep::Track track = require(ep::bake(motion));
    const Bytes bytes = track.to_bytes();
    CHECK(std::string(reinterpret_cast<const char*>(bytes.data()), 8) ==
          std::string("EPTK\2\0\0\0", 8));
    CHECK(require(ep::bake(motion)).to_bytes() == bytes);

    Bytes shifted(bytes.size() + 1);
    std::copy(bytes.begin(), bytes.end(), shifted.begin() + 1);
    const ep::Track loaded = require(ep::load_track(std::span(shifted).subspan(1)));
    CHECK(loaded.to_bytes() == bytes);
    CHECK(loaded.gpu_table() == track.gpu_table());
    CHECK_EQ(loaded.channel_names()[4], "fov");
    for (const double time : random_numbers(20, -50.0, 50.0)) {
        CHECK(loaded.at_time(time).position == track.at_time(time).position);
        CHECK(loaded.at_time(time).orientation == track.at_time(time).orientation);
    }
}

TEST_CASE("bytes that are cut short, extended or altered are refused") {
    const Bytes bytes = small_track().to_bytes();
    std::size_t accepted = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        Bytes cut(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(i));
        if (ep::load_track(cut)) ++accepted;
        if (i >= 4) seal(cut);
        if (ep::load_track(cut)) ++accepted;
        Bytes altered = bytes;
        altered[i] ^= std::byte{0x10};
        if (ep::load_track(altered)) ++accepted;
    }
    CHECK_EQ(accepted, 0);
    Bytes longer = bytes;
    longer.resize(bytes.size() + 4);
    seal(longer);
    CHECK(!ep::load_track(longer));
}

TEST_CASE("a newer version is refused by name") {
    Bytes bytes = small_track().to_bytes();
    put_word(bytes, 4, 3);
    const auto refused = ep::load_track(bytes);
    REQUIRE(!refused);
    CHECK(refused.error().code == ep::ErrorCode::bad_format);
    CHECK(contains(refused.error().message, "version 3"));
}

TEST_CASE("with a good checksum, any word may be wrong and still no sample is NaN") {
    const Bytes bytes = small_track().to_bytes();
    std::size_t refused = 0;
    std::size_t unsound = 0;
    for (std::size_t at = 0; at + 4 < bytes.size(); at += 4) {
        // Zero, the least float, NaN, infinity, the most float, 1e30 and -1.
        for (const std::uint32_t word :
             {0U, 1U, 0xffffffffU, 0x7f800000U, 0x7f7fffffU, 0x7149f2caU, 0xbf800000U}) {
            Bytes altered = bytes;
            put_word(altered, at, word);
            seal(altered);
            const auto track = ep::load_track(altered);
            if (!track) ++refused;
            if (track && !gives_only_sound_values(*track)) ++unsound;
        }
    }
    CHECK_EQ(unsound, 0);
    CHECK_GT(refused, bytes.size() / 2);
}

}  // namespace
}  // namespace testing
