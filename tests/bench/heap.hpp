// Measures memory by counting what passes through operator new.
#pragma once

#include "bench/measure.hpp"

namespace bench {

/// In bytes, over what was in use before.
struct HeapUse {
    double peak = 0.0;
    /// Still allocated when the work returned.
    double kept = 0.0;
};

/// The work must stay on this thread.
HeapUse heap_use(const Work& work);

}  // namespace bench
