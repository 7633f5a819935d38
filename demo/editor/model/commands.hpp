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

/// Extends an open path, from its start if that alone is selected. On a loop, joins the nearest
/// leg.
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
/// Keeps the time between its neighbours'. A path that did not follow times starts to.
void set_arrival_time(Session& session, std::size_t waypoint, double time);

/// These three supply the times that the new setting needs, from the present motion.
void set_curve_kind(Session& session, ep::io::CurveKind kind);
void set_closed(Session& session, bool closed);
enum class Timing { constant_speed, arrival_times, fastest };
void set_timing(Session& session, Timing timing);

void set_rider(Session& session, Rider rider);
/// Does nothing if the name is empty or taken.
void add_channel(Session& session, const std::string& name, double value);
void remove_channel(Session& session, std::size_t channel);
void set_channel(ep::Waypoint& waypoint, std::size_t channel, std::optional<double> key);
std::optional<double> channel_key(const ep::Waypoint& waypoint, std::size_t channel);

/// These two make the new path the active one.
void add_path(Session& session);
void duplicate_path(Session& session);
/// Paths that looked at it look ahead instead. The last path is emptied.
void remove_path(Session& session);
/// Paths that look at it still do. Does nothing if the name is empty or taken.
void rename_path(Session& session, const std::string& name);

}  // namespace editor
