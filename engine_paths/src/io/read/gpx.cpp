// GPX 1.0 and 1.1: track segments and routes, or failing those the loose waypoints.
#include <algorithm>
#include <limits>
#include <pugixml.hpp>

#include "io/geo.hpp"
#include "io/numbers.hpp"
#include "io/read/formats.hpp"

namespace engine_paths::io::detail {
namespace {

// Bounds the memory that parsing takes. A point with a height and a time has eight.
constexpr std::size_t max_markup = 17'000'000;

// Whatever its namespace prefix and letter case.
bool has_name(const char* full_name, std::string_view name) {
    const std::string_view text = full_name;
    return lower_case(text.substr(text.find(':') + 1)) == name;
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node child : parent) {
        if (has_name(child.name(), name)) found.push_back(child);
    }
    return found;
}

std::string child_text(pugi::xml_node parent, std::string_view name) {
    std::string text;
    // Comments and CDATA sections split text into several nodes.
    for (const pugi::xml_node child : children(parent, name)) {
        for (const pugi::xml_node part : child) text += part.value();
        break;
    }
    return std::string(trim(text));
}

std::optional<Error> check_size(std::string_view text) {
    const auto markup =
        std::count_if(text.begin(), text.end(), [](char c) { return c == '<' || c == '='; });
    std::size_t points = 0;
    for (std::size_t at = 0; (at = text.find("lat=", at)) != std::string_view::npos; ++at) {
        // The bounds element has two of its own, which end in "nlat=" and "xlat=".
        if (at > 0 && text[at - 1] <= ' ' && ++points > max_waypoints) return too_many_points();
    }
    if (static_cast<std::size_t>(markup) <= max_markup) return std::nullopt;
    return limit_error(max_markup, "XML tags and attributes", "split the file or thin it out");
}

class GpxReader {
public:
    explicit GpxReader(std::string_view text) : text_(text) {}

    std::optional<Error> add_segment(pugi::xml_node parent, std::string_view tag,
                                     const std::string& name) {
        Points points{.name = name, .geographic = true, .recorded = true};
        std::optional<Instant> start;
        for (const pugi::xml_node node : children(parent, tag)) {
            if (++point_count_ > max_waypoints) return too_many_points();
            auto waypoint = read_place(node);
            if (!waypoint) return waypoint.error();
            const std::string time = child_text(node, "time");
            if (const auto instant = parse_date_time(time)) {
                if (!start) start = instant;
                waypoint->time = instant->since(*start);
            } else if (!time.empty() && bad_time.empty()) {
                bad_time = "line " + std::to_string(line_of(node)) + ": " + in_quotes(time);
            }
            points.waypoints.push_back(*waypoint);
            points.lines.push_back(line_of(node));
        }
        if (start) points.epoch = start->whole + start->fraction;
        if (!points.waypoints.empty()) segments.push_back(std::move(points));
        return segments.size() > max_segments ? std::optional(too_many_segments()) : std::nullopt;
    }

    std::vector<Points> segments;
    /// The first time that could not be read.
    std::string bad_time;

private:
    // Nodes come in order, so counting goes on from the last one.
    std::size_t line_of(pugi::xml_node node) {
        const auto offset = static_cast<std::size_t>(node.offset_debug());
        if (offset < counted_to_) {
            counted_to_ = 0;
            line_ = 1;
        }
        line_ += line_at(text_.substr(counted_to_), offset - counted_to_) - 1;
        counted_to_ = offset;
        return line_;
    }

    Result<Waypoint> read_place(pugi::xml_node node) {
        std::optional<double> latitude;
        std::optional<double> longitude;
        for (const pugi::xml_attribute attribute : node.attributes()) {
            if (has_name(attribute.name(), "lat")) latitude = parse_number(attribute.value());
            if (has_name(attribute.name(), "lon")) longitude = parse_number(attribute.value());
        }
        if (!latitude || !longitude) {
            return line_error(line_of(node), "a point needs lat and lon, as decimal numbers");
        }
        if (!on_earth(*latitude, *longitude)) {
            return line_error(line_of(node), off_earth(*latitude, *longitude));
        }
        const std::string elevation = child_text(node, "ele");
        const auto height = parse_number(elevation);
        if (!height && !elevation.empty() && lower_case(elevation) != "nan") {
            return line_error(line_of(node),
                              "ele is " + in_quotes(elevation) + "; it must be a number of metres");
        }
        return Waypoint{
            {*longitude, *latitude, height.value_or(std::numeric_limits<double>::quiet_NaN())}};
    }

    std::string_view text_;
    std::size_t point_count_ = 0;
    std::size_t counted_to_ = 0;
    std::size_t line_ = 1;
};

std::optional<Error> add_lines(pugi::xml_node root, GpxReader& reader) {
    for (const pugi::xml_node child : root) {
        const std::string name = child_text(child, "name");
        if (has_name(child.name(), "rte")) {
            if (auto fault = reader.add_segment(child, "rtept", name)) return fault;
        }
        if (!has_name(child.name(), "trk")) continue;
        for (const pugi::xml_node segment : children(child, "trkseg")) {
            if (auto fault = reader.add_segment(segment, "trkpt", name)) return fault;
        }
    }
    return std::nullopt;
}

}  // namespace

Result<Points> read_gpx(std::string_view text, const ReadOptions& options, Warnings& warnings) {
    if (auto fault = check_size(text)) return *fault;
    pugi::xml_document xml;
    const pugi::xml_parse_result parsed =
        xml.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!parsed) {
        return line_error(line_at(text, static_cast<std::size_t>(parsed.offset)),
                          "the XML is damaged or cut short: " + lower_case(parsed.description()));
    }
    const pugi::xml_node root = xml.document_element();
    if (!has_name(root.name(), "gpx")) {
        return format_error("the XML's root is " + in_quotes(root.name()) +
                            ", and only GPX is read; convert it, with gpsbabel for example");
    }
    if (children(xml, "gpx").size() > 1) {
        return format_error("several GPX files are joined end to end here; give one at a time");
    }
    GpxReader reader(text);
    if (auto fault = add_lines(root, reader)) return *fault;
    const std::size_t loose = children(root, "wpt").size();
    if (reader.segments.empty()) {
        if (loose == 0) return format_error("the GPX file has no track, route or waypoints");
        if (auto fault = reader.add_segment(root, "wpt", "")) return *fault;
        warnings.emplace_back("there is no track or route, so the waypoints are joined in order");
    } else if (loose > 0) {
        warnings.push_back("left out " + counted(loose, "waypoint") +
                           " outside any track or route");
    }
    if (!reader.bad_time.empty() && !options.ignore_times) {
        warnings.push_back(reader.bad_time + " is not an ISO 8601 time; such times are left out");
    }
    return choose_segment(std::move(reader.segments), options, warnings);
}

}  // namespace engine_paths::io::detail
