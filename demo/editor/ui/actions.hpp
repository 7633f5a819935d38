// One list of commands, from which the menus, the shortcuts and the help are all made.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "model/workspace.hpp"
#include "ui/files.hpp"

namespace editor {

struct Shortcut {
    /// A GLFW key code, or 0.
    int key = 0;
    bool ctrl = false;
    bool shift = false;

    std::string name() const;
};

struct Action {
    const char* menu;
    std::string label;
    Shortcut shortcut;
    std::function<void()> run;
    bool enabled = true;
    bool checked = false;
};

/// As things stand this frame.
std::vector<Action> list_actions(Workspace& workspace, Files& files, bool& help_open);
/// Runs the action whose keys were just pressed, if any.
void run_shortcut(const std::vector<Action>& actions);

/// Returns its height.
float draw_menu_bar(const std::vector<Action>& actions, const Workspace& workspace, Files& files);
void draw_help(const std::vector<Action>& actions, bool& open);

}  // namespace editor
