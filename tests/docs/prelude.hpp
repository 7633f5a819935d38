// What the documentation's shorter examples may use without declaring it.
#pragma once

#include <cstdio>
#include <glm/geometric.hpp>
#include <string>
#include <vector>

#include "engine_paths/engine_paths.hpp"

namespace ep = engine_paths;

extern std::vector<ep::Waypoint> waypoints;
extern ep::Path path;
extern ep::Motion motion;
extern ep::Track track;

void log(const std::string& message);
