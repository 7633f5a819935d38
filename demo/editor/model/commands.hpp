// The edits that take more than setting one field. Each is one undo step on the active path.
#pragma once

#include "model/session.hpp"
#include "model/view.hpp"

namespace editor {

/// A waypoint and the neighbours that stand on it: a wait, or a loop's first and closing ones.
std::vector<std::size_t> waypoints_at(const DocumentPath& path, std::size_t index);
/// Whether the path passes inside this waypoint, on a fillet.
bool is_rounded(const DocumentPath& path, std::size_t index);
bool takes_direction(const DocumentPath& path, std::size_t index);
/// Rounds each coordinate along which `axes` has a non-zero to a multiple of `step`.
glm::dvec3 snapped(const glm::dvec3& position, const glm::dvec3& axes, double step);

/// Whether new waypoints go before the first: it alone is selected, and is not on a trunk.
bool extends_start(const Session& session);
/// Extends an open path. On a loop, joins the nearest leg.
void add_waypoint(Session& session, const glm::dvec3& position);
/// Adds a waypoint on the path, this far along.
void insert_waypoint(Session& session, double distance);
/// Moves the selection so that `leader`, which is one of it, lands on `position`.
void move_selection(Session& session, std::size_t leader, const glm::dvec3& position);
void delete_selection(Session& session);
void edit_selection(Session& session, const std::string& label,
                    const std::function<void(ep::Waypoint&)>& change);
void toggle_corners(Session& session);
/// A path's first roll also keys the others at 0, since one key alone would roll all of it.
void set_roll(Session& session, std::optional<double> roll);
void select_all(Session& session);
/// Adds these to the selection, or takes them out if the first is already in it.
void toggle_selected(Session& session, const std::vector<std::size_t>& waypoints);

/// Whether the waypoints' times drive the motion.
bool follows_times(const DocumentPath& path);
/// When a waypoint is reached. Nothing if it has no time and the path no solution.
std::optional<double> arrival_time(const Session& session, std::size_t waypoint);
/// Keeps the time between its neighbours', with a notice if it was not. A path that did not follow
/// times starts to.
void set_arrival_time(Session& session, std::size_t waypoint, double time);
/// Plays the same motion faster or slower, holds included. Limits set a fastest motion's duration,
/// so that one starts to follow times.
void set_duration(Session& session, double duration);
/// Part of an edit: gives the waypoints the times at which the present motion passes them, and
/// makes the path follow them. `preview` is of the path as it stands, or null.
void follow_present_times(DocumentPath& path, const Preview* preview);

/// These three supply the times that the new setting needs, from the present motion.
void set_curve_kind(Session& session, ep::io::CurveKind kind);
void set_closed(Session& session, bool closed);
enum class Timing { constant_speed, arrival_times, fastest };
/// Keeps holds and eases. The fastest pace takes the vehicle's limits, if it has any.
void set_timing(Session& session, Timing timing);
/// How long the motion stands at a waypoint: its hold, and any wait that repeats it.
double hold_at(const DocumentPath& path, std::size_t index);
/// For the selection. Later arrival times move, so that the rest of the motion keeps its pace.
void set_hold(Session& session, double hold);
void toggle_eases(Session& session);

/// The limits that are checked, or where the fastest pace has lower ones, those.
ep::VehicleLimits vehicle_limits(const DocumentPath& path);
/// Gives them to the check, and to the pace if that is the fastest.
void set_vehicle_limits(Session& session, const ep::VehicleLimits& limits);

void set_rider(Session& session, Rider rider);
/// Gives the road this mean width, keeping the proportions of any that varies.
void set_road_width(Session& session, double width);
void set_cross_section(Session& session, ep::io::CrossSection section);
/// Adds a waypoint on another path. On a road, an empty path becomes its branch, and any other ends
/// by joining it.
void add_waypoint_on(Session& session, std::size_t other, const glm::dvec3& position);
/// The ends stay where they are, and keep their directions.
void detach(Session& session);

/// Part of an edit: the channel's index. If it is new, each waypoint gets this key.
std::size_t give_channel(DocumentPath& path, const std::string& name, double value);
/// Does nothing if the name is empty or taken.
void add_channel(Session& session, const std::string& name, double value);
void remove_channel(Session& session, std::size_t channel);
void set_channel(ep::Waypoint& waypoint, std::size_t channel, std::optional<double> key);
std::optional<double> channel_key(const ep::Waypoint& waypoint, std::size_t channel);

/// These two make the new path the active one.
void add_path(Session& session);
void duplicate_path(Session& session);
/// Paths that looked at it look ahead instead, and its branches are freed. The last path is
/// emptied.
void remove_path(Session& session);
/// Paths that look at it still do. Does nothing if the name is empty or taken.
void rename_path(Session& session, const std::string& name);

}  // namespace editor
