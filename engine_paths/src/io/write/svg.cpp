// An SVG page: the path from above, with its curvature and speed against distance below.
#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "engine_paths/queries.hpp"
#include "io/geo.hpp"
#include "io/numbers.hpp"
#include "io/write/escape.hpp"
#include "io/write/job.hpp"

namespace engine_paths::io::detail {
namespace {

constexpr double left = 80.0;
constexpr double width = 780.0;
constexpr std::size_t chart_samples = 3000;
constexpr std::size_t most_dots = 2000;

using PagePoints = std::vector<glm::dvec2>;

std::string pixels(double value) {
    return fixed_text(value, 2);
}

void draw_text(std::ostream& out, glm::dvec2 at, const char* style, const std::string& text) {
    out << "<text x=\"" << pixels(at.x) << "\" y=\"" << pixels(at.y) << "\" " << style << '>'
        << xml_text(text) << "</text>\n";
}

void draw_line(std::ostream& out, const PagePoints& points, const char* colour, double thickness) {
    out << "<polyline fill=\"none\" stroke-linejoin=\"round\" stroke=\"" << colour
        << "\" stroke-width=\"" << pixels(thickness) << "\" points=\"";
    for (const glm::dvec2& point : points) out << pixels(point.x) << ',' << pixels(point.y) << ' ';
    out << "\"/>\n";
}

void draw_dot(std::ostream& out, glm::dvec2 at, double radius, const char* colour) {
    out << "<circle cx=\"" << pixels(at.x) << "\" cy=\"" << pixels(at.y) << "\" r=\""
        << pixels(radius) << "\" fill=\"" << colour << "\"/>\n";
}

// Up to about `most` round values from `low` to `high`.
std::vector<double> ticks(double low, double high, int most) {
    const double rough = (high - low) / most;
    const double power = std::pow(10.0, std::floor(std::log10(rough)));
    const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    std::vector<double> values;
    for (int i = 0; i <= most; ++i) {
        const double value = (std::ceil(low / step) + i) * step;
        if (value <= high) values.push_back(value);
    }
    return values;
}

// A framed area of the page that shows the values from `low` to `high`.
struct Panel {
    double top;
    double height;
    glm::dvec2 low;
    glm::dvec2 high;

    glm::dvec2 place(glm::dvec2 value) const {
        const glm::dvec2 part = (value - low) / (high - low);
        return {left + part.x * width, top + (1.0 - part.y) * height};
    }

    void draw_axes(std::ostream& out, const std::string& title) const {
        const double bottom = top + height;
        const double right = left + width;
        // Map coordinates need more digits than short_text gives.
        const auto label = [](double value, double range) {
            return fixed_text(value, std::clamp(3 - static_cast<int>(std::log10(range)), 0, 40));
        };
        for (const double x : ticks(low.x, high.x, 10)) {
            const double at = place({x, low.y}).x;
            draw_line(out, {{at, top}, {at, bottom}}, "#e4e4e4", 1.0);
            draw_text(out, {at, bottom + 16.0}, "text-anchor=\"middle\"", label(x, high.x - low.x));
        }
        for (const double y : ticks(low.y, high.y, static_cast<int>(height / 80.0) + 4)) {
            const double at = place({low.x, y}).y;
            draw_line(out, {{left, at}, {right, at}}, "#e4e4e4", 1.0);
            draw_text(out, {left - 6.0, at + 4.0}, "text-anchor=\"end\"", label(y, high.y - low.y));
        }
        draw_line(out, {{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}},
                  "#888888", 1.0);
        draw_text(out, {left, top - 8.0}, "font-weight=\"bold\"", title);
    }

    void draw_curve(std::ostream& out, PagePoints values, const char* colour) const {
        for (glm::dvec2& value : values) value = place(value);
        draw_line(out, values, colour, 1.8);
    }
};

std::optional<Error> draw_plan(const Job& job) {
    constexpr double height = 520.0;
    const Path& path = job.motion.path();
    const auto z_up = [&](const glm::dvec3& v) { return change_up(v, job.document.up, UpAxis::z); };
    const Bounds box = bounds(path);
    const glm::dvec3 size = glm::abs(z_up(box.max - box.min));
    // From above, a path in an upright plane of the axes would be a bare line.
    const bool upright = std::min(size.x, size.y) < 1e-6 * size.z;
    const int across = upright && size.y > size.x ? 1 : 0;
    const auto flat = [&](const glm::dvec3& v) {
        return glm::dvec2(v[across], v[upright ? 2 : 1]);
    };
    const double per_pixel = 1.1 * std::max(flat(size).x / width, flat(size).y / height);
    const glm::dvec2 centre = flat(z_up((box.min + box.max) / 2.0));
    const glm::dvec2 reach = glm::dvec2(width, height) * per_pixel / 2.0;
    const Panel panel{80.0, height, centre - reach, centre + reach};

    const auto line = to_polyline(path, job.options.samples.tolerance.value_or(per_pixel / 10.0));
    if (!line) return line.error();
    PagePoints points;
    for (const PolylinePoint& point : *line) points.push_back(flat(z_up(point.position)));
    panel.draw_axes(job.out,
                    upright ? "Side view; green marks the start" : "Plan; green marks the start");
    panel.draw_curve(job.out, points, "#1f5fbf");
    const std::vector<Waypoint>& waypoints = job.path.waypoints;
    for (std::size_t i = 0; i < waypoints.size() && waypoints.size() <= most_dots; ++i) {
        draw_dot(job.out, panel.place(flat(z_up(waypoints[i].position))),
                 waypoints.size() > 200 ? 0.8 : 3.0, "#222222");
    }
    draw_dot(job.out, panel.place(points[0]), 5.0, "#1a9850");
    return std::nullopt;
}

void draw_chart(std::ostream& out, double top, const std::string& title, const PagePoints& values,
                const char* colour) {
    double low = 0.0;
    double high = 0.0;
    for (const glm::dvec2& value : values) {
        low = std::min(low, value.y);
        high = std::max(high, value.y);
    }
    if (high == low) high = 1.0;
    const double margin = 0.08 * (high - low);
    const Panel panel{
        top, 140.0, {0.0, low < 0.0 ? low - margin : 0.0}, {values.back().x, high + margin}};
    panel.draw_axes(out, title);
    panel.draw_curve(out, values, colour);
}

}  // namespace

std::optional<Error> write_svg(const Job& job) {
    const Motion& motion = job.motion;
    const double length = motion.path().length();
    std::ostream& out = job.out;
    out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"900\" height=\"1030\" "
           "viewBox=\"0 0 900 1030\" font-family=\"sans-serif\" font-size=\"12\">\n"
        << "<title>" << xml_text(job.path.name) << "</title>\n"
        << "<rect width=\"900\" height=\"1030\" fill=\"white\"/>\n";
    draw_text(out, {left, 30.0}, "font-size=\"18\"", job.path.name);
    draw_text(out, {left, 50.0}, "fill=\"#555555\"",
              "length " + short_text(length) + ", duration " + short_text(motion.duration()) +
                  " s, largest curvature " + short_text(motion.path().max_curvature()));
    if (auto fault = draw_plan(job)) return fault;

    // Curvature has a side only where the path is level.
    const glm::dvec3 up = up_vector(job.document.up);
    const Bounds box = bounds(motion.path());
    const bool level = glm::dot(box.max - box.min, up) <= 1e-6 * length;
    PagePoints curvatures;
    PagePoints speeds;
    for (std::size_t i = 0; i <= chart_samples; ++i) {
        const double distance = length * static_cast<double>(i) / chart_samples;
        const MotionState at = motion.at_distance(distance);
        curvatures.emplace_back(distance, level ? glm::dot(glm::cross(at.tangent, at.curvature), up)
                                                : glm::length(at.curvature));
        speeds.emplace_back(distance, at.speed);
    }
    draw_chart(out, 655.0,
               level ? "Curvature by distance; left is positive" : "Curvature by distance",
               curvatures, "#c0392b");
    draw_chart(out, 850.0, "Speed by distance", speeds, "#1a9850");
    out << "</svg>\n";
    return std::nullopt;
}

}  // namespace engine_paths::io::detail
