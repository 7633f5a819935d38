#include "bridge.hpp"

#include <string>

namespace engine_paths::c {
namespace {

/// No version of any struct is smaller or larger than these.
constexpr std::size_t least_struct_size = 8;
constexpr std::size_t greatest_struct_size = 1024;

static_assert(static_cast<int>(ErrorCode::invalid_input) == EP_INVALID_INPUT &&
              static_cast<int>(ErrorCode::cancelled) == EP_CANCELLED);
static_assert(static_cast<int>(Side::right) == EP_SIDE_RIGHT);
// A field added later must not land in what older callers left as padding.
static_assert(sizeof(ep_waypoint) == offsetof(ep_waypoint, look_at) + sizeof(ep_vec3));

Waypoint from_c(const ep_waypoint& given, std::size_t channel_count) {
    Waypoint waypoint;
    waypoint.position = c::from_c(given.position);
    if (given.has_time) waypoint.time = given.time;
    set_unless_zero(waypoint.direction, given.direction);
    waypoint.corner = given.corner;
    waypoint.straight = given.straight;
    set_unless_zero(waypoint.turn_radius, given.turn_radius);
    waypoint.pinned = given.pinned;
    waypoint.reverse = given.reverse;
    waypoint.at_rest = given.at_rest;
    set_unless_zero(waypoint.speed_limit, given.speed_limit);
    set_unless_zero(waypoint.hold, given.hold);
    if (given.has_look_at) waypoint.look_at = c::from_c(given.look_at);
    waypoint.winding = given.winding;
    waypoint.bulge = static_cast<Side>(given.bulge);
    set_unless_zero(waypoint.weight, given.weight);
    if (given.has_roll) waypoint.roll = given.roll;
    set_unless_zero(waypoint.orientation, given.orientation);
    if (given.channels) waypoint.channels.assign(given.channels, given.channels + channel_count);
    return waypoint;
}

}  // namespace

ep_state to_c(const MotionState& state) {
    return {state.time,           state.distance,           state.speed,
            to_c(state.position), to_c(state.tangent),      to_c(state.curvature),
            to_c(state.velocity), to_c(state.acceleration), to_c(state.orientation)};
}

Error null_argument(const char* name) {
    return {ErrorCode::invalid_input, std::nullopt, std::string(name) + " must not be null"};
}

Error unknown_choice(const char* field, const char* prefix) {
    return {ErrorCode::invalid_option, std::nullopt,
            std::string(field) + " must be one of the " + prefix + " values"};
}

bool read_versioned(void* ours, std::size_t our_size, const void* theirs, std::size_t size) {
    if (size < least_struct_size || size > greatest_struct_size) return false;
    const std::size_t known = std::min(size, our_size);
    std::memcpy(ours, theirs, known);
    const auto* bytes = static_cast<const unsigned char*>(theirs);
    return std::all_of(bytes + known, bytes + size, [](unsigned char byte) { return byte == 0; });
}

Result<std::vector<Waypoint>> read_waypoints(const ep_waypoint* waypoints, std::size_t count,
                                             std::size_t waypoint_size, std::size_t channel_count) {
    if (!waypoints && count > 0) return null_argument("waypoints");
    if (count > max_waypoints) {
        return Error{ErrorCode::too_large, std::nullopt,
                     "too many waypoints; split the path into parts of at most " +
                         std::to_string(max_waypoints)};
    }
    std::vector<Waypoint> result;
    result.reserve(count);
    const auto* bytes = reinterpret_cast<const unsigned char*>(waypoints);
    for (std::size_t i = 0; i < count; ++i, bytes += waypoint_size) {
        ep_waypoint given{};
        if (waypoint_size < sizeof(ep_vec3) || waypoint_size % alignof(ep_waypoint) != 0 ||
            !read_versioned(&given, sizeof given, bytes, waypoint_size)) {
            return Error{ErrorCode::invalid_input, std::nullopt,
                         "waypoint_size is wrong, or the waypoints need a newer library; pass "
                         "sizeof(ep_waypoint)"};
        }
        if (given.bulge < EP_SIDE_ANY || given.bulge > EP_SIDE_RIGHT) {
            return Error{ErrorCode::invalid_input, i,
                         "waypoint " + std::to_string(i) + ": " +
                             unknown_choice("its bulge", "EP_SIDE_").message};
        }
        result.push_back(from_c(given, channel_count));
    }
    return result;
}

void report(ep_error* error, std::int32_t code, std::int32_t waypoint, const char* message) {
    if (!error) return;
    *error = {code, waypoint, {}};
    std::size_t length = std::min(std::strlen(message), sizeof error->message - 1);
    // Cut between UTF-8 characters.
    while (length > 0 && (static_cast<unsigned char>(message[length]) & 0xC0U) == 0x80U) --length;
    std::memcpy(error->message, message, length);
}

void report(ep_error* error, const Error& failure) {
    report(error, static_cast<std::int32_t>(failure.code),
           failure.waypoint ? static_cast<std::int32_t>(*failure.waypoint) : -1,
           failure.message.c_str());
}

void report_no_memory(ep_error* error) {
    report(error, EP_TOO_LARGE, -1, "out of memory; use fewer waypoints or a wider tolerance");
}

}  // namespace engine_paths::c

void ep_array_free(void* array) {
    std::free(array);
}

const char* ep_version() {
    return ENGINE_PATHS_VERSION;
}
