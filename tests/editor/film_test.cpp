// Shots rendered from the command line.
#include <stb_image.h>

#include <glm/gtc/quaternion.hpp>

#include "editor/shell.hpp"
#include "editor/worlds.hpp"
#include "model/backdrop.hpp"
#include "model/shot.hpp"
#include "model/text.hpp"
#include "support/real_data.hpp"

using namespace testing;

namespace {

/// Red, green and blue at a share of the way across and down.
glm::ivec3 frame_colour(const std::string& file, double across, double down) {
    glm::ivec2 size(0);
    const std::unique_ptr<stbi_uc, void (*)(void*)> bytes(
        stbi_load(file.c_str(), &size.x, &size.y, nullptr, 3), stbi_image_free);
    REQUIRE_MESSAGE(bytes, file);
    const int first =
        3 * (static_cast<int>(down * size.y) * size.x + static_cast<int>(across * size.x));
    return {bytes.get()[first], bytes.get()[first + 1], bytes.get()[first + 2]};
}

void key_towards(editor::Workspace& workspace, const glm::dvec3& eye, const glm::dvec3& target) {
    const glm::dquat aim = glm::quatLookAt(glm::normalize(target - eye), workspace.session.up());
    editor::add_key(workspace, {.eye = eye, .orientation = aim, .field_of_view = 60.0 * degree});
}

/// Three seconds: at first facing the pillar, and at last a wall.
std::string write_hall_shot(const ScratchFolder& folder) {
    editor::Workspace workspace = editor::Workspace::blank();
    REQUIRE_FALSE(editor::open_world(workspace, write_hall(folder)));
    key_towards(workspace, {-10, 2, 0}, {0, 2, 0});
    key_towards(workspace, {-10, 2, 5}, {-10, 2, 12});
    return require(workspace.session.save(folder / "shot.epath")).string();
}

double gap_to_segment(const glm::dvec3& point, const glm::dvec3& from, const glm::dvec3& to) {
    const double share =
        glm::dot(point - from, to - from) / std::max(glm::dot(to - from, to - from), 1e-30);
    return glm::distance(point, glm::mix(from, to, std::clamp(share, 0.0, 1.0)));
}

/// By visiting every triangle.
double gap_to_mesh(const glm::dvec3& point, const ep::world::TriangleMesh& mesh) {
    double least = std::numeric_limits<double>::infinity();
    for (const auto& corners : mesh.triangles) {
        const auto at = [&](int i) { return mesh.vertices[corners[i % 3]]; };
        const glm::dvec3 normal = glm::cross(at(1) - at(0), at(2) - at(0));
        bool over_face = true;
        for (int i = 0; i < 3; ++i) {
            least = std::min(least, gap_to_segment(point, at(i), at(i + 1)));
            over_face =
                over_face && glm::dot(glm::cross(at(i + 1) - at(i), point - at(i)), normal) > 0.0;
        }
        if (over_face)
            least = std::min(least, std::abs(glm::dot(point - at(0), glm::normalize(normal))));
    }
    return least;
}

}  // namespace

TEST_SUITE("pictures" * doctest::skip()) {
    TEST_CASE("a shot is rendered to numbered pictures, with the world's colours and textures") {
        const ScratchFolder folder;
        const Ran ran = demo(write_hall_shot(folder) + " --size 160x90 --fps 2 --render " +
                             folder / "frames/a.png");
        REQUIRE_MESSAGE(ran.status == 0, ran.output);
        CHECK(contains(ran.output, "7 frames"));
        CHECK_EQ(std::distance(fs::directory_iterator(folder / "frames"), {}), 7);
        const glm::ivec3 pillar = frame_colour(folder / "frames/a_0000.png", 0.5, 0.5);
        const glm::ivec3 floor = frame_colour(folder / "frames/a_0000.png", 0.5, 0.95);
        const glm::ivec3 wall = frame_colour(folder / "frames/a_0006.png", 0.5, 0.5);
        CHECK_GT(pillar.r, 3 * pillar.g);
        CHECK_GT(floor.g, 1.5 * floor.r);
        CHECK((wall.r > wall.b && wall.r < 1.2 * wall.g));
    }

    TEST_CASE("video needs ffmpeg, and a failure leaves the old file whole") {
        const ScratchFolder folder;
        const std::string render = write_hall_shot(folder) + " --size 160x90 --fps 2 --render \"" +
                                   folder / "it's a.mp4\"";
        std::ofstream(folder / "it's a.mp4") << "old";
        const Ran without = demo(render, "PATH=" + folder / "");
        CHECK((without.status == 1 && contains(without.output, "needs ffmpeg")));

        std::ofstream(folder / "ffmpeg") << "#!/bin/sh\necho no such codec >&2\nexit 1\n";
        fs::permissions(folder / "ffmpeg", fs::perms::owner_all);
        const Ran broken = demo(render, "PATH=" + folder / "");
        CHECK((broken.status == 1 && contains(broken.output, "no such codec")));
        CHECK_EQ(fs::file_size(folder / "it's a.mp4"), 3);

        if (shell("ffmpeg -version").status != 0) {
            MESSAGE("skipped: without ffmpeg, no video is made");
            return;
        }
        REQUIRE_EQ(demo(render).status, 0);
        REQUIRE_EQ(shell("ffmpeg -i \"" + folder / "it's a.mp4\" " + folder / "back%d.png").status,
                   0);
        CHECK((fs::exists(folder / "back7.png") && !fs::exists(folder / "back8.png")));
        const glm::ivec3 floor = frame_colour(folder / "back1.png", 0.5, 0.95);
        CHECK_GT(floor.g, 1.5 * floor.r);
    }

    TEST_CASE("a shot through the dungeon is relaxed clear of its walls, and rendered" *
              doctest::test_suite("pictures_real_data")) {
        const auto dungeon = real_data_file("worlds/dungeon.obj");
        if (!dungeon) return;
        editor::Workspace workspace = editor::Workspace::blank();
        editor::Session& session = workspace.session;
        REQUIRE_FALSE(editor::open_world(workspace, *dungeon));
        const std::vector<glm::dvec3> keys{{44, 12, 3},   {30, 12, 0},   {7, 12, -2},
                                           {2.5, 12, -9}, {0, 12, -33},  {16, 12, -43},
                                           {19, 13, -54}, {20, 17, -66}, {20, 18, -80}};
        for (std::size_t i = 0; i + 1 < keys.size(); ++i)
            key_towards(workspace, keys[i], keys[i + 1]);
        session.edit("Clearance", [](editor::DocumentPath& path) { path.curve.clearance = 1.2; });
        CHECK_GT(editor::count_tight_stretches(session), 0);
        MESSAGE("as keyed, the least gap is ", session.preview()->clearance.value());
        editor::relax_clear(session);
        INFO(session.take_notice());
        editor::set_duration(session, 20.0);
        REQUIRE_EQ(editor::count_tight_stretches(session), 0);
        const ep::Path path = session.current_preview()->path();
        double least = std::numeric_limits<double>::infinity();
        for (int i = 0; i <= 500; ++i)
            least = std::min(least, gap_to_mesh(path.sample(path.length() * i / 500).position,
                                                *session.world()->mesh()));
        MESSAGE("relaxed, it is ", least, " over ", path.length());
        CHECK_GE(least, 1.2 - 1e-6);

        const ScratchFolder folder;
        const char* album = std::getenv("EPATHS_STEP_PICTURES");
        const std::string stem = album ? std::string(album) + "/dungeon" : folder / "dungeon";
        require(session.save(stem + ".epath"));
        const Ran ran = demo(stem + ".epath --size 320x180 --fps 0.5 --render " + stem + ".png");
        REQUIRE_MESSAGE(ran.status == 0, ran.output);
        // The sky is blue and the level's walls and ceilings are not.
        for (int frame = 0; frame <= 10; ++frame) {
            const glm::ivec3 overhead =
                frame_colour(stem + editor::printed("_%04d.png", frame), 0.1, 0.1);
            CHECK_MESSAGE(overhead.r > overhead.b, frame);
        }
    }
}
