// epaths-bench: speed ratios as JSON, or every benchmark as a table.
#include <algorithm>
#include <array>
#include <cstdio>
#include <string_view>

#include "bench/benchmarks.hpp"
#include "bench/measure.hpp"

namespace bench {
namespace {

struct Section {
    const char* key;
    const char* title;
    void (*report)();
};

constexpr std::array<Section, 6> sections{{
    {"track", "Track of the test circuit", report_track},
    {"crowd", "A million agents advanced and posed with orientation, a frame", report_crowd},
    {"drag", "Dragging a point of a 1,000-point circuit, a frame", report_drag},
    {"space", "Time in space / time in a plane, 1,000 points", report_space},
    {"warm", "Cold fit / warm refit after one of 1,000 points moves", report_warm},
    {"scaling", "Time and peak memory per point, by number of points", report_scaling},
}};

struct Request {
    bool as_json = false;
    std::vector<std::string_view> keys;

    bool wants(std::string_view key) const {
        return keys.empty() || std::find(keys.begin(), keys.end(), key) != keys.end();
    }
};

void print_usage(std::FILE* stream) {
    std::fputs(
        "usage: epaths-bench [KEY...]           a table of the benchmarks, or of those named\n"
        "       epaths-bench --ratios [KEY...]  baseline time / our time, as JSON\n\nratios:",
        stream);
    for (const Ratio& ratio : ratios()) std::fprintf(stream, " %s", ratio.key);
    std::fputs("\ntable only:", stream);
    for (const Section& section : sections) std::fprintf(stream, " %s", section.key);
    std::fputs("\n", stream);
}

void print_json(const Request& request) {
    std::string members;
    for (const Ratio& ratio : ratios()) {
        if (!request.wants(ratio.key)) continue;
        members += std::string(members.empty() ? "\"" : ", \"") + ratio.key +
                   "\": " + fixed(ratio.measure().ratio(), 3);
    }
    std::printf("{%s}\n", members.c_str());
}

void print_heading(const char* title) {
    std::printf("\n%-81s%s\n", title, "Goal");
}

void print_table(const Request& request) {
    bool has_heading = false;
    for (const Ratio& ratio : ratios()) {
        if (!request.wants(ratio.key)) continue;
        if (!std::exchange(has_heading, true)) print_heading("Baseline time / our time");
        const Comparison times = ratio.measure();
        print_row(ratio.key, ratio_text(times.baseline, times.ours), ratio.goal);
    }
    for (const Section& section : sections) {
        if (!request.wants(section.key)) continue;
        print_heading(section.title);
        section.report();
    }
}

int run(std::vector<std::string_view> arguments) {
    if (std::erase(arguments, "--help") + std::erase(arguments, "-h") > 0) {
        print_usage(stdout);
        return 0;
    }
    Request request;
    request.as_json = std::erase(arguments, "--ratios") > 0;
    request.keys = arguments;
    for (const std::string_view key : request.keys) {
        const auto has_key = [&](const auto& item) { return key == item.key; };
        if (std::any_of(ratios().begin(), ratios().end(), has_key)) continue;
        if (!request.as_json && std::any_of(sections.begin(), sections.end(), has_key)) continue;
        std::fprintf(stderr, "epaths-bench: unknown argument %s\n", std::string(key).c_str());
        print_usage(stderr);
        return 2;
    }
    (request.as_json ? print_json : print_table)(request);
    return 0;
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
    return bench::run({argv + 1, argv + argc});
}
