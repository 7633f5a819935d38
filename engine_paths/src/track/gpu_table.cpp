// Lays a Track out as shaders/track.glsl reads it.
#include <bit>
#include <cstring>

#include "track/track_data.hpp"

namespace engine_paths {
namespace {

constexpr std::size_t words_per_texel = 4;

std::uint32_t float_bits(double value) {
    return std::bit_cast<std::uint32_t>(static_cast<float>(value));
}

/// Gives the texel at which the items start. They fill whole texels.
template <class T>
std::uint32_t append(std::vector<std::uint32_t>& words, std::span<const T> items) {
    const std::size_t first = words.size();
    words.resize(first + items.size_bytes() / sizeof(std::uint32_t));
    std::memcpy(&words[first], items.data(), items.size_bytes());
    return static_cast<std::uint32_t>(first / words_per_texel);
}

}  // namespace

std::vector<std::uint32_t> Track::gpu_table() const {
    const detail::TrackData& track = *data_;
    std::vector<std::uint32_t> words{float_bits(track.length), track.closed ? 1U : 0U,
                                     static_cast<std::uint32_t>(track.channel_names.size()),
                                     static_cast<std::uint32_t>(track.clock.playback),
                                     float_bits(track.clock.duration)};
    // The shader reads looks by distance only.
    const std::size_t table_count = track.tables.size() - track.looks_by_time().size();
    words.resize((2 + table_count) * words_per_texel);
    words.reserve(words.size() + memory_size() / sizeof(std::uint32_t));
    for (std::size_t i = 0; i < table_count; ++i) {
        const detail::Table& table = track.tables[i];
        const std::uint32_t cells = append(words, table.cells());
        const std::uint32_t pieces = append(words, table.pieces());
        std::uint32_t* entry = &words[(2 + i) * words_per_texel];
        entry[0] = cells;
        entry[1] = pieces;
        entry[2] = table.view().root_shift;
    }
    return words;
}

}  // namespace engine_paths
