// Files built into the program, so that it runs from anywhere. CMakeLists.txt lists them.
#pragma once

#include <string_view>

namespace editor::embedded {

extern const std::string_view backdrop_vert, backdrop_frag;
extern const std::string_view line_vert, line_frag;
extern const std::string_view road_vert, road_frag;
extern const std::string_view world_vert, world_frag;
extern const std::string_view model_glsl, model_vert, model_frag;
extern const std::string_view track_glsl, crowd_vert;
extern const std::string_view roboto_regular_ttf, roboto_medium_ttf;

}  // namespace editor::embedded
