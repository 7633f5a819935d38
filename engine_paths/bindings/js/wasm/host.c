/* JavaScript cannot make a function pointer, so these give it one for each kind of callback. The
 * context tells it which of its own functions is meant. */
#include "engine_paths/engine_paths.h"

#define IMPORT(name) __attribute__((import_module("host"), import_name(name)))
#define EXPORT(name) __attribute__((export_name(name)))

IMPORT("distance") double host_distance(void* context, const ep_vec3* point);
IMPORT("progress") bool host_progress(void* context, double done);
IMPORT("width") void host_width(void* context, double distance, ep_width* width);

EXPORT("ep_distance_callback") ep_distance_callback distance_pointer(void) {
    return host_distance;
}

EXPORT("ep_progress_callback") ep_progress_callback progress_pointer(void) {
    return host_progress;
}

EXPORT("ep_width_callback") ep_width_callback width_pointer(void) {
    return host_width;
}
