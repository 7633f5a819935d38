#include "io/write/escape.hpp"

#include <algorithm>
#include <utility>

#include "io/text.hpp"

namespace engine_paths::io::detail {
namespace {

std::string replaced(std::string_view text,
                     std::initializer_list<std::pair<char, const char*>> escapes) {
    std::string result;
    for (const char c : printable(text)) {
        const auto escape = std::find_if(escapes.begin(), escapes.end(),
                                         [c](const auto& entry) { return entry.first == c; });
        escape == escapes.end() ? result += c : result += escape->second;
    }
    return result;
}

std::string with_backslashes(std::string_view text) {
    return replaced(text, {{'"', "\\\""}, {'\\', "\\\\"}});
}

}  // namespace

std::string json_string(std::string_view text) {
    constexpr std::string_view hex = "0123456789abcdef";
    std::string result = "\"";
    while (true) {
        const auto control = std::find_if(text.begin(), text.end(),
                                          [](unsigned char c) { return c < 0x20 || c == 0x7F; });
        result += with_backslashes({text.begin(), control});
        if (control == text.end()) return result + '"';
        result += {'\\', 'u', '0', '0', hex[*control / 16], hex[*control % 16]};
        text = {control + 1, text.end()};
    }
}

std::string xml_text(std::string_view text) {
    return replaced(text, {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}});
}

std::string godot_string(std::string_view text) {
    return '"' + with_backslashes(text) + '"';
}

std::string csv_cell(std::string_view text) {
    std::string cell = replaced(text, {{'"', "\"\""}});
    if (trim(cell).find_first_of("=+-@") == 0) cell.insert(cell.begin(), '\'');
    return cell.find_first_of(",;\"") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace engine_paths::io::detail
