// Worlds for the editor's tests.
#pragma once

#include <stb_image_write.h>

#include <array>

#include "editor/fixtures.hpp"

namespace testing {

/// A hall of 40 by 24 and 6 high, y up and roofed, with a red pillar of 4 by 4 at its middle. Its
/// floor has a texture of green squares.
inline std::string write_hall(const ScratchFolder& folder) {
    const std::array<unsigned char, 12> squares{40, 150, 60,  90, 210, 110,
                                                90, 210, 110, 40, 150, 60};
    std::vector<unsigned char> texels;
    for (int i = 0; i < 32 * 32; ++i) {
        const int square = i / 512 * 2 + i % 32 / 16;
        for (int part = 0; part < 3; ++part) texels.push_back(squares[3 * square + part]);
    }
    stbi_write_png((folder / "floor.png").c_str(), 32, 32, 3, texels.data(), 0);
    std::ofstream(folder / "hall.mtl")
        << "newmtl floor\nKd 1 1 1\nmap_Kd floor.png\n"
           "newmtl wall\nKd 0.85 0.8 0.65\nnewmtl pillar\nKd 0.8 0.15 0.1\n";
    std::ofstream out(folder / "hall.obj");
    out << "mtllib hall.mtl\nvt 0 0\nvt 10 0\nvt 10 6\nvt 0 6\n";
    for (const glm::dvec2 half : {glm::dvec2(20, 12), glm::dvec2(2, 2)}) {
        for (const double y : {0.0, 6.0}) {
            for (const glm::dvec2 corner : {glm::dvec2(-1, -1), {1, -1}, {1, 1}, {-1, 1}})
                out << "v " << half.x * corner.x << ' ' << y << ' ' << half.y * corner.y << '\n';
        }
    }
    out << "usemtl floor\nf 1/1 2/2 3/3 4/4\n"
           "usemtl wall\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n"
           "usemtl pillar\nf 9 10 14 13\nf 10 11 15 14\nf 11 12 16 15\nf 12 9 13 16\n";
    return folder / "hall.obj";
}

/// In closed form, for a point inside the hall.
inline double gap_in_hall(const glm::dvec3& point) {
    const glm::dvec2 level = glm::abs(glm::dvec2(point.x, point.z));
    const double pillar = glm::length(glm::max(level - 2.0, 0.0));
    return std::min({pillar, 20.0 - level.x, 12.0 - level.y, point.y, 6.0 - point.y});
}

inline double least_gap_in_hall(const ep::Path& path) {
    double least = std::numeric_limits<double>::infinity();
    for (int i = 0; i <= 5000; ++i)
        least = std::min(least, gap_in_hall(path.sample(path.length() * i / 5000).position));
    return least;
}

}  // namespace testing
