#include "query/splicer.hpp"

#include "query/segments.hpp"

namespace engine_paths::detail {
namespace {

bool turns_on_the_spot(const Sample& arriving, const Sample& leaving) {
    return glm::length(leaving.tangent - arriving.tangent) > 1e-7;
}

}  // namespace

void Splicer::add(const Path& source, double from, double to) {
    const PathData& data = PathAccess::data(source);
    ENGINE_PATHS_ASSERT(0.0 <= from && from <= to && to <= data.length(),
                        "a part lies within its path");
    begin_part(source.sample(from));
    auto corner = std::upper_bound(data.corners.begin(), data.corners.end(), from);
    for (; corner != data.corners.end() && *corner < to; ++corner) {
        add_smooth(data, from, *corner);
        builder_.mark_corner();
        from = *corner;
    }
    add_smooth(data, from, to);
    last_ = sample_arriving(data, to);
}

void Splicer::bridge_to(const dvec3& point, double slack) {
    const double gap = glm::length(point - last_.position);
    if (!first_ || gap <= slack) return;
    const dvec3 direction = (point - last_.position) / gap;
    begin_part({last_.position, direction});
    builder_.add(PlanarSpiral{{last_.position, direction, any_perpendicular(direction)}, 0, 0, 0},
                 gap);
    last_ = {point, direction};
}

Path Splicer::finish(bool closed, std::vector<double> stations, const dvec3& up) && {
    ENGINE_PATHS_ASSERT(first_.has_value(), "a spliced path has a part");
    builder_.set_up(up);
    for (double& station : stations) station = std::clamp(station, 0.0, length());
    const Path path = std::move(builder_).finish(closed, std::move(stations));
    if (!closed || !turns_on_the_spot(last_, *first_)) return path;
    // Only now is the seam known to be a corner.
    PathData data = PathAccess::data(path);
    data.corners.insert(data.corners.begin(), 0.0);
    return PathAccess::make(std::make_shared<const PathData>(std::move(data)));
}

void Splicer::add_smooth(const PathData& source, double from, double to) {
    for (std::size_t i = source.piece_at(from); source.starts[i] < to; ++i) {
        const double start = std::max(from - source.starts[i], 0.0);
        const double end = std::min(to, source.starts[i + 1]) - source.starts[i];
        if (!(start < end)) continue;
        const bool whole = start == 0.0 && to >= source.starts[i + 1];
        builder_.add_piece(whole ? source.pieces[i] : piece_between(source.pieces[i], start, end),
                           end - start);
    }
}

void Splicer::begin_part(const Sample& start) {
    if (!first_) {
        first_ = start;
    } else if (turns_on_the_spot(last_, start)) {
        builder_.mark_corner();
    }
}

}  // namespace engine_paths::detail
