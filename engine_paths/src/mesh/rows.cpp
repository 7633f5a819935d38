// The path's curvature gives a first set of rows. Frames and widths can only be sampled, so each
// step is then probed at its thirds, and divided if the corners of the profile stray.
#include "mesh/rows.hpp"

#include <utility>

#include "mesh/chords.hpp"
#include "mesh/tolerance.hpp"
#include "numerics/double_pair.hpp"
#include "path/errors.hpp"
#include "path/sampling.hpp"
#include "query/segments.hpp"

namespace engine_paths::detail {
namespace {

/// The most that a cubic error can exceed its larger value at the thirds.
constexpr double unsampled_error = 1.3;
/// A mitre reaches forwards by at most this many times its offset: turns up to 152°.
constexpr double mitre_limit = 4.0;
/// On reaching this many rows, the total is estimated, so that too many are refused early.
constexpr std::size_t rows_before_estimate = 100'000;

std::array<double, 2> thirds(double from, double to) {
    const double third = (to - from) / 3.0;
    return {from + third, to - third};
}

Width width_at(const MeshOptions& options, double distance) {
    return options.width_at ? options.width_at(distance) : options.width;
}

double default_tolerance(const Path& path, const ProfileBox& box, const MeshOptions& options) {
    constexpr int samples = 32;
    double size = box.high.y - box.low.y;
    for (int i = 0; i <= samples; ++i) {
        const Width width = width_at(options, path.length() * i / samples);
        size = std::max(size, (width.left + width.right) * (box.high.x - box.low.x));
    }
    return std::max(size > 0.0 ? size / 500.0 : 1e-5 * path.length(), finest_tolerance(path));
}

class RowPlanner {
public:
    RowPlanner(const Path& path, const ProfileBox& box, const MeshOptions& options,
               double tolerance, std::size_t max_rows)
        : path_(path),
          data_(PathAccess::data(path)),
          options_(options),
          frames_(path, options.frames),
          probes_{box.low, box.high, dvec2(box.low.x, box.high.y), dvec2(box.high.x, box.low.y)},
          probe_count_(box.low.y == box.high.y ? 2 : 4),
          tolerance_(tolerance),
          shortest_(std::max(1e-3 * tolerance, finest_tolerance(path))),
          max_rows_(max_rows) {}

    Result<std::vector<Row>> plan() && {
        const std::vector<double> run_ends = smooth_run_ends(data_);
        auto ends =
            chord_ends(data_, stops(run_ends), {0.7 * tolerance_, options_.max_step, max_rows_});
        if (!ends) return too_many_rows();
        ends_ = *std::move(ends);

        rows_.reserve(std::min(ends_.size() * 5 / 4 + run_ends.size(), max_rows_));
        std::vector<std::size_t> run_starts;
        auto end = ends_.begin() + 1;
        for (std::size_t run = 1; run < run_ends.size() && !error_; ++run) {
            run_starts.push_back(rows_.size());
            rows_.push_back(row_at(run_ends[run - 1]));
            const auto run_end = std::lower_bound(end, ends_.end(), run_ends[run]);
            extend_through({end, run_end});
            end = run_end;
            extend_to(row_arriving(*end++));
        }
        if (error_) return *error_;
        run_starts.push_back(rows_.size());
        mitre_corners(run_starts);
        return std::move(rows_);
    }

private:
    static Error too_many_rows() {
        return too_many("vertices", "use a larger tolerance or max_step, or a simpler profile");
    }

    /// Keys of width and roll lie at waypoints, and could be missed between two probes.
    std::vector<double> stops(const std::vector<double>& run_ends) const {
        if (!options_.width_at && !options_.frames) return run_ends;
        std::vector<double> all(run_ends.size() + data_.stations.size());
        std::merge(run_ends.begin(), run_ends.end(), data_.stations.begin(), data_.stations.end(),
                   all.begin());
        all.erase(std::unique(all.begin(), all.end()), all.end());
        return all;
    }

    void note_error(double distance, const SectionAxes& axes, const Width& width) {
        if (error_) return;
        error_ = std::isnan(axes.right.x)
                     ? bad_frame_error(distance)
                     : make_error(ErrorCode::invalid_option,
                                  "the width at distance " + number_text(distance) + " is " +
                                      number_text(width.left + width.right) +
                                      "; make it finite, and 0 or more");
    }

    Row make_row(double distance, const Sample& at, const SectionAxes& axes, const Width& width) {
        const double whole = width.left + width.right;
        if (std::isnan(axes.right.x) ||
            !(whole >= 0.0 && std::abs(width.left) + std::abs(width.right) <= 1e30)) [[unlikely]] {
            note_error(distance, axes, width);
        }
        return {distance, at.position, at.tangent, axes, 0.5 * (width.right - width.left), whole};
    }

    /// Frames and widths are read at `read_at`.
    Row make_row(double distance, const Sample& at, double read_at) {
        const SectionAxes axes = frames_.at(read_at, at.tangent);
        return make_row(distance, at, axes, width_at(options_, read_at));
    }

    Row row_at(double distance) { return make_row(distance, path_.sample(distance), distance); }

    Row row_arriving(double distance) {
        const bool open_end = !data_.closed && distance == data_.length();
        return make_row(distance, sample_arriving(data_, distance),
                        open_end ? distance : just_before(distance));
    }

    /// The square of how far the profile, at the thirds of the way between two rows, is from
    /// straight edges. Edges that stray by less than `enough2` may be left out.
    double stray2(const Row& from, std::span<const Row, 2> between, const Row& to,
                  double enough2) const {
        DoublePair most = twice(0.0);
        for (std::size_t i = 0; i < probe_count_; i += 2) {
            const DoublePair x{probes_[i].x, probes_[i + 1].x};
            const DoublePair y{probes_[i].y, probes_[i + 1].y};
            const auto place = [&](const Row& row) {
                return twice(row.position - from.position) +
                       ((row.middle + x * row.width) * twice(row.axes.right) +
                        y * twice(row.axes.up));
            };
            const VectorPair start = place(from);
            const VectorPair edge = place(to) - start;
            const std::array points{place(between[0]) - start, place(between[1]) - start};
            // The edge's own thirds are usually near enough, and need no projection.
            const VectorPair third = twice(1.0 / 3.0) * edge;
            const VectorPair first = points[0] - third;
            const VectorPair second = points[1] - (edge - third);
            const DoublePair bound = each_max(each_dot(first, first), each_dot(second, second));
            if (std::max<double>(bound[0], bound[1]) <= enough2) continue;

            const DoublePair inverse_length2 = 1.0 / each_max(each_dot(edge, edge), twice(1e-200));
            for (const VectorPair& point : points) {
                const DoublePair t = each_dot(point, edge) * inverse_length2;
                const VectorPair miss =
                    point - each_min(each_max(t, twice(0.0)), twice(1.0)) * edge;
                most = each_max(most, each_dot(miss, miss));
            }
        }
        return std::max<double>(most[0], most[1]);
    }

    /// The number of equal parts into which the step between two rows must be divided.
    int parts_needed(const Row& from, std::span<const Row, 2> between, const Row& to) const {
        const double allowed2 = square(tolerance_ / unsampled_error);
        const double error2 = stray2(from, between, to, allowed2);
        // A callback that jumps never fits, so there is a shortest step.
        if (!(error2 > allowed2) || to.distance - from.distance <= shortest_) return 1;
        const double error = unsampled_error * std::sqrt(error2);
        return static_cast<int>(std::clamp(std::sqrt(error / tolerance_) + 1.0, 2.0, 8.0));
    }

    int parts_needed(const Row& from, const Row& to) {
        const auto [first, second] = thirds(from.distance, to.distance);
        return parts_needed(from, std::array{row_at(first), row_at(second)}, to);
    }

    /// Knuth's estimate of a tree's size: follow single branches, and multiply their divisions.
    double estimate_rows() {
        constexpr int branches = 2048;
        const auto steps = static_cast<double>(ends_.size() - 1);
        double sum = 0.0;
        for (int i = 0; i < branches; ++i) {
            const double place = steps * std::fmod((i + 0.5) * std::numbers::phi, 1.0);
            const auto index = static_cast<std::size_t>(place);
            double from = ends_[index];
            double step = ends_[index + 1] - from;
            const double target = from + step * (place - std::floor(place));
            double rows = steps;
            while (step > shortest_) {
                const int parts = parts_needed(
                    row_at(from), row_arriving(std::min(from + step, ends_[index + 1])));
                if (parts == 1) break;
                rows *= parts;
                step /= parts;
                from += step * std::floor((target - from) / step);
            }
            sum += rows;
        }
        return sum / branches;
    }

    bool has_too_many_rows() {
        if (rows_.size() < rows_before_estimate || std::exchange(estimated_, true)) {
            return rows_.size() >= max_rows_;
        }
        return estimate_rows() > 1.05 * static_cast<double>(max_rows_);
    }

    void extend_to(const Row& to) {
        if (!error_) extend_to(to, parts_needed(rows_.back(), to));
    }

    void extend_to(const Row& to, int parts) {
        if (!error_ && has_too_many_rows()) error_ = too_many_rows();
        if (error_) return;
        if (parts == 1) return rows_.push_back(to);
        const double start = rows_.back().distance;
        for (int i = 1; i < parts; ++i)
            extend_to(row_at(start + (to.distance - start) * i / parts));
        extend_to(to);
    }

    /// extend_to() a row at each distance, with the rows and their probes made in batches.
    void extend_through(std::span<const double> ends) {
        std::array<double, max_batch> distances;
        std::array<Sample, max_batch> samples;
        std::array<SectionAxes, max_batch> axes;
        std::array<Row, max_batch> rows;
        while (!ends.empty() && !error_) {
            // Each step has its end, then its two probes.
            std::size_t count = 0;
            for (double from = rows_.back().distance; !ends.empty() && count + 3 <= max_batch;) {
                distances[count++] = ends.front();
                for (const double probe : thirds(from, ends.front())) distances[count++] = probe;
                from = ends.front();
                ends = ends.subspan(1);
            }
            sample_batch(data_, std::span(distances).first(count), samples.data());
            frames_.at(std::span(distances).first(count), samples.data(), axes.data());
            for (std::size_t i = 0; i < count; ++i) {
                const Width width = width_at(options_, distances[i]);
                make_in(rows[i],
                        [&] { return make_row(distances[i], samples[i], axes[i], width); });
            }
            std::array<int, max_batch / 3> parts;
            for (std::size_t i = 0; i < count; i += 3) {
                const auto between = std::span(rows).subspan(i + 1).first<2>();
                parts[i / 3] = parts_needed(i == 0 ? rows_.back() : rows[i - 3], between, rows[i]);
            }
            for (std::size_t i = 0; i < count; i += 3) extend_to(rows[i], parts[i / 3]);
        }
    }

    /// Leans the row at one end of a run into the plane with this normal. The lean fades out along
    /// the run, or rows close to the corner would cross on its inside.
    void lean_run(std::size_t corner, std::size_t far_end, const dvec3& normal) {
        const Row at = rows_[corner];
        const dvec2 sideways(glm::dot(at.axes.right, normal), glm::dot(at.axes.up, normal));
        const double forwards =
            std::max(glm::dot(at.tangent, normal), glm::length(sideways) / mitre_limit);
        if (!(forwards > 1e-9)) return;  // The path doubles straight back.
        const dvec2 lean = -sideways / forwards;
        double reach = shortest_;
        for (const dvec2& probe : probes_) {
            reach = std::max(reach, 2.0 * std::abs(glm::dot(at.scaled(probe), lean)));
        }
        reach = std::min(reach, std::abs(rows_[far_end].distance - at.distance));
        for (std::size_t i = corner; i != far_end; i = far_end > corner ? i + 1 : i - 1) {
            const double share = 1.0 - std::abs(rows_[i].distance - at.distance) / reach;
            if (share <= 0.0) break;
            rows_[i].lean += share * lean;
        }
    }

    bool coincide(const Row& a, const Row& b) const {
        return std::all_of(probes_.begin(), probes_.end(), [&](const dvec2& probe) {
            return glm::length(a.offset(probe) - b.offset(probe)) <= 1e-3 * tolerance_;
        });
    }

    /// `run_starts` holds the first row of each run, then the number of rows.
    void mitre_corners(const std::vector<std::size_t>& run_starts) {
        const std::size_t runs = run_starts.size() - 1;
        for (std::size_t run = 0; run + 1 < runs + (data_.closed ? 1 : 0); ++run) {
            const std::size_t next = (run + 1) % runs;
            const std::size_t arriving = run_starts[run + 1] - 1;
            const std::size_t leaving = run_starts[next];
            const dvec3 normal = rows_[arriving].tangent + rows_[leaving].tangent;
            lean_run(arriving, run_starts[run], normal);
            lean_run(leaving, run_starts[next + 1] - 1, normal);
            rows_[leaving].joined_to_last = !coincide(rows_[arriving], rows_[leaving]);
        }
        if (!data_.closed) return;
        // The seam needs a row of its own at the full length, for the sake of the UVs.
        Row seam = rows_.front();
        seam.distance = data_.length();
        if (seam.joined_to_last) {
            rows_.push_back(seam);
        } else if (data_.corners.empty() || data_.corners[0] > 0.0) {
            seam.joined_to_last = true;
            rows_.back() = seam;
        }
    }

    const Path& path_;
    const PathData& data_;
    const MeshOptions& options_;
    SectionFrames frames_;
    std::array<dvec2, 4> probes_;
    std::size_t probe_count_;
    double tolerance_;
    double shortest_;
    std::size_t max_rows_;
    /// The distances that the path's curvature alone calls for.
    std::vector<double> ends_;
    std::vector<Row> rows_;
    bool estimated_ = false;
    std::optional<Error> error_;
};

}  // namespace

Result<std::vector<Row>> plan_rows(const Path& path, const ProfileBox& box,
                                   const MeshOptions& options, std::size_t max_rows) {
    const double tolerance =
        options.tolerance ? *options.tolerance : default_tolerance(path, box, options);
    if (auto error = check_tolerance(path, tolerance)) return *error;
    if (auto error = check_positive("max_step", options.max_step)) return *error;
    return RowPlanner(path, box, options, tolerance, max_rows).plan();
}

}  // namespace engine_paths::detail
