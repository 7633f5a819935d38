#include "model/wording.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string_view>

namespace editor {
namespace {

struct Term {
    std::string_view theirs;
    std::string_view ours;
};

/// Longer phrases come before the flags in them.
constexpr std::array editor_terms{
    Term{"--curve taut or --curve rounded", "it the Taut or Rounded kind of curve"},
    Term{", or --tolerance to write a new mission along the path", ""},
    Term{"--home-height H", "Home's height"},
    Term{"--home-height", "Home's height"},
    Term{"--body-axes optical", "optical axes"},
    Term{"give --body-axes gl", "choose -Z forward as Body axes in the Open dialog"},
    Term{"--body-axes", "Body axes in the Open dialog"},
    Term{"--up", "the Up axis"},
    Term{"give --width", "make one a Car"},
    Term{"give --ignore-times", "tick Ignore times in the Open dialog"},
    Term{"--origin LAT,LON,HEIGHT", "an Origin under Place on Earth"},
    Term{"--decimal comma or --decimal point", "the Decimal mark in the Open dialog"},
    Term{"as in --columns x,y,z,t", "in Columns, in the Open dialog: x,y,z,t"},
    Term{", as in --columns x,y,z", ": x,y,z"},
    Term{"--columns", "Columns in the Open dialog"},
    Term{"--decimal", "the Decimal mark in the Open dialog"},
    Term{"--encoding", "the Encoding in the Open dialog"},
    Term{"--segment", "Segment in the Open dialog"},
    Term{"--origin", "an Origin under Place on Earth"},
    Term{"max_lateral_accel", "Cornering"},
    Term{"max_speed", "Top speed"},
    Term{"max_accel", "Acceleration"},
    Term{"max_brake", "Braking"},
    Term{"max_jerk", "Jerk"},
    Term{"max_curvature", "Least radius"},
    Term{"turn_radius", "Turn radius"},
};

std::size_t find_flag(const std::string& text) {
    for (std::size_t at = text.find(" --"); at != std::string::npos;
         at = text.find(" --", at + 1)) {
        if (std::islower(static_cast<unsigned char>(text[at + 3])) != 0) return at;
    }
    return std::string::npos;
}

}  // namespace

std::string for_editor(const std::string& message) {
    std::string text = message;
    for (const auto& [theirs, ours] : editor_terms) {
        for (std::size_t at = text.find(theirs); at != std::string::npos;
             at = text.find(theirs, at + ours.size()))
            text.replace(at, theirs.size(), ours);
    }
    // Advice follows the fault, after a semicolon.
    for (std::size_t flag = find_flag(text); flag != std::string::npos; flag = find_flag(text)) {
        const std::size_t clause = text.rfind(';', flag);
        if (clause == std::string::npos) {
            text.erase(flag + 1, 2);
        } else {
            text.erase(clause, std::min(text.find_first_of(";\n", flag), text.size()) - clause);
        }
    }
    return text;
}

}  // namespace editor
