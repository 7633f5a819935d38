#include "ui/widgets.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace editor {
namespace {

constexpr double label_width = 112.0;

}  // namespace

void begin_panel(const char* name, const Rect& rect, const glm::dvec2& padding,
                 ImGuiWindowFlags more) {
    ImGui::SetNextWindowPos(to_imgui(rect.corner));
    ImGui::SetNextWindowSize(to_imgui(rect.size));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0.0F);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0.0F);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(padding.x), px(padding.y)});
    ImGui::Begin(name, nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBringToFrontOnFocus |
                     more);
    ImGui::PopStyleVar(3);
}

bool section(const char* title, bool open_at_first) {
    ImGui::Dummy({0.0F, px(1)});
    ImGui::PushFont(font(Font::strong));
    ImGui::PushStyleColor(ImGuiCol_Header, blend(palette::panel, palette::control, 0.45));
    const bool open =
        ImGui::CollapsingHeader(title, open_at_first ? ImGuiTreeNodeFlags_DefaultOpen : 0);
    ImGui::PopStyleColor();
    ImGui::PopFont();
    return open;
}

void tip(const char* text) {
    if (!text || !ImGui::IsItemHovered() || ImGui::IsItemActive()) return;
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(300));
    ImGui::TextUnformatted(text);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void wrapped(Colour colour, const std::string& text) {
    ImGui::PushStyleColor(ImGuiCol_Text, colour);
    ImGui::TextWrapped("%s", text.c_str());
    ImGui::PopStyleColor();
}

bool toggle_button(const char* label, bool on, const char* explanation) {
    const Colour lit = blend(palette::control, palette::accent, 0.62);
    ImGui::PushStyleColor(ImGuiCol_Button, on ? lit : palette::control);
    ImGui::PushStyleColor(ImGuiCol_ButtonHovered,
                          blend(on ? lit : palette::control, palette::text, 0.1));
    const bool pressed = ImGui::Button(label);
    ImGui::PopStyleColor(2);
    tip(explanation);
    return pressed;
}

bool default_button(const char* label) {
    return toggle_button(label, true) ||
           ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Enter), false);
}

void draw_text(const glm::dvec2& at, const glm::dvec2& pivot, Font style, Colour colour,
               const std::string& text) {
    ImGui::PushFont(font(style));
    const glm::dvec2 corner = at - pivot * to_glm(ImGui::CalcTextSize(text.c_str()));
    ImGui::GetWindowDrawList()->AddText(to_imgui(corner), colour, text.c_str());
    ImGui::PopFont();
}

Quantity positive(const char* unit) {
    return {.unit = unit, .low = 1e-9};
}

Quantity seconds() {
    return {.unit = "s", .step = 0.02};
}

Quantity angle(double low, double high) {
    return {.unit = "°",
            .low = low,
            .high = high,
            .step = 0.5,
            .shown_scale = 180.0 / std::numbers::pi};
}

bool number_field(const char* id, double& value, const Quantity& quantity) {
    double shown = value * quantity.shown_scale;
    const double step = quantity.step > 0.0 ? quantity.step
                        : shown == 0.0      ? 0.01
                                            : 0.005 * std::abs(shown);
    const std::string unit = quantity.unit;
    const std::string format = (std::abs(shown) >= 1000.0 ? "%.2f" : "%.4g") +
                               (unit.empty() || unit == "°" ? unit : " " + unit);
    if (!ImGui::DragScalar(id, ImGuiDataType_Double, &shown, static_cast<float>(step), nullptr,
                           nullptr, format.c_str()))
        return false;
    if (!std::isfinite(shown)) return false;
    value = std::clamp(shown, quantity.low, quantity.high) / quantity.shown_scale;
    return true;
}

void row(const char* label, const char* explanation) {
    const float start = ImGui::GetCursorPosX();
    ImGui::AlignTextToFramePadding();
    ImGui::TextDisabled("%s", label);
    tip(explanation);
    ImGui::SameLine(start + px(label_width));
    ImGui::SetNextItemWidth(-std::numeric_limits<float>::min());
}

bool number_row(const char* label, double& value, const Quantity& quantity,
                const char* explanation) {
    row(label, explanation);
    return number_field((std::string("##") + label).c_str(), value, quantity);
}

bool optional_row(const char* label, std::optional<double>& value, double first,
                  const Quantity& quantity, const char* unset, const char* explanation) {
    bool set = value.has_value();
    bool changed = check_row(label, set, explanation);
    if (changed) value = set ? std::optional(first) : std::nullopt;
    ImGui::SameLine();
    if (!value) {
        ImGui::TextDisabled("%s", unset);
        return changed;
    }
    ImGui::SetNextItemWidth(-std::numeric_limits<float>::min());
    changed |= number_field((std::string("##value of ") + label).c_str(), *value, quantity);
    return changed;
}

bool limit_row(const char* label, double& value, double first, const Quantity& quantity,
               const char* explanation, double off) {
    std::optional<double> limit;
    if (value != off) limit = value;
    if (!optional_row(label, limit, first, quantity, "no limit", explanation)) return false;
    value = limit.value_or(off);
    return true;
}

bool check_row(const char* label, bool& value, const char* explanation) {
    row(label, explanation);
    return ImGui::Checkbox((std::string("##") + label).c_str(), &value);
}

bool position_row(const char* label, glm::dvec3& value, double step) {
    row(label);
    const float gap = px(3);
    const float width = (ImGui::GetContentRegionAvail().x - 2.0F * gap) / 3.0F;
    bool changed = false;
    for (int axis = 0; axis < 3; ++axis) {
        if (axis > 0) ImGui::SameLine(0.0F, gap);
        ImGui::SetNextItemWidth(width);
        changed |= number_field((std::string("##") + label + "xyz"[axis]).c_str(), value[axis],
                                {.step = step});
    }
    return changed;
}

}  // namespace editor
