// Whatever is done to a file, reading it gives a sound document or a clear error.
#include <random>

#include "engine_paths/io/write.hpp"
#include "io/reading.hpp"
#include "support/real_data.hpp"
#include "support/scratch.hpp"

using namespace testing;

namespace {

std::string damaged(std::string text, std::mt19937& random) {
    static const std::vector<std::string> scraps{
        "\"", ",", ";", "\n", "\t", " ", "#", "-", ".",  "e999", "NaN", "null", "[", "]",
        "{",  "}", "<", ">",  "/",  "*", ":", "0", "\\", "\xFF", "(",   ")",    "=", "1e300"};
    for (auto edits = 1 + random() % 3; edits > 0 && !text.empty(); --edits) {
        const std::size_t at = random() % text.size();
        switch (random() % 8) {
            case 0:
                text.resize(at);
                break;
            case 1:
                text.insert(at, text.substr(random() % text.size(), 20));
                break;
            case 2:
                text.erase(at, 1 + random() % 10);
                break;
            default:
                text.replace(at, random() % 2, scraps[random() % scraps.size()]);
        }
    }
    return text;
}

// The first thing wrong with the outcome of reading `text`, or nothing.
std::string audit_reading(const std::string& text) {
    const auto loaded = io::read_bytes(text);
    if (!loaded) {
        const std::string& message = loaded.error().message;
        const bool leaked =
            contains(message, "basic_string") || contains(message, "json.exception");
        return leaked || message.size() < 10 ? "an unclear error: " + message : "";
    }
    for (const auto& waypoint : path_of(*loaded).waypoints) {
        const glm::dvec3& p = waypoint.position;
        const bool finite = std::isfinite(p.x) && std::isfinite(p.y) && std::isfinite(p.z);
        if (loaded->imported && !finite) return "a position that is not finite";
    }
    const std::string saved = require(io::document_text(loaded->document));
    return require(io::document_text(load(saved).document)) == saved ? "" : "changed by saving";
}

}  // namespace

TEST_CASE("damaged files give a document that saves exactly, or a clear error") {
    const std::string samples[] = {
        "Title\nx_m;y;t;corner;\"a b\"\n0;0,5;0;;1\n1.250,5;2;0:03;yes;2\n7;8;9;;3\n",
        "lat,lon,ele,time\n48,11,5,2024-05-31T12:00:00Z\n48.1,11,,2024-05-31T12:01:00+01:00\n",
        "# timestamp tx ty tz qx qy qz qw\n1 0 0 0 0 0 0 1\n2 1 0 0 0 0.6 0 0.8\n",
        R"(QGC WPL 110
           0 1 0 16 0 0 0 0 10 20 9 1
           1 0 3 16 0 0 0 0 10.1 20 5 1
           2 0 1 16 0 0 0 0 4 3 2 1
           3 0 2 177 1 2 0 0 0 0 0 1)",
        R"(<gpx><trk><name>a</name><trkseg><trkpt lat="1" lon="2"><ele>3</ele></trkpt>
           <trkpt lat="1.1" lon="2"><time>2024-05-31T12:00:00Z</time></trkpt></trkseg></trk></gpx>)",
        R"({"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0,1],[1,0],[0,0]]]}})",
        R"({"mission":{"plannedHomePosition":[1,2,3],"items":[
            {"command":16,"frame":3,"params":[0,0,0,null,1.1,2,30]}]}})",
        file_text(project_file("tests/compatibility/version1.epath")),
    };
    std::mt19937 random(1);
    for (const std::string& sample : samples) {
        REQUIRE_EQ(refusal(sample), "(accepted)");
        for (int i = 0; i < 400; ++i) {
            const std::string text = damaged(sample, random);
            CAPTURE(text);
            REQUIRE_EQ(audit_reading(text), "");
        }
    }
}
