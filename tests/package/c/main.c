/* Fits a square's corners, which gives a circle, and samples it exactly and from a Track. */
#include <engine_paths/engine_paths.h>
#include <stdio.h>

static bool is_ten(double value, double tolerance) {
    return value > 10 - tolerance && value < 10 + tolerance;
}

int main(void) {
    const ep_waypoint corners[] = {{.position = {10, 0, 0}},
                                   {.position = {0, 10, 0}},
                                   {.position = {-10, 0, 0}},
                                   {.position = {0, -10, 0}}};
    const ep_fit_options options = {.size = sizeof options, .closed = true};
    ep_path* path = ep_fit(corners, 4, sizeof corners[0], &options, NULL);
    ep_motion* motion = ep_motion_make(path, NULL, 0, 0, NULL, NULL);
    ep_track* track = ep_track_bake(motion, NULL, NULL);

    const double quarter = ep_path_length(path) / 4;
    const bool right = is_ten(ep_path_sample(path, quarter).position.y, 1e-9) &&
                       is_ten(ep_track_sample(track, quarter).position.y, 1e-3);
    printf("C: length %.6f, from version %s\n", ep_path_length(path), ep_version());
    ep_track_free(track);
    ep_motion_free(motion);
    ep_path_free(path);
    return right ? 0 : 1;
}
