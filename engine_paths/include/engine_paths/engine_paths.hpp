// The whole C++ API of the core library. The file formats, in engine_paths/io/, are a library of
// their own.
#pragma once

#include "engine_paths/clearance.hpp"
#include "engine_paths/closest.hpp"
#include "engine_paths/denoise.hpp"
#include "engine_paths/fit.hpp"
#include "engine_paths/follow.hpp"
#include "engine_paths/frames.hpp"
#include "engine_paths/lane.hpp"
#include "engine_paths/mesh.hpp"
#include "engine_paths/motion.hpp"
#include "engine_paths/path.hpp"
#include "engine_paths/queries.hpp"
#include "engine_paths/relaxed.hpp"
#include "engine_paths/replan.hpp"
#include "engine_paths/result.hpp"
#include "engine_paths/track.hpp"
#include "engine_paths/vehicle.hpp"
#include "engine_paths/waypoint.hpp"
#include "engine_paths/width.hpp"
