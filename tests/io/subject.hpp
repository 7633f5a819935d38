// Shorthand for tests that build and export what they read.
#pragma once

#include <string>
#include <utility>

#include "engine_paths/io/write.hpp"
#include "io/reading.hpp"
#include "support/real_data.hpp"
#include "support/scratch.hpp"

namespace testing {

/// The content of a file in tests/io/cases.
inline std::string case_text(const std::string& name) {
    return file_text(project_file("tests/io/cases/" + name));
}

inline const io::GeoOrigin test_origin{48.0, 11.0, 500.0};

struct Subject {
    explicit Subject(const std::string& text, const io::GeoOrigin& origin = test_origin)
        : Subject(load(text, {.origin = origin}).document) {}
    explicit Subject(io::Document source)
        : document(std::move(source)), motion(require(io::build_path(document)).motion) {}

    std::string exported(const std::string& name, const io::ExportOptions& options = {}) const {
        const Scratch folder;
        require(io::export_path(document, 0, motion, folder / name, options));
        return file_text(folder / name);
    }

    io::Document document;
    engine_paths::Motion motion;
};

/// A WPL file with its home at 10, 20, 100. Each item is frame, command, four parameters,
/// latitude, longitude and altitude.
inline std::string wpl(const std::vector<std::string>& items) {
    std::string text = "QGC WPL 110\r\n0\t1\t0\t16\t0\t0\t0\t0\t10\t20\t100\t1\r\n";
    for (std::size_t i = 0; i < items.size(); ++i) {
        text += std::to_string(i + 1) + " 0 " + items[i] + " 1\r\n";
    }
    return text;
}

}  // namespace testing
