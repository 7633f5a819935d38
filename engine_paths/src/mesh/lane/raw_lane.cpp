#include "mesh/lane/raw_lane.hpp"

#include "path/errors.hpp"
#include "query/segments.hpp"
#include "query/splicer.hpp"

namespace engine_paths::detail {
namespace {

/// The link that starts the span holding `distance`, and how far through the span that is.
std::pair<const Link*, double> locate(std::span<const Link> links, double Link::* member,
                                      double distance) {
    const Link* next =
        std::upper_bound(links.data() + 1, &links.back(), distance,
                         [member](double d, const Link& l) { return d < l.*member; });
    const Link* link = next - 1;
    const double span = next->*member - link->*member;
    return {link, span > 0.0 ? std::clamp((distance - link->*member) / span, 0.0, 1.0) : 1.0};
}

class RawLaneBuilder {
public:
    RawLaneBuilder(const OffsetCurve& curve, double tolerance)
        : curve_(curve), tolerance_(tolerance), slack_(touching_gap(curve.centre())) {}

    Result<RawLane> build() && {
        const Path& centre = curve_.centre();
        const std::vector<double> ends = smooth_run_ends(PathAccess::data(centre));
        const std::vector<Fold> bends = curve_.bend_folds();
        auto bend = bends.begin();
        for (std::size_t run = 1; run < ends.size(); ++run) {
            double from = ends[run - 1];
            for (; bend != bends.end() && bend->to <= ends[run]; ++bend) {
                if (auto error = add_stretch(from, bend->from)) return *error;
                const double start = splicer_.length();
                if (auto error = add_stretch(bend->from, bend->to)) return *error;
                note_fold(*bend, start);
                from = bend->to;
            }
            if (auto error = add_stretch(from, ends[run])) return *error;
            if (run + 1 < ends.size() || has_corner_at_seam()) round_corner(ends[run]);
        }
        if (!(splicer_.length() > 0.0)) {
            return make_error(ErrorCode::no_solution,
                              "the offset equals the radius all along, so the lane is a single "
                              "point; use another offset");
        }
        if (centre.closed()) splicer_.bridge_to(splicer_.start(), slack_);
        links_.push_back({centre.length(), splicer_.length()});
        return RawLane{std::move(splicer_).finish(centre.closed(), {}, centre.up()),
                       std::move(links_), std::move(folds_), std::move(fold_ranges_)};
    }

private:
    bool has_corner_at_seam() const {
        const Path& centre = curve_.centre();
        return centre.closed() && !centre.corners().empty() && centre.corners()[0] == 0.0;
    }

    void note_fold(const Fold& fold, double lane_start) {
        folds_.push_back(fold);
        fold_ranges_.push_back({lane_start, splicer_.length()});
    }

    void add_path(const Path& part, std::span<const Link> links) {
        splicer_.bridge_to(part.sample(0.0).position, slack_);
        for (const Link& link : links) {
            links_.push_back({link.centre, splicer_.length() + link.lane, link.bow});
        }
        splicer_.add(part);
    }

    std::optional<Error> add_stretch(double from, double to) {
        if (!(from < to)) return std::nullopt;
        const Path& centre = curve_.centre();
        const bool periodic =
            centre.closed() && !has_corner_at_seam() && from == 0.0 && to == centre.length() &&
            glm::length(curve_.arriving(to).tip() - curve_.leaving(0.0).tip()) <= 0.1 * tolerance_;
        const Result<OffsetSpline> spline = fit_offset(curve_, from, to, periodic, tolerance_);
        if (!spline) return spline.error();
        if (spline->path) {
            add_path(*spline->path, spline->links);
        } else {
            links_.push_back({from, splicer_.length()});
        }
        return std::nullopt;
    }

    /// Swings the offset round the corner, as if that were a bend of no radius.
    void round_corner(double distance) {
        const double after = before_seam(PathAccess::data(curve_.centre()), distance);
        const OffsetCurve::Spoke from = curve_.arriving(distance);
        const OffsetCurve::Spoke to = curve_.leaving(after);
        if (!(glm::length(to.offset - from.offset) > slack_)) return;

        const double radius = curve_.size();
        const dvec3 outwards = from.offset / radius;
        const dvec3 towards = reject(to.offset, outwards);
        // Where the path doubles straight back, the lane goes round its tip.
        const dvec3 heading =
            glm::length(towards) > 1e-9 * radius || glm::dot(from.offset, to.offset) > 0.0
                ? glm::normalize(towards)
                : from.hub.tangent;
        PathBuilder arc;
        arc.add(PlanarSpiral{{from.tip(), heading, -outwards}, 1.0 / radius, 0.0, 0.0},
                radius * angle_between(from.offset, to.offset));
        const double start = splicer_.length();
        add_path(std::move(arc).finish(false, {}), std::array{Link{distance, 0.0}});
        if (glm::dot(heading, from.hub.tangent) < -1e-9) note_fold({after, after}, start);
    }

    const OffsetCurve& curve_;
    double tolerance_;
    double slack_;
    Splicer splicer_;
    std::vector<Link> links_;
    std::vector<Fold> folds_;
    std::vector<LaneRange> fold_ranges_;
};

}  // namespace

double lane_distance(std::span<const Link> links, double centre) {
    const auto [link, x] = locate(links, &Link::centre, centre);
    return std::lerp(link[0].lane, link[1].lane, x + link->bow * x * (1.0 - x));
}

double centre_distance(std::span<const Link> links, double lane) {
    const auto [link, y] = locate(links, &Link::lane, lane);
    const double rate = 1.0 + link->bow;
    const double root = std::sqrt(std::max(square(rate) - 4.0 * link->bow * y, 0.0));
    return std::lerp(link[0].centre, link[1].centre,
                     y > 0.0 ? std::min(2.0 * y / (rate + root), 1.0) : 0.0);
}

Result<RawLane> make_raw_lane(const OffsetCurve& curve, double tolerance) {
    return RawLaneBuilder(curve, tolerance).build();
}

}  // namespace engine_paths::detail
