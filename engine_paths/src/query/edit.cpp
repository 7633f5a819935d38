// New paths from the pieces of old ones: trim, reverse, join and transform.
#include <glm/ext/matrix_double3x3.hpp>
#include <glm/gtc/quaternion.hpp>

#include "engine_paths/queries.hpp"
#include "path/errors.hpp"
#include "path/up.hpp"
#include "query/segments.hpp"
#include "query/splicer.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// A path can double with each join, so there has to be an end to it.
constexpr std::size_t max_joined_pieces = 8'000'000;

/// Appends the path's stations in [from, to], moved by `shift`.
void copy_stations(const Path& path, double from, double to, double shift,
                   std::vector<double>& stations) {
    const std::span<const double> all = path.stations();
    for (auto it = std::lower_bound(all.begin(), all.end(), from); it != all.end() && *it <= to;
         ++it) {
        stations.push_back(*it + shift);
    }
}

bool has_closing_station(const Path& path) {
    return !path.stations().empty() && path.stations().back() >= path.length();
}

/// Runs through the seam unless from < to.
Path part_between(const Path& path, double from, double to) {
    const double length = path.length();
    Splicer splicer;
    std::vector<double> stations;
    splicer.add(path, from, from < to ? to : length);
    copy_stations(path, from, from < to ? to : length, -from, stations);
    if (from >= to) {
        if (to > 0.0) splicer.add(path, 0.0, to);
        // A closing waypoint already stands for the first. No denormal: games flush them to zero.
        const double first = has_closing_station(path) ? std::numeric_limits<double>::min() : 0.0;
        copy_stations(path, first, to, length - from, stations);
    }
    return std::move(splicer).finish(false, std::move(stations), path.up());
}

std::optional<Error> check_joint(std::span<const Path> paths, std::size_t from, std::size_t to) {
    const dvec3 end = sample_arriving(PathAccess::data(paths[from]), paths[from].length()).position;
    const double gap = glm::length(paths[to].sample(0.0).position - end);
    if (gap <= touching_gap(paths[from]) + touching_gap(paths[to])) return std::nullopt;
    return make_error(ErrorCode::invalid_input,
                      "path " + std::to_string(to) + " starts " + number_text(gap) +
                          " from the end of path " + std::to_string(from) +
                          "; move it there, or bridge the gap with connect()");
}

}  // namespace
}  // namespace detail

Result<Path> trim(const Path& path, double from, double to) {
    const double length = path.length();
    if (path.closed() && std::isfinite(from) && std::isfinite(to) && from != to) {
        const auto wrapped = [&](double distance) {
            const double along = detail::PathAccess::data(path).normalised(distance);
            return along < length ? along : 0.0;
        };
        const double start = wrapped(from);
        // Wrapping rounds, which must not turn a whole lap into a sliver, or the reverse.
        if (to - from >= length * (1.0 - 1e-14)) return detail::part_between(path, start, start);
        if (to < from || wrapped(to) != start)
            return detail::part_between(path, start, wrapped(to));
    } else if (!path.closed() && std::max(from, 0.0) < std::min(to, length)) {
        return detail::part_between(path, std::max(from, 0.0), std::min(to, length));
    }
    return detail::make_error(ErrorCode::invalid_input,
                              "nothing lies from " + detail::number_text(from) + " to " +
                                  detail::number_text(to) + " on a path of length " +
                                  detail::number_text(length) +
                                  "; give two different distances on it, the earlier one first");
}

Path reverse(const Path& path) {
    const detail::PathData& data = detail::PathAccess::data(path);
    const double length = data.length();
    detail::PathBuilder builder(data.pieces.size());
    if (data.closed && !data.corners.empty() && data.corners[0] == 0.0) builder.mark_corner();
    auto corner = data.corners.rbegin();
    for (std::size_t i = data.pieces.size(); i-- > 0;) {
        if (!(data.piece_length(i) > 0.0)) continue;
        for (; corner != data.corners.rend() && *corner >= data.starts[i + 1]; ++corner) {
            builder.mark_corner();
        }
        // Lengths are differences of the mirrored starts, so that no error adds up.
        builder.add_piece(detail::piece_between(data.pieces[i], data.piece_length(i), 0.0),
                          std::max(length - data.starts[i] - builder.length(), 0.0));
    }

    std::vector<double> stations(data.stations.rbegin(), data.stations.rend());
    for (double& station : stations) station = std::min(length - station, builder.length());
    if (data.closed && !stations.empty() && data.stations[0] == 0.0 &&
        !detail::has_closing_station(path)) {
        stations.pop_back();
        stations.insert(stations.begin(), 0.0);
    }
    builder.set_up(data.up);
    return std::move(builder).finish(data.closed, std::move(stations));
}

Result<Path> join(std::span<const Path> paths, const JoinOptions& options) {
    if (paths.empty()) {
        return detail::make_error(ErrorCode::invalid_input, "give at least one path to join");
    }
    std::size_t pieces = 0;
    for (std::size_t i = 0; i < paths.size(); ++i) {
        pieces += detail::PathAccess::data(paths[i]).pieces.size();
        if (i + 1 == paths.size() && !options.closed) break;
        if (auto error = detail::check_joint(paths, i, (i + 1) % paths.size())) return *error;
    }
    if (pieces > detail::max_joined_pieces) {
        return detail::make_error(ErrorCode::too_large,
                                  "the paths hold more than " +
                                      std::to_string(detail::max_joined_pieces) +
                                      " curves in all; join fewer");
    }

    detail::Splicer splicer;
    std::vector<double> stations;
    bool station_at_joint = false;
    for (const Path& path : paths) {
        const double start = splicer.length();
        splicer.add(path);
        std::span<const double> own = path.stations();
        if (station_at_joint && !own.empty() && own[0] == 0.0) own = own.subspan(1);
        for (const double station : own) {
            stations.push_back(station < path.length() ? std::min(start + station, splicer.length())
                                                       : splicer.length());
        }
        station_at_joint = detail::has_closing_station(path);
    }
    return std::move(splicer).finish(options.closed, std::move(stations), paths[0].up());
}

Result<Path> transform(const Path& path, const glm::dquat& rotation, const glm::dvec3& translation,
                       const glm::dvec3& up) {
    const double size = glm::length(rotation);
    if (!std::isnormal(size) || !detail::is_finite(translation) ||
        detail::largest_component(translation) > 1e30) {
        return detail::make_error(ErrorCode::invalid_input,
                                  "give a finite rotation that is not zero, and a translation "
                                  "within ±1e30");
    }
    if (!detail::is_direction(up)) {
        return detail::make_error(ErrorCode::invalid_option,
                                  "`up` is zero or not finite; give a direction");
    }
    const glm::dmat3 turn = glm::mat3_cast(rotation / size);
    detail::PathData data = detail::PathAccess::data(path);
    data.up = detail::chosen_up(path, up);
    for (detail::Piece& piece : data.pieces) {
        std::visit(
            [&]<class Kind>(Kind& curve) {
                if constexpr (std::is_same_v<Kind, detail::Cubic>) {
                    for (glm::dvec3& term : curve.coefficients) term = turn * term;
                    curve.coefficients[0] += translation;
                } else {
                    curve.start = {turn * curve.start.position + translation,
                                   turn * curve.start.tangent, turn * curve.start.normal};
                }
            },
            piece);
    }
    return detail::PathAccess::make(std::make_shared<const detail::PathData>(std::move(data)));
}

}  // namespace engine_paths
