// CRC-32, as zlib and PNG have it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace engine_paths::detail {

inline std::uint32_t checksum(std::span<const std::byte> bytes) {
    static constexpr auto remainders = [] {
        std::array<std::uint32_t, 256> table{};
        for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
            std::uint32_t bits = byte;
            for (int i = 0; i < 8; ++i) bits = (bits >> 1U) ^ ((bits & 1U) * 0xedb88320U);
            table[byte] = bits;
        }
        return table;
    }();
    std::uint32_t crc = 0xffffffffU;
    for (const std::byte byte : bytes) {
        crc = remainders[(crc ^ std::to_integer<std::uint32_t>(byte)) & 0xffU] ^ (crc >> 8U);
    }
    return ~crc;
}

}  // namespace engine_paths::detail
