// The editor's palette.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace editor {

/// Red in the lowest byte and alpha in the highest, as OpenGL and Dear ImGui both read it.
using Colour = std::uint32_t;

constexpr Colour with_alpha(Colour colour, double alpha) {
    return (colour & 0xffffffU) | static_cast<Colour>(alpha * 255.0) << 24U;
}

/// From 0xRRGGBB.
constexpr Colour rgb(std::uint32_t code) {
    return 0xff000000U | (code & 0xffU) << 16U | (code & 0xff00U) | code >> 16U;
}

constexpr Colour blend(Colour from, Colour to, double share) {
    Colour result = 0;
    for (unsigned shift = 0; shift < 32; shift += 8) {
        const double byte = (from >> shift & 0xffU) * (1.0 - share) + (to >> shift & 0xffU) * share;
        result |= static_cast<Colour>(byte) << shift;
    }
    return result;
}

namespace palette {

inline constexpr Colour text = rgb(0xe4e8ef);
inline constexpr Colour muted = rgb(0x929cad);
inline constexpr Colour panel = rgb(0x191c23);
inline constexpr Colour well = rgb(0x111319);
inline constexpr Colour control = rgb(0x2a2f3a);
inline constexpr Colour accent = rgb(0x3d8bfd);
inline constexpr Colour selected = rgb(0xffc53d);
inline constexpr Colour warning = rgb(0xff9f43);
inline constexpr Colour error = rgb(0xff4d55);
inline constexpr Colour too_close = rgb(0xff3df0);
inline constexpr Colour height = rgb(0x6fdc8c);
inline constexpr Colour comb = rgb(0xc792ea);

/// No red, which is kept for faults.
constexpr Colour series(std::size_t index) {
    constexpr std::array colours{rgb(0x4cc2ff), rgb(0xffb454), rgb(0x7ee081), rgb(0xd08bff),
                                 rgb(0xff8fb8), rgb(0x4fe0c8), rgb(0xf2e863), rgb(0x8f9dff)};
    return colours[index % colours.size()];
}

/// From slow at 0 to fast at 1.
constexpr Colour speed(double share) {
    constexpr std::array stops{rgb(0x7a5cff), rgb(0x2f9bff), rgb(0x2fe0b5), rgb(0xf4f056)};
    const double place = std::clamp(share, 0.0, 0.9999) * static_cast<double>(stops.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    return blend(stops[below], stops[below + 1], place - static_cast<double>(below));
}

}  // namespace palette
}  // namespace editor
