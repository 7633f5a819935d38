#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <sstream>

#include "world/sources.hpp"

namespace engine_paths::world::detail {
namespace {

struct PlyProperty {
    /// In bytes: of a value, and of a list's length, which is 0 if it is no list.
    std::size_t size = 0;
    std::size_t length_size = 0;
    bool holds_corners = false;
};

struct PlyElement {
    std::string name;
    std::uint64_t count = 0;
    std::vector<PlyProperty> properties;
};

std::size_t ply_type_size(const std::string& type) {
    constexpr std::array<std::pair<const char*, std::size_t>, 4> types{
        {{" char uchar int8 uint8 ", 1},
         {" short ushort int16 uint16 ", 2},
         {" int uint int32 uint32 float float32 ", 4},
         {" double float64 ", 8}}};
    for (const auto& [names, size] : types) {
        if (std::string_view(names).find(' ' + type + ' ') != std::string_view::npos) return size;
    }
    throw Fault("its header has a property of an unknown type");
}

class PlyChecker {
public:
    explicit PlyChecker(std::string_view bytes) : rest_(bytes) {}

    void run() {
        read_header();
        std::uint64_t vertices = 0;
        for (const PlyElement& element : elements_) {
            if (element.name == "vertex") vertices = element.count;
        }
        for (const PlyElement& element : elements_) {
            if (element.count > rest_.size() || (element.count > 0 && element.properties.empty())) {
                throw Fault("its header promises more than the file holds");
            }
            for (std::uint64_t i = 0; i < element.count; ++i) check_item(element, vertices);
        }
    }

private:
    std::string_view next_line() {
        if (rest_.empty()) throw Fault("it ends too soon");
        const std::string_view line = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
        return line;
    }

    void read_header() {
        if (!next_line().starts_with("ply")) throw Fault("it does not start with \"ply\"");
        for (std::string keyword; keyword != "end_header";) {
            std::istringstream words{std::string(next_line())};
            std::string word;
            keyword.clear();
            words >> keyword >> word;
            if (keyword == "format") {
                format_ = word;
            } else if (keyword == "element") {
                elements_.push_back({word});
                if (!(words >> elements_.back().count)) throw Fault("an element has no count");
            } else if (keyword == "property" && !elements_.empty()) {
                PlyProperty property;
                if (word == "list" && words >> word) {
                    property.length_size = ply_type_size(word);
                    words >> word;
                }
                property.size = ply_type_size(word);
                if (!(words >> word)) throw Fault("a property has no name");
                property.holds_corners = word.starts_with("vertex_ind");
                elements_.back().properties.push_back(property);
            }
        }
        if (format_ != "ascii" && format_ != "binary_little_endian" &&
            format_ != "binary_big_endian") {
            throw Fault("its header names no known format");
        }
    }

    /// The next value as a whole number. Anything else reads as the largest.
    std::uint64_t next_value(std::size_t size) {
        std::uint64_t value = 0;
        if (format_ == "ascii") {
            line_.remove_prefix(std::min(line_.find_first_not_of(" \t\r"), line_.size()));
            const std::string_view word = line_.substr(0, line_.find_first_of(" \t\r"));
            if (word.empty()) throw Fault("a line has too few values");
            line_.remove_prefix(word.size());
            const auto read = std::from_chars(word.data(), word.data() + word.size(), value);
            return read.ec == std::errc() && read.ptr == word.data() + word.size() ? value
                                                                                   : UINT64_MAX;
        }
        if (size > rest_.size()) throw Fault("it ends too soon");
        const bool big_end_first = format_ == "binary_big_endian";
        for (std::size_t i = 0; i < size; ++i) {
            value =
                value << 8U | static_cast<unsigned char>(rest_[big_end_first ? i : size - 1 - i]);
        }
        rest_.remove_prefix(size);
        return value;
    }

    void check_item(const PlyElement& element, std::uint64_t vertices) {
        if (format_ == "ascii") line_ = next_line();
        const bool is_face = element.name == "face";
        for (const PlyProperty& property : element.properties) {
            const std::uint64_t length =
                property.length_size > 0 ? next_value(property.length_size) : 1;
            if (is_face && property.holds_corners && length == 0)
                throw Fault("a face has no corners");
            for (std::uint64_t i = 0; i < length; ++i) {
                if (next_value(property.size) >= vertices && is_face && property.holds_corners) {
                    throw Fault("a face names a vertex that is not there");
                }
            }
        }
    }

    std::string_view rest_;
    std::string_view line_;
    std::string format_;
    std::vector<PlyElement> elements_;
};

}  // namespace

void check_ply(std::string_view bytes) {
    PlyChecker(bytes).run();
}

}  // namespace engine_paths::world::detail
