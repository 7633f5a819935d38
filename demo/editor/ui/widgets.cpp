#include "ui/widgets.hpp"

#include <imgui_internal.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

namespace editor {
namespace {

constexpr double label_width = 112.0;

/// Dear ImGui has one field being typed in at a time.
struct TypedNumber {
    ImGuiID field = 0;
    double value = 0.0;
    /// When the field was last drawn. One that has been hidden since has lost its number.
    int frame = 0;
} typed_number;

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
    note_control(title);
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
    note_text(text);
    ImGui::PopStyleColor();
}

bool toggle_button(const char* label, bool on, const char* explanation) {
    const Colour lit = blend(palette::control, palette::accent, 0.62);
    ImGui::PushStyleColor(ImGuiCol_Button, on ? lit : palette::control);
    ImGui::PushStyleColor(ImGuiCol_ButtonHovered,
                          blend(on ? lit : palette::control, palette::text, 0.1));
    const bool pressed = ImGui::Button(label);
    ImGui::PopStyleColor(2);
    note_control(label);
    tip(explanation);
    return pressed;
}

bool button(const char* label, const char* explanation) {
    return toggle_button(label, false, explanation);
}

bool item(const std::string& label, bool chosen) {
    const bool pressed = ImGui::Selectable(label.c_str(), chosen);
    note_control(label);
    return pressed;
}

bool combo(const char* id, int& index, const char* names) {
    std::vector<std::string> labels;
    for (const char* name = names; *name != '\0'; name += labels.back().size() + 1)
        labels.emplace_back(name);
    const int before = index;
    const std::string shown = index >= 0 && index < std::ssize(labels) ? labels[index] : "";
    note_text(shown);
    if (!ImGui::BeginCombo(id, shown.c_str(), ImGuiComboFlags_HeightLarge)) return false;
    for (int i = 0; i < std::ssize(labels); ++i) {
        if (item(labels[i], i == before)) index = i;
    }
    ImGui::EndCombo();
    return index != before;
}

void close_menu_on_escape() {
    const int key = ImGui::GetKeyIndex(ImGuiKey_Escape);
    const auto& popups = ImGui::GetCurrentContext()->OpenPopupStack;
    if (popups.empty() || !ImGui::IsKeyPressed(key, false)) return;
    if (popups.back().Window == ImGui::GetTopMostPopupModal()) return;
    ImGui::ClosePopupToLevel(popups.Size - 1, true);
    // A key counts as pressed while it has been down for no time.
    ImGui::GetIO().KeysDownDuration[key] = std::numeric_limits<float>::min();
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
    note_text(text);
    ImGui::PopFont();
}

Quantity positive(const char* unit) {
    return {.unit = unit, .low = 1e-9};
}

Quantity seconds() {
    return {.unit = "s", .step = 0.02};
}

Quantity degrees_on_earth(double most) {
    return {.unit = "°", .low = -most, .high = most, .step = 2e-6, .format = "%.7f"};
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
    const char* digits = quantity.format             ? quantity.format
                         : std::abs(shown) >= 1000.0 ? "%.2f"
                                                     : "%.4g";
    const std::string format = digits + (unit.empty() || unit == "°" ? unit : " " + unit);
    const ImGuiID key = ImGui::GetID(id);
    const bool changed =
        ImGui::DragScalar(id, ImGuiDataType_Double, &shown, static_cast<float>(step), nullptr,
                          nullptr, format.c_str());
    // A typed number counts once it is whole: on the way to 25, 2 may be out of order or range.
    if (changed && ImGui::TempInputIsActive(key)) {
        typed_number = {key, shown, ImGui::GetFrameCount()};
        return false;
    }
    if (typed_number.field == key &&
        std::exchange(typed_number.frame, ImGui::GetFrameCount()) + 1 < ImGui::GetFrameCount())
        typed_number.field = 0;
    if (typed_number.field == key && !ImGui::IsItemActive()) {
        typed_number.field = 0;
        if (ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape), false)) return false;
        shown = typed_number.value;
    } else if (!changed) {
        return false;
    }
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
    const glm::dvec2 field = to_glm(ImGui::GetCursorScreenPos()) + 0.5 * ImGui::GetFrameHeight();
    note_control(label, field);
    note_control(std::string(label) + " value", field + glm::dvec2(px(90), 0.0));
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
        // Rounding error reads as 0.
        double shown = std::abs(value[axis]) < 1e-4 * step ? 0.0 : value[axis];
        if (number_field((std::string("##") + label + "xyz"[axis]).c_str(), shown,
                         {.step = step})) {
            value[axis] = shown;
            changed = true;
        }
        note_control(std::string(label) + " " + "xyz"[axis]);
    }
    return changed;
}

}  // namespace editor
