// Roads that start or end on others, as their trunks are edited.
#pragma once

#include "model/session.hpp"

namespace editor {

/// After `edited` has changed, puts its ends back on its trunks, and carries its branches' ends
/// along, each at the same share of the same leg. `before` is from before the change.
void keep_branches_attached(Document& document, std::size_t edited,
                            std::span<const Outcome> before);

/// For each path, whether an edit to this one changes it: itself, its branches and theirs, and the
/// trunks of any of those, whose junctions move.
std::vector<bool> roads_changed_by(const Document& document, std::size_t edited);

/// Whether `branch` is `trunk`, or leaves or joins it by way of any number of others.
bool depends_on(const Document& document, std::size_t branch, std::size_t trunk);

}  // namespace editor
