#include <bit>
#include <cstdint>
#include <glm/gtc/quaternion.hpp>
#include <limits>

#include "engine_paths/io/write.hpp"
#include "io/reading.hpp"
#include "support/real_data.hpp"
#include "support/scratch.hpp"

using namespace testing;
namespace ep = engine_paths;
namespace fs = std::filesystem;

namespace {

std::string version1_text() {
    return file_text(project_file("tests/compatibility/version1.epath"));
}

io::Document line_document() {
    return load("x,y\n0,0\n10,0\n").document;
}

}  // namespace

TEST_CASE("the version 1 document reads, builds, and is written back as it was") {
    const auto loaded = load(version1_text());
    CHECK(loaded.warnings.empty());
    CHECK_FALSE(loaded.imported);
    CHECK_EQ(require(io::document_text(loaded.document)), version1_text());
    const auto& car = path_of(loaded);
    CHECK_EQ(std::get<ep::Fastest>(car.timing).max_brake, 6.0);
    CHECK_EQ(car.vehicle.max_brake, 7.0);
    CHECK_EQ(car.playback, ep::Playback::ping_pong);
    CHECK_EQ(loaded.document.paths.at(4).waypoints.at(2).orientation.value().w, 0.8);
    for (std::size_t i = 0; i < loaded.document.paths.size(); ++i) {
        CAPTURE(i);
        CHECK_GT(require(io::build_path(loaded.document, i)).motion.duration(), 0.0);
    }
}

TEST_CASE("a document is of version 2 only if it uses a curve or a field of that version") {
    const auto version = [](const io::Document& document) {
        const std::string text = require(io::document_text(document));
        CHECK_EQ(require(io::document_text(load(text).document)), text);
        return text.substr(text.find("epath") + 8, 1);
    };
    io::Document document = line_document();
    CHECK_EQ(version(document), "1");
    document.paths[0].curve.kind = io::CurveKind::taut;
    CHECK_EQ(version(document), "2");
    document.paths[0].curve = {.radius = 3.0, .within = 0.5};
    CHECK_EQ(version(document), "2");
    document = load("x,y,Turn radius (km),radius\n0,0,,1\n90,0,0.02,2\n90,90,,3\n").document;
    CHECK_EQ(document.paths[0].waypoints[1].turn_radius, 20.0);
    CHECK_EQ(document.paths[0].channels, std::vector<std::string>{"radius"});
    CHECK_EQ(version(document), "2");
}

TEST_CASE("any number and any name read back exactly") {
    io::Document document = line_document();
    io::DocumentPath& path = document.paths[0];
    path.name = std::string("a\"\\\n\t\x7F\0 \u00E9\U0001F697", 14);
    std::mt19937_64 random(1);
    std::vector<double>& values = path.waypoints[0].channels;
    values = {-0.0, 5e-324, 1e19, 9007199254740994.0, -std::numeric_limits<double>::infinity()};
    while (values.size() < 500) {
        if (const auto v = std::bit_cast<double>(random()); !std::isnan(v)) values.push_back(v);
    }
    const auto back = load(require(io::document_text(document)));
    CHECK_EQ(path_of(back).name, path.name);
    CHECK(path_of(back).waypoints[0].channels == values);
    CHECK(std::signbit(path_of(back).waypoints[0].channels[0]));
}

TEST_CASE("a damaged or newer document is refused by name") {
    const auto with_path = [](const std::string& path) {
        return R"({"epath": 1, "paths": [)" + path + "]}";
    };
    CHECK_SAYS(refusal(R"({"epath": 3, "paths": 7})"), "version 3");
    CHECK_SAYS(refusal(with_path("")), "no paths");
    CHECK_SAYS(refusal(with_path(R"({"waypoints": [{"position": [0, 0, 0]}, {"time": 1}]})")),
               "paths[0].waypoints[1].position must be given");
    CHECK_SAYS(refusal(with_path(R"({"curve": {"kind": "nurbs"}, "waypoints": []})")),
               "paths[0].curve.kind must be one of clothoid");
    CHECK_SAYS(refusal(with_path(R"({"waypoints": []}, {"waypoints": []})")),
               "two paths are named");
    CHECK_SAYS(all_of(load(with_path(R"({"wayponts": 1, "waypoints": []})")).warnings), "wayponts");
}

TEST_CASE("a timed curve runs at its one speed from its first time") {
    io::Document document = load("x,y,t\n0,0,5\n10,0,7\n10,10,9\n").document;
    document.paths[0].curve = {.kind = io::CurveKind::timed, .speed = 8.0};
    const ep::Motion motion = require(io::build_path(document)).motion;
    CHECK_EQ(motion.start_time(), 5.0);
    CHECK_NEAR(motion.at_time(7.0).position, glm::dvec3(10.0, 0.0, 0.0), 1e-7);
    CHECK_NEAR(motion.at_time(6.3).speed, 8.0, 1e-12);
}

TEST_CASE("paths may look at each other") {
    io::Document document = line_document();
    document.paths.push_back(path_of(load("x,y\n0,5\n10,5\n")));
    document.paths[0].look_at = document.paths[1].name = "other";
    document.paths[1].look_at = document.paths[0].name;
    const auto state = require(io::build_path(document)).motion.at_time(4.0);
    CHECK_NEAR(state.orientation * glm::dvec3(0.0, 0.0, -1.0), glm::dvec3(0.0, 1.0, 0.0), 1e-9);
    document.paths[1].name = "renamed";
    CHECK_SAYS(io::build_path(document).error().message, "no other path named \"other\"");
    CHECK_FALSE(io::build_path(document, 2));
}

TEST_CASE("saving follows links, keeps permissions and leaves nothing behind") {
    const Scratch folder;
    const fs::path real = folder.write("real.epath", "old");
    const auto permissions = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
    fs::permissions(real, permissions);
    fs::create_symlink("real.epath", folder / "link.epath");
    require(io::save_document(line_document(), folder / "link.epath"));
    CHECK(fs::is_symlink(folder / "link.epath"));
    CHECK(fs::status(real).permissions() == permissions);
    CHECK_EQ(path_of(require(io::read_file(real))).waypoints.size(), 2);
    CHECK_EQ(folder.file_count(), 2);
}

TEST_CASE("failures name the file, and leave the old one whole") {
    const Scratch folder;
    const io::Document document = line_document();
    const fs::path old = folder.write("old.gpx", "precious");
    const auto failed = io::export_path(document, 0, require(io::build_path(document)).motion, old);
    CHECK_SAYS(failed.error().message, "old.gpx: this format needs to know where");
    CHECK_EQ(file_text(old), "precious");
    CHECK_EQ(folder.file_count(), 1);
    CHECK_SAYS(io::save_document(document, folder / "no/such.epath").error().message,
               "cannot write");
    CHECK_SAYS(io::read_file(folder / "missing.csv").error().message, "missing.csv: cannot read");
    fs::resize_file(old, io::max_file_bytes + 1);
    CHECK_EQ(io::read_file(old).error().code, ep::ErrorCode::too_large);
}
