// The Track loader. The bytes are a track without its checksum, which is added here, since a
// fuzzer would never guess it.
#include "fuzz/soundness.hpp"
#include "track/checksum.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const auto body = std::as_bytes(std::span(data, size));
    std::vector<std::byte> bytes(body.begin(), body.end());
    const std::uint32_t sum = engine_paths::detail::checksum(body);
    for (unsigned shift = 0; shift < 32; shift += 8)
        bytes.push_back(static_cast<std::byte>(sum >> shift));

    const auto track = engine_paths::load_track(bytes);
    if (!fuzz::succeeded(track)) return 0;
    fuzz::check_track(*track);
    fuzz::expect(track->to_bytes() == bytes, "a track that is not written as it was read");
    fuzz::expect(!track->gpu_table().empty(), "an empty table for the GPU");
    return 0;
}
