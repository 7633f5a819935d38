// Labelled rows and other small parts that the panels share. Each returns whether it changed
// its value.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>

#include "model/colour.hpp"
#include "ui/snapshot.hpp"
#include "ui/theme.hpp"

namespace editor {

/// Starts a window fixed to `rect`, with no decoration. Close it with ImGui::End.
void begin_panel(const char* name, const Rect& rect, const glm::dvec2& padding,
                 ImGuiWindowFlags more = 0);
bool section(const char* title, bool open_at_first);
/// Explains the last item while the pointer is on it.
void tip(const char* text);
void wrapped(Colour colour, const std::string& text);
bool toggle_button(const char* label, bool on, const char* explanation = nullptr);
bool button(const char* label, const char* explanation = nullptr);
/// A line of a list that can be chosen.
bool item(const std::string& label, bool chosen = false);
/// Enter presses it too.
bool default_button(const char* label);
/// `pivot` is the point of the text's box that lands on `at`: (1, 0) is its top right.
void draw_text(const glm::dvec2& at, const glm::dvec2& pivot, Font style, Colour colour,
               const std::string& text);

struct Quantity {
    const char* unit = "";
    double low = -std::numeric_limits<double>::max();
    double high = std::numeric_limits<double>::max();
    /// The change for each pixel dragged. 0: in proportion to the value.
    double step = 0.0;
    /// What is shown for each unit stored.
    double shown_scale = 1.0;
    /// For printf. Unset: about four digits.
    const char* format = nullptr;
};

Quantity positive(const char* unit);
Quantity seconds();
/// A latitude or longitude, within this many degrees of 0, to the centimetre.
Quantity degrees_on_earth(double most);
/// Radians, shown as degrees. The bounds are in degrees.
Quantity angle(double low, double high);

/// Drag it, or click to type. Has no label.
bool number_field(const char* id, double& value, const Quantity& quantity);

/// Writes the label, and sizes the next item to fill the row.
void row(const char* label, const char* explanation = nullptr);
bool number_row(const char* label, double& value, const Quantity& quantity,
                const char* explanation = nullptr);
/// With a tick box, which starts the value at `first`. Unticked, it shows `unset`.
bool optional_row(const char* label, std::optional<double>& value, double first,
                  const Quantity& quantity, const char* unset, const char* explanation = nullptr);
/// The same for a limit, which is `off` when unticked.
bool limit_row(const char* label, double& value, double first, const Quantity& quantity,
               const char* explanation = nullptr,
               double off = std::numeric_limits<double>::infinity());
bool check_row(const char* label, bool& value, const char* explanation = nullptr);
bool position_row(const char* label, glm::dvec3& value, double step);

/// Esc closes the topmost menu or list, and then counts for nothing else.
void close_menu_on_escape();

/// `names` are separated by zeros, as for ImGui::Combo.
bool combo(const char* id, int& index, const char* names);

template <class Enum>
bool choice_row(const char* label, Enum& value, const char* names,
                const char* explanation = nullptr) {
    row(label, explanation);
    int index = static_cast<int>(value);
    if (!combo((std::string("##") + label).c_str(), index, names)) return false;
    value = static_cast<Enum>(index);
    return true;
}

}  // namespace editor
