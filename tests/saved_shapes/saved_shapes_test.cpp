// A document holds only waypoints, so a fitter that changes must still give it the same shape.
// Each line of a .shapes file is a path's name, its length, and evenly spaced positions.
#include <fstream>
#include <sstream>

#include "engine_paths/io/read.hpp"
#include "support/checks.hpp"
#include "support/real_data.hpp"

using namespace engine_paths;
using namespace testing;

TEST_CASE("hard documents of the first release open with the shapes that it gave them") {
    const std::string stem = project_file("tests/saved_shapes/version1");
    const io::Document document = require(io::read_file(stem + ".epath")).document;
    std::ifstream shapes(stem + ".shapes");
    std::size_t index = 0;
    for (std::string line; std::getline(shapes, line); ++index) {
        std::istringstream numbers(line);
        std::string name;
        double length = 0.0;
        numbers >> name >> length;
        std::vector<glm::dvec3> positions;
        for (glm::dvec3 p; numbers >> p.x >> p.y >> p.z;) positions.push_back(p);
        INFO(name);
        REQUIRE_EQ(document.paths.at(index).name, name);
        REQUIRE_GT(positions.size(), 20);
        const Path path = require(io::build_path(document, index)).fit.path;
        CHECK_RELATIVE(path.length(), length, 5e-4);
        const double step = path.length() / static_cast<double>(positions.size() - 1);
        for (std::size_t i = 0; i < positions.size(); ++i) {
            CHECK_NEAR(path.sample(static_cast<double>(i) * step).position, positions[i],
                       5e-4 * length);
        }
    }
    CHECK_EQ(index, document.paths.size());
}
