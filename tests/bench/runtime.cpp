// What a frame costs: in a game with a crowd, and in the editor during a drag.
#include <barrier>
#include <thread>

#include "bench/benchmarks.hpp"
#include "bench/measure.hpp"
#include "engine_paths/mesh.hpp"
#include "engine_paths/track.hpp"

namespace bench {
namespace {

class Crowd {
public:
    static constexpr std::size_t size = 1'000'000;

    Crowd() {
        testing::Random random(4);
        for (float& speed : speeds_) speed = static_cast<float>(random.uniform(5.0, 50.0));
    }

    /// One frame of one of `parts` equal parts.
    void step(std::size_t part, std::size_t parts) {
        const std::size_t count = size / parts;
        const std::size_t first = part * count;
        const std::span<double> distances = std::span(distances_).subspan(first, count);
        track_.advance(distances, std::span(speeds_).subspan(first), 1.0 / 60.0);
        track_.at_distances(distances, {.positions = std::span(positions_).subspan(first),
                                        .orientations = std::span(orientations_).subspan(first)});
        consume(this);
    }

private:
    ep::Track track_ = checked(ep::bake(circuit_path()));
    std::vector<double> distances_ = random_distances(size, track_.length());
    std::vector<float> speeds_ = std::vector<float>(size);
    std::vector<glm::vec3> positions_{size};
    std::vector<glm::quat> orientations_{size};
};

/// A frame on one core, then on two with a worker that is already running, as an engine's would be.
std::vector<double> time_frames(Crowd& crowd, int frames) {
    std::barrier meeting(2);
    const auto frame_of = [&](std::size_t part) {
        meeting.arrive_and_wait();
        crowd.step(part, 2);
        meeting.arrive_and_wait();
    };
    std::thread worker([&] {
        for (int frame = 0; frame < frames; ++frame) frame_of(1);
    });
    std::vector<double> seconds =
        wall_time_interleaved({[&] { crowd.step(0, 1); }, [&] { frame_of(0); }}, frames);
    worker.join();
    return seconds;
}

}  // namespace

void report_track() {
    const ep::Path path = circuit_path();
    const ep::Track track = checked(ep::bake(path));
    print_row("size at 1 mm, with orientation",
              fixed(static_cast<double>(track.memory_size()) / 1000.0, 1) + " KB", "under 64 KB");
    print_row("as bytes", fixed(static_cast<double>(track.to_bytes().size()) / 1000.0, 1) + " KB");
    print_row("error reached", fixed(1000.0 * track.accuracy().batch_position, 2) + " mm");

    const std::vector<double> distances = random_distances(16384, path.length());
    std::vector<glm::vec3> positions(distances.size());
    std::vector<glm::vec3> tangents(distances.size());
    const ep::TrackBatch fast{.positions = positions, .tangents = tangents};
    const ep::TrackBatch portable{.positions = positions, .tangents = tangents, .portable = true};
    const std::vector<double> seconds =
        time_interleaved({[&] { track.at_distances(distances, fast); },
                          [&] { track.at_distances(distances, portable); },
                          [&] { track.at_times(distances, fast); }},
                         0.3);
    const auto count = static_cast<double>(distances.size());
    print_row(std::string("a sample, ") + ep::track_kernel(), time_text(seconds[0] / count));
    print_row("a sample, portable", time_text(seconds[1] / count));
    print_row("a sample by time", time_text(seconds[2] / count));
}

void report_crowd() {
    Crowd crowd;
    const std::vector<double> seconds = time_frames(crowd, 150);
    const double one = seconds[0];
    const double two = seconds[1];
    print_row("one core", time_text(one), "under 16 ms");
    print_row("two cores", time_text(two) + ", " + fixed(one / two, 2) + " times as fast",
              "close to 2 times");
}

void report_drag() {
    Waypoints waypoints = testing::test_circuit(1000);
    ep::Fit fit = checked(ep::fit_clothoid(waypoints, {.closed = true}));
    ep::Motion motion = checked(ep::make_motion(fit.path, waypoints));
    const glm::dvec3 home = waypoints[500].position;
    double degrees = 0.0;
    const std::vector<Work> stages{
        [&] {
            degrees += 10.0;
            waypoints[500].position = home + 0.5 * testing::heading(degrees);
            fit = checked(ep::fit_clothoid(waypoints, {.closed = true, .previous = &fit}));
        },
        [&] { motion = checked(ep::make_motion(fit.path, waypoints)); },
        [&] { checked(ep::bake(motion)); },
        [&] {
            const auto frames = [&](double distance) { return motion.frame(distance); };
            checked(ep::ribbon(motion.path(), {.width = 12.0, .frames = frames}));
        }};
    std::vector<Work> works = stages;
    works.emplace_back([&] {
        for (const Work& stage : stages) stage();
    });
    const std::vector<double> seconds = time_interleaved(works, 0.6);
    print_row("warm refit", time_text(seconds[0]));
    print_row("motion", time_text(seconds[1]));
    print_row("bake", time_text(seconds[2]));
    print_row("ribbon mesh", time_text(seconds[3]));
    print_row("all four", time_text(seconds[4]), "under 4 ms");
}

}  // namespace bench
