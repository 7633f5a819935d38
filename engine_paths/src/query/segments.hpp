// A Path cut into stretches that are nearly straight, which is how every query reads it.
#pragma once

#include <vector>

#include "path/path_data.hpp"

namespace engine_paths::detail {

/// Radians.
inline constexpr double max_segment_turn = 0.25;

/// Part of one piece. It has no corner inside, and is never empty.
struct Segment {
    std::size_t piece = 0;
    /// Distances from the piece's start.
    double from = 0.0;
    double to = 0.0;
    /// No less than the curvature anywhere on it.
    double curvature = 0.0;

    double length() const { return to - from; }
    /// No less than how far it strays from its chord.
    double bulge() const { return 0.125 * curvature * square(length()); }
};

/// The equal segments of one piece.
class PieceSegments {
public:
    PieceSegments(const PathData& data, std::size_t piece);

    /// 0 for a piece of no length.
    int count() const { return count_; }
    Segment operator[](int i) const {
        const double step = whole_.to / count_;
        return {whole_.piece, i * step, i + 1 == count_ ? whole_.to : (i + 1) * step,
                whole_.curvature};
    }

private:
    Segment whole_;
    int count_;
};

template <class Visit>
void for_each_segment(const PathData& data, const Visit& visit) {
    for (std::size_t piece = 0; piece < data.pieces.size(); ++piece) {
        const PieceSegments segments(data, piece);
        for (int i = 0; i < segments.count(); ++i) visit(segments[i]);
    }
}

std::vector<Segment> all_segments(const PathData& data);

/// `along` is from the start of the segment's piece, here and below.
inline Sample sample_on(const PathData& data, const Segment& segment, double along) {
    return evaluate(data.pieces[segment.piece], along);
}

/// The distance along the whole path. A piece's end is exactly the next one's start.
inline double path_distance(const PathData& data, const Segment& segment, double along) {
    return along >= data.piece_length(segment.piece) ? data.starts[segment.piece + 1]
                                                     : data.starts[segment.piece] + along;
}

/// Reports the end of a loop as its start.
inline double before_seam(const PathData& data, double distance) {
    return data.closed && distance >= data.length() ? 0.0 : distance;
}

/// As Path::sample for a distance in (0, length], but at a corner the tangent that arrives.
Sample sample_arriving(const PathData& data, double distance);

/// 0, each corner, and the length: the path is smooth between one and the next.
std::vector<double> smooth_run_ends(const PathData& data);

/// How far rounding alone may move a position on the path.
double position_noise(const Path& path);
/// Points this close are one place, as far as a fitter's results can tell.
double touching_gap(const Path& path);

}  // namespace engine_paths::detail
