// Whatever is done to a file, reading it gives a sound document or a clear error.
#include <random>
#include <set>

#include "io/reading.hpp"
#include "support/read_audit.hpp"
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

}  // namespace

TEST_CASE("damaged files give a document that saves exactly, or a clear error") {
    std::set samples{file_text(project_file("tests/compatibility/version1.epath"))};
    for (const auto& seed :
         std::filesystem::recursive_directory_iterator(project_file("tests/fuzz/seeds"))) {
        const bool is_world = seed.path().parent_path().filename() == "world";
        if (seed.is_regular_file() && !is_world) samples.insert(file_text(seed));
    }
    REQUIRE_GT(samples.size(), 8);
    std::mt19937 random(1);
    for (const std::string& sample : samples) {
        REQUIRE_EQ(refusal(sample), "(accepted)");
        for (int i = 0; i < 300; ++i) {
            const std::string text = damaged(sample, random);
            CAPTURE(text);
            REQUIRE_EQ(audit_reading(text), "");
        }
    }
}
