// The two ways to a mission that can be written.
#pragma once

#include "io/write/job.hpp"

namespace engine_paths::io::detail {

/// The path's own mission, with the edits that were made to its waypoints. Items keep their ids,
/// and new ones get ids of their own.
Result<Mission> edited_mission(const Job& job, const Mission& mission);

/// A take-off, waypoints along the curve, and an ending.
Result<Mission> composed_mission(const Job& job);

/// Chooses between those, and measures the heights. Warnings go to the job's.
Result<MissionExport> prepare_mission(const Job& job);

/// Numbers the items from 1, and points jumps at their targets' new numbers.
void renumber(std::vector<MissionItem>& items);

}  // namespace engine_paths::io::detail
