#include "io/read/xml.hpp"

#include <algorithm>

#include "io/read/formats.hpp"

namespace engine_paths::io::detail {
namespace {

// Bounds the memory that parsing takes. A point with a height and a time has eight.
constexpr std::size_t max_markup = 17'000'000;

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

}  // namespace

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

std::string node_text(pugi::xml_node node) {
    std::string text;
    for (const pugi::xml_node part : node) text += part.value();
    return std::string(trim(text));
}

std::string child_text(pugi::xml_node parent, std::string_view name) {
    return node_text(
        parent.find_child([&](pugi::xml_node child) { return has_name(child.name(), name); }));
}

std::size_t XmlLines::of(pugi::xml_node node) {
    const auto offset = static_cast<std::size_t>(node.offset_debug());
    if (offset < counted_to_) {
        line_ -= line_at(text_.substr(offset), counted_to_ - offset) - 1;
    } else {
        line_ += line_at(text_.substr(counted_to_), offset - counted_to_) - 1;
    }
    counted_to_ = offset;
    return line_;
}

Result<Points> read_xml(std::string_view text, const ReadOptions& options, Warnings& warnings) {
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
    const bool gpx = has_name(root.name(), "gpx");
    if (!gpx && !has_name(root.name(), "kml")) {
        return unknown_kind("the XML's root is " + in_quotes(root.name()));
    }
    if (children(xml, gpx ? "gpx" : "kml").size() > 1) {
        return format_error(std::string("several ") + (gpx ? "GPX" : "KML") +
                            " files are joined end to end here; give one at a time");
    }
    return (gpx ? read_gpx : read_kml)(root, XmlLines(text), options, warnings);
}

}  // namespace engine_paths::io::detail
