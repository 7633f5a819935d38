// Bakes each path of a document, coarsely, into seeds for the Track loader's fuzzer.
//
//     fuzz_track_seeds DOCUMENT FOLDER
#include <fstream>

#include "engine_paths/io/read.hpp"
#include "fuzz/soundness.hpp"

int main(int argc, char** argv) {
    namespace ep = engine_paths;
    fuzz::expect(argc == 3, "give a document and a folder");
    const auto loaded = ep::io::read_file(argv[1]);
    fuzz::expect_none(loaded.error().message);
    for (std::size_t i = 0; i < loaded->document.paths.size(); ++i) {
        const auto built = ep::io::build_path(loaded->document, i);
        fuzz::expect_none(built.error().message);
        const auto track = ep::bake(built->motion, {0.1 * built->fit.path.length(), 0.1, 0.1});
        fuzz::expect_none(track.error().message);
        const std::vector<std::byte> bytes = track->to_bytes();
        std::ofstream out(std::filesystem::path(argv[2]) / std::to_string(i), std::ios::binary);
        for (const std::byte byte : std::span(bytes).first(bytes.size() - sizeof(std::uint32_t))) {
            out.put(static_cast<char>(byte));
        }
    }
}
