// The `tsan` preset runs these under ThreadSanitizer.
#include <array>
#include <thread>

#include "realtime/scene.hpp"
#include "support/checks.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

constexpr std::size_t thread_count = 4;

template <class Job>
void on_threads(const Job& job) {
    std::array<std::thread, thread_count> threads;
    for (std::size_t i = 0; i < thread_count; ++i) threads[i] = std::thread(job, i);
    for (std::thread& thread : threads) thread.join();
}

double play(const std::vector<Scene>& scenes) {
    double sum = 0.0;
    for (const Scene& scene : scenes) {
        for (int frame = 0; frame < 50; ++frame) sum += play_frame(Scene(scene), frame);
    }
    return sum;
}

}  // namespace

TEST_CASE("threads that share and copy one path get the same answers as one thread") {
    const std::vector<Scene> scenes = make_scenes();
    std::array<double, thread_count> sums{};
    on_threads([&](std::size_t thread) { sums[thread] = play(scenes); });
    for (const double sum : sums) CHECK_EQ(sum, play(scenes));
}

TEST_CASE("a batch split among threads equals the whole batch") {
    const Track track = make_scenes().front().track;
    constexpr std::size_t share = 251;
    std::vector<double> distances(share * thread_count);
    for (std::size_t i = 0; i < distances.size(); ++i) distances[i] = 0.7 * static_cast<double>(i);
    std::vector<glm::vec3> split(distances.size());
    std::vector<glm::vec3> whole(distances.size());
    on_threads([&](std::size_t thread) {
        track.at_distances(std::span(distances).subspan(thread * share, share),
                           {.positions = std::span(split).subspan(thread * share, share)});
    });
    CHECK_EQ(track.at_distances(distances, {.positions = whole}), whole.size());
    CHECK(split == whole);
}

TEST_CASE("threads may fit and bake at once") {
    const Waypoints circuit = test_circuit(40);
    std::array<std::vector<std::byte>, thread_count> bytes;
    on_threads([&](std::size_t thread) {
        const Result<Fit> fit = fit_clothoid(circuit, {.closed = true});
        if (!fit) return;
        if (const Result<Track> track = bake(fit->path)) bytes[thread] = track->to_bytes();
    });
    CHECK_FALSE(bytes[0].empty());
    for (const auto& other : bytes) CHECK(other == bytes[0]);
}
