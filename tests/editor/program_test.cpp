// epaths-demo from outside: its command line, and the pictures that it draws.
#include <stb_image.h>

#include <cstring>

#include "editor/fixtures.hpp"
#include "editor/shell.hpp"
#include "support/real_data.hpp"

using namespace testing;

namespace {

constexpr const char* no_display = "-u DISPLAY -u WAYLAND_DISPLAY";

using Picture = std::vector<std::uint32_t>;

/// The program fails if OpenGL reports an error.
Picture picture(const std::string& arguments, std::string* output = nullptr) {
    const ScratchFolder folder;
    const Ran ran = demo(arguments + " --size 800x500 --screenshot " + folder / "a.png",
                         "XDG_STATE_HOME=" + folder / "state");
    REQUIRE_MESSAGE(ran.status == 0, ran.output);
    CHECK_EQ(shell("find " + folder / "" + " -name 'unsaved-*'").output, "");
    if (output) *output = ran.output;
    int width = 0;
    int height = 0;
    stbi_uc* bytes = stbi_load((folder / "a.png").c_str(), &width, &height, nullptr, 4);
    REQUIRE(bytes != nullptr);
    REQUIRE((width == 800 && height == 500));
    Picture pixels(std::size_t{800} * 500);
    std::memcpy(pixels.data(), bytes, 4 * pixels.size());
    stbi_image_free(bytes);
    return pixels;
}

std::size_t differing_pixels(const Picture& a, const Picture& b) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const auto green = [](std::uint32_t pixel) {
            return static_cast<int>(pixel >> 8U & 0xffU);
        };
        count += std::abs(green(a[i]) - green(b[i])) > 24;
    }
    return count;
}

}  // namespace

TEST_CASE("scenes are listed without a display") {
    const Ran ran = demo("--list-scenes", no_display);
    CHECK_EQ(ran.status, 0);
    CHECK_EQ(ran.output,
             "circuit\ncamera\nuav\nrendezvous\nsmoothing\ncurves\ncrowd\nracing\nwarehouse\nsteeri"
             "ng\ncoaster\n");
}

TEST_CASE("bad usage exits with 2, and bad input or no display with 1") {
    for (const char* arguments :
         {"--scene nowhere", "--size 10x10", "--size big", "--agents 99999999", "--agents -1",
          "--time nan", "--fps 3", "--render a.gif", "a.obj --closed", "--closed",
          "a.csv --scene uav"}) {
        CHECK_MESSAGE(demo(arguments, no_display).status == 2, std::string(arguments));
    }
    const Ran missing = demo("missing.csv", no_display);
    CHECK_EQ(missing.status, 1);
    CHECK(contains(missing.output, "missing.csv"));
    const Ran blind = demo("", no_display);
    CHECK_EQ(blind.status, 1);
    CHECK(contains(blind.output, "no display"));
}

TEST_SUITE("pictures" * doctest::skip()) {
    TEST_CASE("every scene draws with no OpenGL error") {
        Picture last(std::size_t{800} * 500);
        for (const scenes::Entry& scene : scenes::all()) {
            INFO(std::string(scene.name));
            const Picture drawn = picture(std::string("--scene ") + scene.name);
            CHECK_GT(differing_pixels(drawn, last), 5000);
            last = drawn;
        }
    }

    TEST_CASE("the shader and the batch kernel put the agents in the same places") {
        const std::string circuit = "--no-panels --time 1000 --agents ";
        const Picture batch = picture(circuit + "200 --driver batch");
        CHECK_GT(differing_pixels(batch, picture(circuit + "0")), 3000);
        CHECK_LT(differing_pixels(batch, picture(circuit + "200 --driver gpu")), 60);
    }

    TEST_CASE("a path at map coordinates looks as it does at the origin") {
        const ScratchFolder folder;
        editor::Document document = bend();
        require(ep::io::save_document(document, folder / "near.epath"));
        for (ep::Waypoint& waypoint : document.paths[0].waypoints)
            waypoint.position += glm::dvec3(1e7, 5e6, 0.0);
        require(ep::io::save_document(document, folder / "far.epath"));
        const std::string view = " --no-panels --view chase --time 3.3 --agents 8";
        CHECK_LT(differing_pixels(picture(folder / "near.epath" + view),
                                  picture(folder / "far.epath" + view)),
                 60);
    }

    TEST_CASE("Monza carries a thousand agents on the batch kernel" *
              doctest::test_suite("pictures_real_data")) {
        const auto monza = real_data_file("circuits/Monza.csv");
        if (!monza) return;
        std::string output;
        const Picture busy = picture(*monza + " --no-panels --closed --agents 1000", &output);
        CHECK(contains(output, (std::string("1000 agents on the ") + ep::track_kernel()).c_str()));
        CHECK_GT(differing_pixels(busy, picture(*monza + " --no-panels --closed")), 3000);
    }
}
