#include "io/read/mission.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "io/geo.hpp"
#include "io/numbers.hpp"
#include "io/read/timetable.hpp"

namespace engine_paths::io::detail {
namespace {

using namespace mavlink;

bool among(int value, std::initializer_list<int> values) {
    return std::find(values.begin(), values.end(), value) != values.end();
}

// By command: regions of interest, fences and rally points carry coordinates too.
bool is_destination(int command) {
    return among(command, {waypoint, loiter_forever, loiter_turns, loiter_time, land, takeoff,
                           loiter_to_altitude, arc_waypoint, spline_waypoint, vtol_takeoff,
                           vtol_land, payload_place});
}

bool above_sea(int frame) {
    return among(frame, {global, global_int});
}

bool above_terrain(int frame) {
    return among(frame, {global_terrain, global_terrain_int});
}

bool is_global(int frame) {
    return above_sea(frame) || above_terrain(frame) ||
           among(frame, {global_relative, global_relative_int});
}

// Autopilots read an unset position, or 0, 0, as "where I am".
bool has_position(const MissionItem& item) {
    const double latitude = item.params[4];
    const double longitude = item.params[5];
    return !std::isnan(latitude) && !std::isnan(longitude) && (latitude != 0.0 || longitude != 0.0);
}

// Seconds that the vehicle stays where an item leaves it.
double hold_of(const MissionItem& item) {
    const bool holds = among(item.command, {waypoint, spline_waypoint, loiter_time, delay});
    return holds && item.params[0] > 0.0 ? item.params[0] : 0.0;
}

// What had to be assumed, and at which items. Repeats of an item are reported once.
class Notes {
public:
    void add(const std::string& text, const MissionItem& item) {
        if (seen_.insert({text, item.where}).second) places_[text].push_back(item.where);
    }
    void report(Warnings& warnings) const {
        for (const auto& [text, places] : places_) {
            warnings.push_back(text + " (" + listed(places) + ")");
        }
    }

private:
    std::set<std::pair<std::string, std::string>> seen_;
    std::map<std::string, std::vector<std::string>> places_;
};

class Flight {
public:
    Flight(const GeoOrigin& home, std::optional<double> usual_speed, Notes& notes)
        : home_(home), at_(home), usual_speed_(usual_speed), speed_(usual_speed), notes_(notes) {}

    std::optional<Error> perform(const MissionItem& item) {
        if (item.command == return_to_launch) {
            notes_.add("return to launch is flown level, and ends above home", item);
            at_ = {home_.latitude, home_.longitude, at_.height};
        } else if (is_destination(item.command)) {
            if (auto fault = move(item)) return fault;
            note_manoeuvre(item);
        } else {
            obey(item);
            return std::nullopt;
        }
        visits.push_back({speed_, hold_of(item)});
        points.waypoints.push_back({{at_.longitude, at_.latitude, at_.height}});
        if (item.line > 0) points.lines.push_back(item.line);
        return std::nullopt;
    }

    Points points{.geographic = true};
    /// One for each of the points.
    std::vector<Visit> visits;

private:
    // A command that leads to no new place.
    void obey(const MissionItem& item) {
        if (item.command == change_speed) {
            set_speed(item);
        } else if (hold_of(item) > 0.0 && !visits.empty()) {
            visits.back().hold += hold_of(item);
        } else {
            notes_.add(
                "left out command " + std::to_string(item.command) + ", which is not flown to",
                item);
        }
    }

    void set_speed(const MissionItem& item) {
        const double kind = item.params[0];
        const double speed = item.params[1];
        if (kind == climb_speed || kind == descent_speed) {
            notes_.add("speeds of climb and descent are not applied", item);
        } else if (speed == back_to_usual_speed) {
            speed_ = usual_speed_;
        } else if (speed > 0.0) {
            speed_ = speed;
        }
    }

    std::optional<Error> move(const MissionItem& item) {
        const double first = item.params[4];
        const double second = item.params[5];
        const double altitude = item.params[6];
        if (among(item.frame, {local_north_east_down, local_east_north_up})) {
            if (std::isnan(first + second + altitude)) {
                return format_error(item.where + ": a local position needs all three coordinates");
            }
            at_ = LocalFrame(home_, UpAxis::z)
                      .to_earth(item.frame == local_east_north_up
                                    ? glm::dvec3(first, second, altitude)
                                    : glm::dvec3(second, first, -altitude));
            return std::nullopt;
        }
        if (!is_global(item.frame)) {
            return format_error(item.where + ": frame " + std::to_string(item.frame) +
                                " gives no fixed position; use a global or a local frame");
        }
        if (!has_position(item)) {
            notes_.add("a position that is unset or 0, 0 means where the vehicle is", item);
        } else if (on_earth(first, second)) {
            at_ = {first, second, at_.height};
        } else {
            return format_error(item.where + ": " + off_earth(first, second));
        }
        climb(item, altitude);
        return std::nullopt;
    }

    void climb(const MissionItem& item, double altitude) {
        const bool landing = among(item.command, {land, vtol_land});
        if (std::isnan(altitude) || (altitude == 0.0 && !landing)) {
            if (at_.height != home_.height) {
                notes_.add("an altitude that is unset or 0 keeps the one before", item);
            }
            return;
        }
        if (above_terrain(item.frame)) {
            notes_.add("the terrain is unknown, so heights above it are taken from home", item);
        }
        const bool absolute = above_sea(item.frame) && altitude != 0.0;
        at_.height = absolute ? altitude : home_.height + altitude;
    }

    void note_manoeuvre(const MissionItem& item) {
        if (among(item.command, {loiter_forever, loiter_turns, loiter_time, loiter_to_altitude})) {
            notes_.add("the path passes through a loiter's centre without circling", item);
        }
        if (item.command == arc_waypoint) notes_.add("an arc gives only its end point", item);
    }

    GeoOrigin home_;
    GeoPoint at_;
    std::optional<double> usual_speed_;
    std::optional<double> speed_;
    Notes& notes_;
};

// The items in the order flown, with each jump taken as often as it says.
Result<std::vector<const MissionItem*>> follow_jumps(const std::vector<MissionItem>& items,
                                                     Notes& notes) {
    std::map<double, std::size_t> by_id;
    std::map<double, std::size_t> by_tag;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (!std::isnan(items[i].id)) by_id.emplace(items[i].id, i);
        if (items[i].command == jump_tag && !std::isnan(items[i].params[0])) {
            by_tag.emplace(items[i].params[0], i);
        }
    }
    std::vector<const MissionItem*> order;
    std::vector<double> taken(items.size());
    for (std::size_t i = 0, steps = 0; i < items.size(); ++i) {
        if (++steps > mavlink::max_items) return too_many_items();
        const MissionItem& item = items[i];
        if (!among(item.command, {do_jump, do_jump_tag})) {
            order.push_back(&item);
            continue;
        }
        const auto& targets = item.command == do_jump ? by_id : by_tag;
        const auto target = targets.find(item.params[0]);
        if (target == targets.end() || std::isnan(item.params[0])) {
            return format_error(item.where + ": there is no item " + short_text(item.params[0]) +
                                " to jump to");
        }
        const bool forever = item.params[1] < 0.0;
        if (forever && target->second <= i) {
            notes.add("a jump that repeats for ever is not taken", item);
        } else if (forever || taken[i]++ < item.params[1]) {
            notes.add("jumps are followed, as often as they say", item);
            i = target->second - 1;
        }
    }
    return order;
}

}  // namespace

Error too_many_items() {
    return limit_error(mavlink::max_items, "items in a mission, repeats included",
                       "split it, or lower the repeats of its jumps");
}

Result<Points> fly_mission(const Mission& mission, const ReadOptions& options, Warnings& warnings) {
    const std::vector<MissionItem>& items = mission.items;
    std::optional<GeoOrigin> home = mission.home;
    const bool has_home = home && (home->latitude != 0.0 || home->longitude != 0.0);
    if (!has_home) {
        const auto first = std::find_if(items.begin(), items.end(), [](const MissionItem& item) {
            return is_destination(item.command) && is_global(item.frame) && has_position(item);
        });
        home = first == items.end() ? GeoOrigin{} : GeoOrigin{first->params[4], first->params[5]};
        warnings.emplace_back("the mission has no home position, so its first point stands for it");
    }
    if (!on_earth(home->latitude, home->longitude)) {
        return format_error("the home position: " + off_earth(home->latitude, home->longitude));
    }
    Notes notes;
    const auto order = follow_jumps(items, notes);
    if (!order) return order.error();
    Flight flight(*home, mission.speed, notes);
    for (const MissionItem* item : *order) {
        if (auto fault = flight.perform(*item)) return *fault;
    }
    if (flight.points.waypoints.empty()) return format_error("the mission has no place to fly to");
    notes.report(warnings);
    flight.points.home = home;
    if (!options.ignore_times && is_timed(flight.visits)) {
        if (options.time_missions) {
            set_times(flight.points, flight.visits, warnings);
        } else {
            warnings.emplace_back("the mission's own speeds and holds are not applied");
        }
    }
    return std::move(flight.points);
}

}  // namespace engine_paths::io::detail
