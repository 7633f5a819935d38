// Builds a Path from parts of others, and finds the corners between them.
#pragma once

#include <optional>

#include "path/path_builder.hpp"

namespace engine_paths::detail {

class Splicer {
public:
    /// Appends the part between two distances, 0 <= from < to <= length, with its corners.
    void add(const Path& source, double from, double to);
    void add(const Path& source) { add(source, 0.0, source.length()); }
    /// Appends a straight line from the end so far, unless that is within `slack` of `point`.
    void bridge_to(const dvec3& point, double slack);

    double length() const { return builder_.length(); }
    std::size_t piece_count() const { return builder_.piece_count(); }
    /// Where the first part starts. There must be one.
    const dvec3& start() const { return first_->position; }

    /// The length must be > 0.
    Path finish(bool closed, std::vector<double> stations, const dvec3& up) &&;

private:
    void add_smooth(const PathData& source, double from, double to);
    void begin_part(const Sample& start);

    PathBuilder builder_;
    std::optional<Sample> first_;
    Sample last_;
};

}  // namespace engine_paths::detail
