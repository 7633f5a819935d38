// The names and help of the flags that epaths and epaths-demo share.
#include "cli/input.hpp"

namespace cli {
namespace {

constexpr Range any = Range::any;
constexpr Range positive = Range::positive;
constexpr Range not_negative = Range::not_negative;

std::vector<Option> reading_options(InputFlags& f) {
    return {
        {"INPUT", "FILE",
         "A table, poses, GPX, KML, GeoJSON, a mission, a Godot curve or .epath; - is standard "
         "input",
         &f.file},
        {"--columns", "LIST", "What a table's columns are: x,y,-,t or x=East,y=3", &f.columns},
        {"--decimal", "", "A table's decimal mark", &f.decimal, any, {"point", "comma"}},
        {"--encoding", "NAME", "The code page of text that is not Unicode", &f.encoding},
        {"--segment", "N", "Which segment, line or curve, from 1 (default: the longest)",
         &f.segment, positive},
        {"--path", "NAME", "Which path of an .epath (default: the first)", &f.path},
        {"--ignore-times", "", "Leave out the file's times", &f.ignore_times},
        {"--denoise", "D|auto", "Clean a timed log whose noise is D in each coordinate",
         &f.denoise},
        {"--origin", "LAT,LON[,HEIGHT]", "Where (0, 0, 0) is on Earth", &f.origin},
        {"--up", "", "The up axis (default: z)", &f.up, any, {"z", "y"}},
        {"--body-axes", "", "Of the poses read: -Z forward, +Z forward or +X forward", &f.body_axes,
         any, body_axes_names},
        {"--mission-vehicle", "", "What flies a mission (default: the plan's, or a multirotor)",
         &f.mission_vehicle, any, mission_vehicle_names},
    };
}

std::vector<Option> shape_options(InputFlags& f) {
    return {
        {"--curve", "", "Taut suits points placed by hand (default: clothoid)", &f.curve, any,
         curve_names},
        {"--radius", "R", "Rounded: of each corner. Relaxed: of a turn that is worth its length",
         &f.radius, not_negative},
        {"--within", "D", "Rounded: pass each point within D. Relaxed: stay within D of the legs",
         &f.within, positive},
        {"--rms", "D", "Smooth: root mean square distance from the points", &f.rms, not_negative},
        {"--closed", "", "Join the last point to the first", &f.closed},
        {"--open", "", "Stay open though the last point is the first", &f.open},
        {"--start-heading", "DEG", "Anticlockwise from +x in the xy plane", &f.start_heading},
        {"--end-heading", "DEG", "The same at the end", &f.end_heading},
        {"--start-direction", "X,Y,Z", "A direction in space, in place of a heading",
         &f.start_direction},
        {"--end-direction", "X,Y,Z", "The same at the end", &f.end_direction},
        {"--start-curvature", "K", "Clothoid: positive to the left", &f.start_curvature},
        {"--end-curvature", "K", "The same at the end", &f.end_curvature},
        {"--max-curvature", "K", "Hold curvature at or below K, or refuse", &f.max_curvature,
         positive},
        {"--max-stretch", "RATIO", "Clothoid: the longest leg over its chord (default: 3)",
         &f.max_stretch, positive},
        {"--no-reparameterise", "", "Quadratic: keep chord lengths as the parameter",
         &f.no_reparameterise},
    };
}

std::vector<Option> room_options(InputFlags& f) {
    return {
        {"--margin", "M", "Relaxed: stay on the road of the width channels, M from its edges",
         &f.margin, not_negative},
        {"--world", "FILE", "Obstacles: glTF, OBJ, FBX, PLY, STL or a ROS map's .yaml", &f.world},
        {"--clearance", "C", "Relaxed: stay this far from them. Other curves are checked",
         &f.clearance, not_negative},
        {"--ground", "", "A ground vehicle: floors do not count, and heights are kept", &f.ground},
        {"--body-height", "H", "Measure the clearance from this far above the path",
         &f.body_height},
        {"--world-up",
         "",
         "The world file's up (default: as its format says, else --up)",
         &f.world_up,
         any,
         {"z", "y"}},
        {"--world-scale", "S", "Multiplies the world: 0.01 for centimetres", &f.world_scale,
         positive},
    };
}

std::vector<Option> timing_options(InputFlags& f) {
    return {
        {"--speed", "V", "Constant speed (default: 1 with no times; for timed, the lowest)",
         &f.speed, positive},
        {"--ease-in", "SECONDS", "Constant speed: start from rest", &f.ease_in, not_negative},
        {"--ease-out", "SECONDS", "Constant speed: end at rest", &f.ease_out, not_negative},
        {"--ease-at-stops", "SECONDS", "Constant speed: at holds and changes of gear (default: 1)",
         &f.ease_at_stops, not_negative},
        {"--max-speed", "V", "With no times: the fastest motion within this limit", &f.max_speed,
         positive},
        {"--max-accel", "A", "... and this, along the path", &f.max_accel, positive},
        {"--max-brake", "A", "... and this (default: --max-accel)", &f.max_brake, positive},
        {"--max-lateral-accel", "A", "... and this", &f.max_lateral_accel, positive},
        {"--max-jerk", "J", "... and this", &f.max_jerk, positive},
        {"--max-total-accel", "A", "... and this friction circle", &f.max_total_accel, positive},
        {"--max-climb-rate", "V", "... and this speed upwards", &f.max_climb_rate, positive},
        {"--max-descent-rate", "V", "... and this speed downwards", &f.max_descent_rate, positive},
        {"--start-speed", "V", "With limits, on an open path (default: 0)", &f.start_speed,
         not_negative},
        {"--end-speed", "V", "The same at the end", &f.end_speed, not_negative},
        {"--flying", "", "With limits: do not stop at the ends (default if closed)", &f.flying},
        {"--rest-at-ends", "", "With times or limits: start and end at rest", &f.rest_at_ends},
        {"--playback", "", "Outside one pass (default: loop if closed, else once)", &f.playback,
         any, playback_names},
    };
}

std::vector<Option> orientation_options(InputFlags& f) {
    return {
        {"--frame", "", "The orientation rule (default: level)", &f.frame, any, frame_names},
        {"--max-bank", "DEG", "The most that bank leans (default: 80)", &f.max_bank, not_negative},
        {"--gravity", "G", "For banking (default: 9.80665)", &f.gravity, positive},
        {"--settle-time", "SECONDS", "Upright, multirotor, coaster: smoothing (default: 0.5)",
         &f.settle_time, positive},
        {"--look-at", "X,Y,Z", "Face this point", &f.look_at},
        {"--look-at-path", "NAME", "Face another path of the .epath", &f.look_at_path},
    };
}

std::vector<Option> vehicle_options(InputFlags& f) {
    return {
        {"--vehicle-radius", "R", "Smallest turn radius", &f.vehicle_radius, not_negative},
        {"--vehicle-speed", "V", "Top speed", &f.vehicle_speed, not_negative},
        {"--vehicle-accel", "A", "Acceleration along the path", &f.vehicle_accel, not_negative},
        {"--vehicle-brake", "A", "Braking", &f.vehicle_brake, not_negative},
        {"--vehicle-lateral-accel", "A", "Lateral acceleration", &f.vehicle_lateral_accel,
         not_negative},
        {"--vehicle-climb", "DEG", "Climb or dive angle", &f.vehicle_climb, not_negative},
        {"--vehicle-bank", "DEG", "Bank angle", &f.vehicle_bank, not_negative},
        {"--vehicle-climb-rate", "V", "Speed upwards", &f.vehicle_climb_rate, not_negative},
        {"--vehicle-descent-rate", "V", "Speed downwards", &f.vehicle_descent_rate, not_negative},
        {"--vehicle-total-accel", "A", "Friction circle", &f.vehicle_total_accel, not_negative},
        {"--vehicle-floor", "H", "Least height", &f.vehicle_floor},
        {"--vehicle-ceiling", "H", "Most height", &f.vehicle_ceiling},
    };
}

std::vector<Option> road_options(InputFlags& f) {
    return {
        {"--starts-on", "NAME", "Branch smoothly from another path of the .epath", &f.starts_on},
        {"--ends-on", "NAME", "Join another path of the .epath", &f.ends_on},
        {"--cross-section", "", "What lines a road's mesh (default: flat)", &f.cross_section, any,
         cross_section_names},
        {"--traffic", "N", "How many vehicles the document puts on the path", &f.traffic,
         not_negative},
    };
}

}  // namespace

std::vector<Option> input_options(InputFlags& flags) {
    std::vector<Option> all;
    const auto add = [&](const char* group, std::vector<Option> options) {
        for (Option& option : options) {
            option.group = group;
            all.push_back(std::move(option));
        }
    };
    add("Reading", reading_options(flags));
    add("Shape", shape_options(flags));
    add("Room and obstacles", room_options(flags));
    add("Timing", timing_options(flags));
    add("Orientation", orientation_options(flags));
    add("Road", road_options(flags));
    add("Vehicle limits to check", vehicle_options(flags));
    return all;
}

}  // namespace cli
