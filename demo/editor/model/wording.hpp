// The libraries' messages, put in the editor's terms.
#pragma once

#include <string>

namespace editor {

/// Names the editor's control in place of each command-line flag or C++ field. Advice for which
/// there is no control is left out.
std::string for_editor(const std::string& message);

}  // namespace editor
