#include "cli/report.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <map>
#include <nlohmann/json.hpp>

#include "cli/terminal.hpp"

namespace cli {
namespace {

using namespace engine_paths;

const char* name_of(Limit limit) {
    constexpr std::array names{"turn_radius",   "speed",       "accel", "brake",
                               "lateral_accel", "climb",       "bank",  "climb_rate",
                               "descent_rate",  "total_accel", "floor", "ceiling",
                               "speed_limit",   "clearance"};
    return names.at(static_cast<std::size_t>(limit));
}

// In the units of the flag that set the limit.
double worst_of(const Violation& violation) {
    const bool angle = violation.limit == Limit::climb || violation.limit == Limit::bank;
    return angle ? glm::degrees(violation.worst) : violation.worst;
}

const std::string& curve_name(const io::DocumentPath& path) {
    return curve_names[static_cast<std::size_t>(path.curve.kind)];
}

std::optional<double> constant_speed(const io::DocumentPath& path, const Fit& fit) {
    const auto* law = std::get_if<ConstantSpeed>(&path.timing);
    return fit.speed || law == nullptr ? fit.speed : law->speed;
}

}  // namespace

std::vector<std::string> violation_warnings(const std::vector<Violation>& violations) {
    std::map<Limit, std::vector<Violation>> by_limit;
    for (const Violation& violation : violations) by_limit[violation.limit].push_back(violation);
    std::vector<std::string> lines;
    for (const auto& [limit, stretches] : by_limit) {
        const Violation& first = stretches.front();
        lines.push_back(fmt::format(
            "the {} limit is broken on {} stretch{}, first from distance {:g} to {:g}, where it "
            "reaches {:g}",
            name_of(limit), stretches.size(), stretches.size() == 1 ? "" : "es",
            first.start_distance, first.end_distance, worst_of(first)));
    }
    return lines;
}

void print_summary(const Outcome& outcome, std::ostream& out) {
    const io::Document& document = outcome.input.document;
    const io::DocumentPath& source = document.paths[outcome.input.index];
    const auto& [fit, motion] = outcome.built;
    const auto print = [&](const char* label, const auto& value) {
        out << for_terminal(fmt::format("{:<15}{}", label, value)) << '\n';
    };
    print("curve", curve_name(source) + (fit.path.closed() ? ", closed" : ", open"));
    print("waypoints", source.waypoints.size());
    print("added knots", fit.added_knots);
    print("length", fit.path.length());
    print("duration", motion.duration());
    if (const auto speed = constant_speed(source, fit)) print("speed", *speed);
    print("energy", fit.path.energy());
    print("max curvature", fit.path.max_curvature());
    if (outcome.clearance) print("clearance", *outcome.clearance);
    for (const std::string& channel : source.channels) print("channel", channel);
    if (const auto& origin = document.origin) {
        print("origin",
              fmt::format("{},{},{}", origin->latitude, origin->longitude, origin->height));
    }
}

void print_json(const Outcome& outcome, std::ostream& out) {
    using Json = nlohmann::ordered_json;
    const io::Document& document = outcome.input.document;
    const io::DocumentPath& source = document.paths[outcome.input.index];
    const auto& [fit, motion] = outcome.built;
    Json report;
    report["curve"] = curve_name(source);
    report["closed"] = fit.path.closed();
    report["length"] = fit.path.length();
    report["start_time"] = motion.start_time();
    report["duration"] = motion.duration();
    if (const auto speed = constant_speed(source, fit)) report["speed"] = *speed;
    report["energy"] = fit.path.energy();
    report["max_curvature"] = fit.path.max_curvature();
    if (outcome.clearance) report["clearance"] = *outcome.clearance;
    report["added_knots"] = fit.added_knots;
    report["channels"] = source.channels;
    if (const auto& origin = document.origin) {
        report["origin"] = {{"latitude", origin->latitude},
                            {"longitude", origin->longitude},
                            {"height", origin->height}};
    }
    report["warnings"] = outcome.input.warnings;
    Json& violations = report["violations"] = Json::array();
    for (const Violation& violation : outcome.violations) {
        violations.push_back({{"limit", name_of(violation.limit)},
                              {"start_distance", violation.start_distance},
                              {"end_distance", violation.end_distance},
                              {"start_time", violation.start_time},
                              {"end_time", violation.end_time},
                              {"worst", worst_of(violation)},
                              {"worst_distance", violation.worst_distance}});
    }
    report["stations"] = std::vector(fit.path.stations().begin(), fit.path.stations().end());
    out << report.dump(-1, ' ', false, Json::error_handler_t::replace) << '\n';
}

}  // namespace cli
