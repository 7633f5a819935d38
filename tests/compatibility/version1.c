/* A program written against version 1.0 of the C API. It must compile and pass, unedited, with
 * every later one. It calls each function. Its argument is version1.track: a circle of radius 10,
 * driven at speed 2 from time 1, with a channel "width" of 6. */
#include <engine_paths/engine_paths.h>
#include <stdio.h>
#include <string.h>

static const double lap = 62.83185307179586;
static int failures = 0;

#define EXPECT(condition) expect((condition) != 0, __LINE__)

static void expect(int passed, int line) {
    if (passed) return;
    printf("failed on line %d\n", line);
    ++failures;
}

static int close_to(double a, double b) {
    return a - b <= 1e-3 && b - a <= 1e-3;
}

static const double width = 6;
static const ep_waypoint points[] = {{.position = {10, 0, 0}, .channels = &width},
                                     {.position = {0, 10, 0}, .channels = &width},
                                     {.position = {-10, 0, 0}, .channels = &width},
                                     {.position = {0, -10, 0}, .channels = &width}};

static void use_path(const ep_path* path) {
    double stations[4];
    const ep_sample from = ep_path_sample(path, 0);
    const ep_sample to = ep_path_sample(path, lap / 4);
    const ep_vec3 outside = {0, 13, 0};
    ep_index* index = ep_index_make(path, NULL);
    ep_path* link = ep_connect(&from, &to, NULL, NULL);
    EXPECT(ep_path_closed(path) && close_to(ep_path_length(path), lap) &&
           close_to(to.position.y, 10));
    EXPECT(ep_path_stations(path, stations, 4) == 4 && close_to(stations[2], lap / 2));
    EXPECT(close_to(ep_path_energy(path), lap / 100) && close_to(ep_path_max_curvature(path), 0.1));
    EXPECT(ep_path_speed(path) == 0 && ep_path_added_knots(path) == 0 &&
           ep_path_warning(path, 0) == NULL);
    EXPECT(close_to(ep_index_closest(index, outside).gap, 3) &&
           close_to(ep_path_closest_from(path, outside, 14).distance, lap / 4));
    EXPECT(close_to(ep_path_length(link), lap / 4));
    ep_path_free(link);
    ep_index_free(index);
}

static void use_motion(const ep_motion* motion) {
    ep_event event;
    EXPECT(ep_motion_start_time(motion) == 1 && close_to(ep_motion_duration(motion), lap / 2));
    EXPECT(close_to(ep_motion_at_time(motion, 3).distance, 4) &&
           close_to(ep_motion_at_distance(motion, 4).time, 3));
    EXPECT(close_to(ep_motion_channel_at_time(motion, 0, 2), 6));
    EXPECT(ep_motion_waypoints_passed(motion, 2, 10, &event, 1) == 1 && event.waypoint == 1);
}

static void use_track(ep_track* track) {
    double distance = 0;
    const double time = 1;
    const float speed = 1;
    float position[3], tangent[3], orientation[4], channel;
    const ep_vec3 world = {0, 0, 0};
    const ep_batch batch = {sizeof batch, 1, position, tangent, orientation, &channel, &world};
    EXPECT(ep_track_closed(track) && close_to(ep_track_length(track), lap) &&
           close_to(ep_track_origin(track).z, 0));
    EXPECT(ep_track_start_time(track) == 1 && close_to(ep_track_duration(track), lap / 2));
    EXPECT(ep_track_channel_count(track) == 1 &&
           strcmp(ep_track_channel_name(track, 0), "width") == 0);
    EXPECT(close_to(ep_track_sample(track, lap / 4).position.y, 10) &&
           close_to(ep_track_at_time(track, 3).distance, 4));
    EXPECT(ep_track_advance(track, &distance, &speed, 1, lap / 4) == 1);
    EXPECT(ep_track_at_distances(track, &distance, 1, &batch) == 1 && close_to(position[1], 10) &&
           close_to(tangent[0], -1) && close_to(channel, 6));
    EXPECT(ep_track_at_times(track, &time, 1, &batch) == 1 && close_to(position[0], 10));
    EXPECT(ep_track_to_bytes(track, NULL, 0) > 0 && ep_track_gpu_table(track, NULL, 0) > 0 &&
           ep_track_gpu_tick(track, 0) == 0);
    ep_track_free(track);
}

int main(int argc, char** argv) {
    static char bytes[1 << 16];
    const char* const names[] = {"width"};
    const ep_fit_options shape = {.size = sizeof shape, .curve = EP_CURVE_CLOTHOID, .closed = true};
    const ep_motion_options timing = {.size = sizeof timing,
                                      .timing = EP_TIMING_CONSTANT_SPEED,
                                      .playback = EP_PLAY_LOOP,
                                      .frame = EP_FRAME_LEVEL,
                                      .start_time = 1,
                                      .speed = 2,
                                      .channel_names = names,
                                      .channel_count = 1};
    const ep_track_options baking = {.size = sizeof baking, .tolerance = 1e-4};
    ep_error error;
    FILE* file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) return 2;
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);

    EXPECT(!ep_fit(points, 1, sizeof points[0], NULL, &error) && error.code == EP_INVALID_INPUT &&
           *ep_version());
    ep_path* path = ep_fit(points, 4, sizeof points[0], &shape, &error);
    ep_motion* motion = ep_motion_make(path, points, 4, sizeof points[0], &timing, &error);
    use_path(path);
    use_motion(motion);
    use_track(ep_track_bake(motion, &baking, &error));
    use_track(ep_track_load(bytes, size, &error));
    ep_motion_free(motion);
    ep_path_free(path);
    return failures == 0 ? 0 : 1;
}
