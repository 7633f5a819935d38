// What a mission's preview had to assume, and at which items.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "io/text.hpp"

namespace engine_paths::io::detail {

/// Items are given by their index. One that a jump repeats is reported once.
class MissionNotes {
public:
    /// `lines` has the file's line for each item, or is empty.
    explicit MissionNotes(const std::vector<std::size_t>& lines) : lines_(lines) {}

    /// "line 7" or "item 3".
    std::string where(std::size_t item) const {
        return lines_.empty() ? "item " + std::to_string(item + 1)
                              : "line " + std::to_string(lines_[item]);
    }
    Error error(std::size_t item, const std::string& text) const {
        return format_error(where(item) + ": " + text);
    }
    void add(const std::string& text, std::size_t item) { items_[text].insert(item); }

    void report(Warnings& warnings) const {
        for (const auto& [text, items] : items_) {
            std::vector<std::string> places;
            places.reserve(items.size());
            for (const std::size_t item : items) places.push_back(where(item));
            warnings.push_back(text + " (" + listed(places) + ")");
        }
    }

private:
    const std::vector<std::size_t>& lines_;
    std::map<std::string, std::set<std::size_t>> items_;
};

}  // namespace engine_paths::io::detail
