// XML within limits, and the readers of the formats that are made of it.
#pragma once

#include <cstddef>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/points.hpp"

namespace engine_paths::io::detail {

/// Whatever its namespace prefix and letter case. `name` is in lower case.
bool has_name(const char* full_name, std::string_view name);
std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name);
/// Trimmed, and joined again where comments or CDATA sections split it.
std::string node_text(pugi::xml_node node);
/// Of the first child of that name; empty if there is none.
std::string child_text(pugi::xml_node parent, std::string_view name);

/// Finds nodes' lines, quickly if they are asked for in order.
class XmlLines {
public:
    explicit XmlLines(std::string_view text) : text_(text) {}
    std::size_t of(pugi::xml_node node);

private:
    std::string_view text_;
    std::size_t counted_to_ = 0;
    std::size_t line_ = 1;
};

Result<Points> read_gpx(pugi::xml_node root, XmlLines lines, const ReadOptions& options,
                        Warnings& warnings);
Result<Points> read_kml(pugi::xml_node root, XmlLines lines, const ReadOptions& options,
                        Warnings& warnings);

}  // namespace engine_paths::io::detail
