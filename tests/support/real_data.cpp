#include "support/real_data.hpp"

#include <cstdio>
#include <fstream>
#include <sstream>

namespace testing {

std::string project_file(const std::string& relative) {
    return std::string(PROJECT_DIR) + "/" + relative;
}

std::optional<std::string> real_data_file(const std::string& relative) {
    std::string path = project_file("../shared/data/" + relative);
    if (std::ifstream(path)) return path;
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
