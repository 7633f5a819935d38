#include "ui/theme.hpp"

#include <cmath>

#include "embedded.hpp"
#include "model/colour.hpp"

namespace editor {
namespace {

constexpr float body_size = 15.0F;

void add_font(std::string_view bytes, float size) {
    // Latin, Greek, Cyrillic and punctuation: file and path names are the user's.
    static constexpr ImWchar ranges[] = {0x20, 0x17f, 0x370, 0x4ff, 0x2010, 0x203a, 0};
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.OversampleH = 2;
    config.RasterizerMultiply = 1.15F;
    ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<char*>(bytes.data()),
                                               static_cast<int>(bytes.size()), std::round(size),
                                               &config, ranges);
}

void set_colours(ImGuiStyle& style) {
    const auto set = [&](Colour colour, std::initializer_list<ImGuiCol> uses) {
        for (const ImGuiCol use : uses) style.Colors[use] = ImGui::ColorConvertU32ToFloat4(colour);
    };
    using namespace palette;
    set(text, {ImGuiCol_Text});
    set(muted, {ImGuiCol_TextDisabled});
    set(panel, {ImGuiCol_WindowBg});
    set(well, {ImGuiCol_MenuBarBg, ImGuiCol_TableHeaderBg});
    set(blend(panel, control, 0.35), {ImGuiCol_PopupBg});
    set(control, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Separator, ImGuiCol_TitleBg,
                  ImGuiCol_TitleBgActive, ImGuiCol_TableBorderLight, ImGuiCol_TableBorderStrong});
    set(blend(control, text, 0.1),
        {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_Border, ImGuiCol_HeaderHovered,
         ImGuiCol_ScrollbarGrab});
    set(blend(control, accent, 0.3),
        {ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive});
    set(accent, {ImGuiCol_SliderGrabActive});
    set(blend(accent, text, 0.2), {ImGuiCol_CheckMark});
    set(with_alpha(accent, 0.65), {ImGuiCol_SliderGrab});
    set(0, {ImGuiCol_ScrollbarBg});
    set(with_alpha(rgb(0), 0.55), {ImGuiCol_ModalWindowDimBg});
}

}  // namespace

void apply_theme(float scale, float density) {
    // In the order of enum Font.
    add_font(embedded::roboto_regular_ttf, body_size * scale * density);
    add_font(embedded::roboto_regular_ttf, 13.0F * scale * density);
    add_font(embedded::roboto_medium_ttf, body_size * scale * density);
    add_font(embedded::roboto_medium_ttf, 21.0F * scale * density);
    ImGui::GetIO().FontGlobalScale = 1.0F / density;
    ImGui::GetIO().ConfigDragClickToInputText = true;

    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowPadding = {12, 10};
    style.FramePadding = {8, 4};
    style.ItemSpacing = {8, 5};
    style.CellPadding = {3, 2};
    style.WindowBorderSize = 1;
    style.WindowRounding = style.PopupRounding = 6;
    style.FrameRounding = style.GrabRounding = style.ChildRounding = 4;
    style.ScrollbarSize = 11;
    style.ScaleAllSizes(scale);
    set_colours(style);
}

ImFont* font(Font which) {
    return ImGui::GetIO().Fonts->Fonts[static_cast<int>(which)];
}

float px(double length) {
    return static_cast<float>(length) * font(Font::body)->FontSize *
           ImGui::GetIO().FontGlobalScale / body_size;
}

}  // namespace editor
