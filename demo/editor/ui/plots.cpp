#include <algorithm>
#include <cmath>

#include "model/text.hpp"
#include "ui/timeline.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

struct Plot {
    const char* name;
    const char* unit;
    Colour colour;
    std::span<const double> values;
    /// A second, fainter line on the same scale.
    std::span<const double> companion;
    /// Values below this are rounding error, and are not magnified to fill the plot.
    double floor;
};

double value_at(std::span<const double> values, double share) {
    const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(values.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), values.size() - 2);
    return std::lerp(values[below], values[below + 1], place - static_cast<double>(below));
}

void draw_plot(const Plot& plot, const Preview& preview, const TimeAxis& axis, const Rect& rect,
               double time) {
    const ep::Motion& motion = preview.motion;
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const double top = rect.corner.y;
    const double bottom = top + rect.size.y;
    canvas.PushClipRect(to_imgui({axis.left, top}), to_imgui({axis.right, bottom}), true);
    canvas.AddRectFilled(to_imgui({axis.left, top}), to_imgui({axis.right, bottom}), palette::well,
                         px(3));
    for (const ep::Violation& violation : preview.violations) {
        canvas.AddRectFilled(to_imgui({axis.x(violation.start_time), top}),
                             to_imgui({axis.x(violation.end_time) + 1.0, bottom}),
                             with_alpha(palette::warning, 0.16));
    }

    double low = 0.0;
    double high = plot.floor;
    for (const std::span<const double> series : {plot.values, plot.companion}) {
        for (const double value : series) {
            low = std::min(low, value);
            high = std::max(high, value);
        }
    }
    const auto y_of = [&](double value) {
        return std::lerp(bottom - px(3), top + px(3), (value - low) / (high - low));
    };
    canvas.AddLine(to_imgui({axis.left, y_of(0.0)}), to_imgui({axis.right, y_of(0.0)}),
                   with_alpha(palette::text, 0.12));
    const auto trace = [&](std::span<const double> series, Colour colour, double width) {
        for (std::size_t i = 0; i < series.size(); ++i) {
            const double share = static_cast<double>(i) / static_cast<double>(series.size() - 1);
            canvas.PathLineTo(to_imgui(
                {axis.x(motion.start_time() + share * motion.duration()), y_of(series[i])}));
        }
        canvas.PathStroke(colour, 0, px(width));
    };
    trace(plot.companion, with_alpha(palette::text, 0.35), 1.0);
    trace(plot.values, plot.colour, 1.5);
    canvas.PopClipRect();

    const double share = (time - motion.start_time()) / motion.duration();
    const auto reading = [&](std::span<const double> series) {
        const double value = value_at(series, share);
        return std::abs(value) < 1e-3 * (high - low) ? std::string("0")
               : std::abs(value) < 1e3               ? printed("%.3g", value)
                                                     : rounded(value);
    };
    canvas.AddCircleFilled(to_imgui({axis.x(time), y_of(value_at(plot.values, share))}), px(3),
                           plot.colour);
    const double middle = rect.centre().y - (plot.companion.empty() ? 0.0 : px(7));
    const auto caption = [&](double y, const char* name, Colour colour,
                             std::span<const double> series) {
        draw_text({rect.corner.x + px(2), y}, {0.0, 0.5}, Font::small, colour, name);
        draw_text({axis.left - px(10), y}, {1.0, 0.5}, Font::small, palette::text,
                  reading(series) + " " + plot.unit);
    };
    caption(middle, plot.name, plot.colour, plot.values);
    if (!plot.companion.empty())
        caption(middle + px(14), "sideways", palette::muted, plot.companion);
}

}  // namespace

void draw_plots(const Preview& preview, const TimeAxis& axis, const Rect& rect, double time) {
    const Plots& values = preview.plots;
    const double speed = preview.path().length() / preview.motion.duration();
    const Plot plots[] = {
        {"Curvature", "/m", palette::comb, values.curvature, {}, 0.01 / preview.extent},
        {"Speed", "m/s", palette::series(5), values.speed, {}, 1.25 * speed},
        {"Acceleration", "m/s²", palette::series(1), values.acceleration_along,
         values.acceleration_across, 0.01 * speed * speed / preview.extent},
    };
    Rect row = {rect.corner, {rect.size.x, rect.size.y / 3.0 - px(2)}};
    for (const Plot& plot : plots) {
        draw_plot(plot, preview, axis, row, time);
        row.corner.y += row.size.y + px(3);
    }
}

}  // namespace editor
