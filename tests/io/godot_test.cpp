// Godot curves, written and read. What Godot 4 would make of one is worked out here from its
// numbers alone, by the rules of its Curve3D.
#include <glm/gtc/quaternion.hpp>
#include <numbers>
#include <sstream>

#include "engine_paths/closest.hpp"
#include "io/subject.hpp"

using namespace testing;
namespace ep = engine_paths;

namespace {

// The numbers in the brackets that follow `label`.
std::vector<double> numbers_after(const std::string& text, const std::string& label) {
    std::istringstream in(text.substr(text.find(label) + label.size()));
    std::vector<double> numbers;
    char separator = ',';
    for (double value = 0.0; separator == ',' && in >> value >> separator;)
        numbers.push_back(value);
    return numbers;
}

struct Baked {
    glm::dvec3 position, forward, up;
    double tilt = 0.0;
    double distance = 0.0;
};

// With z up.
std::vector<Baked> baked_by_godot4(const std::string& text) {
    const auto numbers = numbers_after(text, "PackedVector3Array(");
    const auto tilts = numbers_after(text, "PackedFloat32Array(");
    const auto v = [&](std::size_t i) {
        return glm::dvec3(numbers[3 * i], -numbers[3 * i + 2], numbers[3 * i + 1]);
    };
    std::vector<Baked> baked;
    for (std::size_t i = 0; i + 1 < tilts.size(); ++i) {
        const glm::dvec3 a = v(3 * i + 2), b = a + v(3 * i + 1), d = v(3 * i + 5),
                         c = d + v(3 * i + 3);
        for (int step = i == 0 ? 0 : 1; step <= 20; ++step) {
            const double t = step / 20.0, u = 1.0 - t;
            Baked at{u * u * u * a + 3.0 * u * t * (u * b + t * c) + t * t * t * d,
                     glm::normalize(u * u * (b - a) + 2.0 * u * t * (c - b) + t * t * (d - c)),
                     {},
                     std::lerp(tilts[i], tilts[i + 1], t)};
            const glm::dvec3 first =
                std::abs(at.forward.z) > 0.999 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 0, 1);
            const glm::dvec3 before = baked.empty() ? first : baked.back().up;
            at.up = glm::normalize(before - at.forward * glm::dot(before, at.forward));
            if (!baked.empty())
                at.distance =
                    baked.back().distance + glm::distance(baked.back().position, at.position);
            baked.push_back(at);
        }
    }
    const Baked first = baked.front(), last = baked.back();
    const double twist = first.position != last.position
                             ? 0.0
                             : std::atan2(glm::dot(glm::cross(last.up, first.up), first.forward),
                                          glm::dot(last.up, first.up));
    for (Baked& at : baked)
        at.up = glm::angleAxis(at.tilt + twist * at.distance / last.distance, at.forward) * at.up;
    return baked;
}

std::vector<Subject> godot_subjects() {
    io::Document vertical = load(case_text("vert.csv")).document;
    vertical.paths[0].waypoints[0].direction = glm::dvec3(0.0, 0.0, 1.0);
    return {Subject(case_text("roll.csv")), Subject(case_text("loop3d.csv")), Subject(vertical)};
}

}  // namespace

TEST_CASE("a Godot curve has y up and relative handles") {
    const Subject subject("x,y,z,roll\n0,0,2,90\n0,9,2,90\n");
    const std::string text = subject.exported("a.tres");
    CHECK(numbers_after(text, "PackedVector3Array(") ==
          std::vector<double>{0, 0, 0, 0, 0, -3, 0, 2, 0, 0, 0, 3, 0, 0, 0, 0, 2, -9});
    CHECK_NEAR(numbers_after(text, "PackedFloat32Array(").at(1), std::numbers::pi / 2.0, 1e-6);
    CHECK_SAYS(text, "point_count = 2");
    const std::string old = subject.exported("a.tres", {.format = io::ExportFormat::godot3});
    CHECK_EQ(numbers_after(old, "PoolVector3Array(").size(),
             9 * numbers_after(old, "PoolRealArray(").size());
}

TEST_CASE("Godot 4's up is ours, along a rolled straight, round a loop and from a vertical start") {
    for (const Subject& subject : godot_subjects()) {
        double worst = 0.0;
        for (const Baked& at : baked_by_godot4(subject.exported("a.tres"))) {
            const glm::dvec3 ours = subject.motion.frame(at.distance) * glm::dvec3(0.0, 1.0, 0.0);
            worst = std::max(glm::distance(at.up, ours), worst);
        }
        CHECK_LE(worst, glm::radians(1.0));
    }
}

TEST_CASE("Godot curves read back to their tolerance, with their roll") {
    std::vector<Subject> subjects = godot_subjects();
    subjects.emplace_back("x,y,corner\n0,0,\n90,0,1\n90,50,\n20,70,\n");
    for (const Subject& subject : subjects) {
        for (const auto format : {io::ExportFormat::godot3, io::ExportFormat::godot4}) {
            const Subject back(subject.exported("a.tres", {.format = format}));
            const ep::Path& path = back.motion.path();
            CHECK_EQ(path.closed(), subject.motion.path().closed());
            CHECK_EQ(path.corners().size(), subject.motion.path().corners().size());
            const ep::PathIndex index(subject.motion.path());
            for (double s = 0.1; s < path.length(); s += 0.7) {
                const auto nearest = index.closest(path.sample(s).position);
                REQUIRE_LE(nearest.gap, 1e-3);
                const glm::dvec3 up(0.0, 1.0, 0.0);
                REQUIRE_LE(glm::distance(back.motion.frame(s) * up,
                                         subject.motion.frame(nearest.distance) * up),
                           0.03);
            }
        }
    }
}

TEST_CASE("a scene gives its longest curve, or the one asked for") {
    const auto curve = [](const std::string& end, const std::string& settings) {
        return "[sub_resource type=\"Curve3D\" id=\"c\"]\n" + settings +
               "_data = {\n\"points\": PackedVector3Array(" + repeated("0, ", 15) +
               "4, 0, 0, 0, 0, 0, 0, 0, 0, " + end +
               "),\n\"tilts\": PackedFloat32Array(0, 0, 0)\n}\n";
    };
    const std::string scene = "[gd_scene format=3]\n\n" + curve("4, 0, -3", "closed = true\n") +
                              curve("4, 20, 0", "") +
                              "[node name=\"Path\" type=\"Path3D\"]\ntransform = Transform3D()\n";
    CHECK_EQ(points_in(scene).back().position, glm::dvec3(4.0, 0.0, 20.0));
    CHECK_EQ(points_in(scene, {.up = io::UpAxis::y}).back().position, glm::dvec3(4.0, 20.0, 0.0));
    CHECK_SAYS(all_of(load(scene).warnings), "transform");
    CHECK_NEAR(Subject(load(scene, {.segment = 1}).document).motion.path().length(), 12.0, 1e-9);
    CHECK_SAYS(refusal("[gd_scene format=3]\n" + curve("4, 0", "")), "nine numbers");
    CHECK_SAYS(refusal("[gd_scene format=3]\n" + curve("4, 0, nan", "")), "line 4: \"nan\"");
    CHECK_SAYS(refusal("[gd_resource type=\"Curve2D\" format=3]\n[resource]\n"), "no Curve3D");
}
