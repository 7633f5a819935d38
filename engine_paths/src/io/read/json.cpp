#include "io/read/json.hpp"

#include <nlohmann/json.hpp>

#include "io/numbers.hpp"

namespace engine_paths::io::detail {
namespace {

constexpr std::size_t max_json_depth = 64;
constexpr std::size_t max_json_values = 10'000'000;

// The offset of the last character of the string or comment that starts at `at`.
std::size_t skip_text(std::string_view text, std::size_t at) {
    if (text[at] == '"') {
        for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
        return at;
    }
    if (text.substr(at, 2) == "//") return std::min(text.find('\n', at), text.size());
    if (text.substr(at, 2) == "/*") return std::min(text.find("*/", at + 2), text.size()) + 1;
    return at;
}

// Mends the two faults whose meaning is plain: a comma before a closing bracket, and the NaN
// that Python writes for a mission's unset parameter.
std::string mended(std::string_view text) {
    std::string result;
    std::size_t last = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        const std::size_t start = at;
        const bool not_a_number = c == 'N' && text.substr(at, 3) == "NaN";
        at = not_a_number ? at + 2 : skip_text(text, at);
        if ((c == ']' || c == '}') && result[last] == ',') result[last] = ' ';
        if (static_cast<unsigned char>(c) > ' ' && c != '/') last = result.size();
        result += not_a_number ? "null" : text.substr(start, at + 1 - start);
    }
    return result;
}

Result<Json> parse(std::string_view text, Warnings& warnings) {
    // Some ground stations' plans have comments.
    constexpr bool ignore_comments = true;
    if (auto fault = check_json_limits(text)) return *fault;
    Json strict = Json::parse(text, nullptr, /*allow_exceptions=*/false, ignore_comments);
    if (!strict.is_discarded()) return strict;
    try {
        const std::string second_try = mended(text);
        warnings.emplace_back(
            "this is not strict JSON: read NaN as null, and ignored final commas");
        return Json::parse(std::string_view(second_try), nullptr, true, ignore_comments);
    } catch (const Json::exception& failure) {
        const std::string_view reason = failure.what();
        return format_error("the JSON is damaged or cut short: " +
                            printable(reason.substr(reason.find("] ") + 2, 200)));
    }
}

}  // namespace

std::optional<Error> check_json_limits(std::string_view text) {
    std::size_t depth = 0;
    std::size_t values = 0;
    std::size_t number_lists = 0;
    char previous = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (static_cast<unsigned char>(c) <= ' ') continue;
        if (c == '"' || c == '/') at = skip_text(text, at);
        const bool opens = c == '[' || c == '{';
        if (opens && ++depth > max_json_depth) {
            return limit_error(max_json_depth, "levels of nesting in JSON", "flatten it");
        }
        if ((c == ']' || c == '}') && depth > 0) --depth;
        if ((opens || c == ',') && ++values > max_json_values) {
            return limit_error(max_json_values, "JSON values", "split the file or thin it out");
        }
        const bool starts_number = c == '-' || (c >= '0' && c <= '9');
        if (previous == '[' && starts_number && ++number_lists > max_waypoints) {
            return limit_error(max_waypoints, "points or other lists of numbers in JSON",
                               "split the file or thin it out");
        }
        previous = c;
    }
    return std::nullopt;
}

const Json& member(const Json& object, const char* key) {
    static const Json none;
    const auto found = object.find(key);
    return found == object.end() ? none : *found;
}

std::string text_of(const Json& value) {
    return value.is_string() ? value.get<std::string>() : std::string();
}

std::optional<double> number_of(const Json& value) {
    return value.is_number() ? value.get<double>() : parse_number(text_of(value));
}

Result<Loaded> read_json(std::string_view text, const ReadOptions& options, Warnings warnings) {
    auto root = parse(text, warnings);
    if (!root) return root.error();
    if (root->contains("epath")) {
        auto document = read_epath(*root, warnings);
        if (!document) return document.error();
        return Loaded{std::move(*document), std::move(warnings), {}, /*imported=*/false};
    }
    if (root->contains("fileType") || root->contains("mission")) {
        return read_plan(std::move(*root), options, std::move(warnings));
    }
    if (!root->contains("type")) {
        return unknown_kind(
            "this JSON is not an .epath document, GeoJSON or a .plan: it has no top-level "
            "\"epath\", \"type\" or \"fileType\"");
    }
    auto points = read_geojson(*root, options, warnings);
    if (!points) return points.error();
    return to_document(std::move(*points), options, std::move(warnings));
}

}  // namespace engine_paths::io::detail
