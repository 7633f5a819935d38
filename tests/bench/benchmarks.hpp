// Everything that epaths-bench measures, by name.
#pragma once

#include <span>

namespace bench {

/// Seconds for one fit, sample or query.
struct Comparison {
    double baseline;
    double ours;

    double ratio() const { return baseline / ours; }
};

struct Ratio {
    const char* key;
    const char* goal;
    Comparison (*measure)();
};

std::span<const Ratio> ratios();

// Each of these prints its own rows of the table.

void report_track();
void report_crowd();
void report_drag();
void report_scaling();
void report_space();
void report_warm();

}  // namespace bench
