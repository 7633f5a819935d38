#include "support/real_data.hpp"

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <span>
#include <sstream>

namespace testing {
namespace {

bool missed_data = false;

std::string data_folder() {
    const char* const chosen = std::getenv("ENGINE_PATHS_DATA");
    return chosen != nullptr ? chosen : project_file("../shared/data");
}

}  // namespace

std::string project_file(const std::string& relative) {
    return std::string(PROJECT_DIR) + "/" + relative;
}

std::vector<std::byte> project_bytes(const std::string& relative) {
    std::ifstream file(project_file(relative), std::ios::binary);
    const std::vector<char> text{std::istreambuf_iterator<char>(file), {}};
    const std::span bytes = std::as_bytes(std::span(text));
    return {bytes.begin(), bytes.end()};
}

bool has_real_data() {
    return std::filesystem::is_directory(data_folder());
}

bool data_was_missed() {
    return missed_data;
}

std::optional<std::string> real_data_file(const std::string& relative) {
    std::string path = data_folder() + "/" + relative;
    if (std::ifstream(path)) return path;
    missed_data = true;
    std::printf("skipped: no data file %s\n", relative.c_str());
    return std::nullopt;
}

std::optional<Waypoints> real_circuit(const std::string& name) {
    const auto path = real_data_file("circuits/" + name + ".csv");
    if (!path) return std::nullopt;
    Waypoints waypoints;
    std::ifstream file(*path);
    for (std::string line; std::getline(file, line);) {
        std::istringstream row(line);
        glm::dvec3 position(0.0);
        char comma = 0;
        if (row >> position.x >> comma >> position.y) waypoints.push_back({.position = position});
    }
    return waypoints;
}

}  // namespace testing
