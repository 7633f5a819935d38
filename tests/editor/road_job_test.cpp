// A town road, from an empty document to an export, by real mouse and key events.
#include "editor/user.hpp"

using namespace testing;

namespace {

std::vector<glm::dvec3> obj_vertices(const std::string& file) {
    std::vector<glm::dvec3> vertices;
    std::ifstream in(file);
    for (std::string line; std::getline(in, line);) {
        glm::dvec3 vertex;
        if (line.starts_with("v ") &&
            std::istringstream(line.substr(2)) >> vertex.x >> vertex.y >> vertex.z)
            vertices.push_back(vertex);
    }
    return vertices;
}

/// How far the furthest of `points` is from all of `others`.
double furthest_from(const std::vector<glm::dvec3>& others, const std::vector<glm::dvec3>& points) {
    double furthest = 0.0;
    for (const glm::dvec3& point : points) {
        double nearest = std::numeric_limits<double>::infinity();
        for (const glm::dvec3& other : others)
            nearest = std::min(nearest, glm::distance(point, other));
        furthest = std::max(furthest, nearest);
    }
    return furthest;
}

void check_branch_leaves_trunk(const Screen& screen) {
    const ep::Path trunk = screen.motion(0).path();
    const ep::Closest place = ep::PathIndex(trunk).closest(screen.path(1).waypoints[0].position);
    CHECK_LT(place.gap, 1e-4);
    CHECK_NEAR(screen.motion(1).path().sample(0.0).tangent, trunk.sample(place.distance).tangent,
               1e-6);
}

void lay_main_street(User& user) {
    User::keys("ctrl+n t space s");
    user.choose("Kind", "Rounded");
    for (const glm::dvec3 place :
         {glm::dvec3(-50, -20, 0), {-20, -20, 0}, {10, -20, 0}, {45, -20, 0}, {45, 25, 0}})
        user.click_at(place);
    User::keys("Escape s");
    user.type("Width", "6");
    user.click("Corner radius");
    user.type("Corner radius value", "8");
    const Screen laid = user.step("straights");
    REQUIRE_EQ(laid.path().waypoints.size(), 5);
    CHECK_NEAR(1.0 / laid.motion().path().max_curvature(), 8.0, 0.01);

    user.drag(user.find("radius 3"), {-14, -14});
    const Screen widened = user.step("radius");
    CHECK_GT(widened.path().waypoints[3].turn_radius.value(), 10.0);
    CHECK_NEAR(1.0 / widened.motion().path().max_curvature(),
               *widened.path().waypoints[3].turn_radius, 0.01);

    User::keys("t");
    user.click("point 2");
    user.drag(user.find("height 2"), {0, -20});
    User::keys("Escape");
    CHECK_GT(user.step("hill").path().waypoints[2].position.z, 2.0);
}

}  // namespace

TEST_CASE("a town road with a hill, branches and traffic" * doctest::test_suite("road_job") *
          doctest::skip()) {
    const ScratchFolder folder;
    Screen town;
    {
        User user(folder, "road", "--agents 0");
        lay_main_street(user);
        user.choose("Cross-section", "Pavements");
        user.type("Vehicles", "5");

        // On the raised road's surface, off its centre line.
        User::keys("n");
        const ep::Sample slope = user.look().motion().path().sample(42.0);
        user.click_at(slope.position + glm::dvec3(0, 2, 0));
        user.click_at({12, 5, slope.position.z});
        user.click_at({-30, 25, slope.position.z});
        User::keys("Escape");
        user.type("Vehicles", "3");
        const Screen branched = user.step("branch");
        REQUIRE_EQ(branched.path(1).waypoints.size(), 3);
        CHECK_EQ(branched.path(0).waypoints.size(), 5);
        CHECK_GT(slope.position.z, 0.5);
        CHECK_NEAR(branched.path(1).waypoints[0].position, slope.position, 0.4);
        check_branch_leaves_trunk(branched);

        // From another road's own point.
        User::keys("n");
        user.click_at(branched.path(0).waypoints[0].position);
        user.click_at({-35, 5, 0});
        User::keys("Escape");
        CHECK((user.look().path(2).starts_on == "Path 1"));

        user.drag(branched.view.project(branched.path(0).waypoints[1].position).value(), {0, 25});
        User::keys("Escape Home");
        town = user.step("trunk-moved");
        CHECK_GT(glm::distance(town.path(1).waypoints[0].position, slope.position), 1.0);
        check_branch_leaves_trunk(town);
        User::keys("ctrl+z");
        CHECK_EQ(user.look().path(1).waypoints[0].position, branched.path(1).waypoints[0].position);
        User::keys("ctrl+y");

        user.click("File menu");
        CHECK(user.look().find("Save as"));
        User::keys("Escape");
        CHECK_FALSE(user.look().find("Save as"));

        REQUIRE(eventually([&] {
            const Ran found = shell("cmp " + folder / "state/epaths-demo/*.epath " + "$(ls -t " +
                                    folder / "road/*.epath | head -1)");
            return found.status == 0;
        }));
    }
    // That was a crash.
    User user(folder, "road-recovered", "--agents 0");
    User::keys("shift Return");
    CHECK_EQ(require(ep::io::document_text(user.look().document)),
             require(ep::io::document_text(town.document)));
    CHECK((town.path(0).traffic == 5 && town.path(1).traffic == 3));
    User::keys("space ctrl+e");
    xdotool("type town.obj");
    user.step("export");
    User::keys("Return");
    user.step("exported");
    CHECK_FALSE(fs::exists(folder / "town.obj.gltf"));

    const std::vector<glm::dvec3> written = obj_vertices(folder / "town.obj");
    const editor::Session shown(town.document);
    std::vector<glm::dvec3> drawn;
    for (std::size_t i = 0; i < town.document.paths.size(); ++i) {
        const ep::Mesh& road = shown.outcome(i).preview->road.value();
        for (const glm::vec3& offset : road.positions)
            drawn.push_back(road.origin + glm::dvec3(offset));
    }
    // The screen's rows are up to half a width apart, and the file has them only where it must.
    CHECK_LT(furthest_from(drawn, written), 1.6);
    for (std::size_t i = 0; i < town.document.paths.size(); ++i) {
        const ep::PathIndex middle(town.motion(i).path());
        const auto on_outer_edge = [&](const glm::dvec3& vertex) {
            return std::abs(middle.closest(vertex).gap - 4.5) < 0.01;
        };
        CHECK_GT(std::ranges::count_if(written, on_outer_edge), 10);
    }
}
