// The families of random inputs for the taut and rounded curves.
#pragma once

#include "support/walks.hpp"

namespace testing {

/// Legs from 1 to 100 long and turns to 170°, open or closed.
WalkOutcome taut_in_plane(Random& random);
WalkOutcome taut_in_space(Random& random);
/// Walks in plan over hills of any height, with level legs among them.
WalkOutcome taut_on_terrain(Random& random);
/// Legs from 0.001 to 1,000, with turns of next to nothing and next to 180°.
WalkOutcome taut_extreme(Random& random);
/// A broken promise must come with a warning.
WalkOutcome taut_controlled(Random& random);
WalkOutcome taut_limited(Random& random);
WalkOutcome taut_appended(Random& random);
WalkOutcome rounded_walk(Random& random);

}  // namespace testing
