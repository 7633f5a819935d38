// epaths: fits, samples, searches and exports paths. See docs/command-line.md.
#include <csignal>
#include <iostream>
#include <new>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"

namespace cli {
namespace {

using Options = std::vector<Option>;

Options operator+(Options a, const Options& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

Command describe_program(Flags& f) {
    constexpr Range positive = Range::positive;
    const Options input = input_options(f);
    const Options sampling{
        {"--count", "N", "N samples evenly spaced in distance, both ends included", &f.count,
         positive},
        {"--step", "DISTANCE", "A sample at each multiple of this distance", &f.step, positive},
        {"--fps", "F", "F samples a second", &f.fps, positive},
        {"--at", "FILE", "Samples at these distances, one a line", &f.at},
        {"--at-times", "FILE", "Samples at these times, one a line", &f.at_times},
        {"--baked", "", "Sample the baked Track, not the exact Path", &f.baked},
        {"--tolerance", "D", "How far a track, line, mesh or Bezier may stray", &f.tolerance,
         positive},
    };
    const Options fitting{
        {"--json", "", "Print one JSON object", &f.json},
        {"-o,--output", "FILE.epath", "Save the waypoints and options as a document", &f.output},
    };
    const Options to_file{{"-o,--output", "FILE", "Write here, not to standard output", &f.output}};
    const Options searching{{"--points", "FILE", "CSV of the points to look up", &f.points}};
    const Options exporting{
        {"-o,--output", "FILE.ext",
         ".csv .svg .obj .gltf .glb .tres (Godot 4) .tum .geojson .gpx .waypoints .plan .epath",
         &f.output},
        {"--format", "", "In place of the extension", &f.format, Range::any, format_names},
        {"--width", "W", "The road's width (default: the width channel)", &f.width, positive},
        {"--rider", "", "What glTF animates (default: camera)", &f.rider, Range::any, rider_names},
        {"--all", "", "Every path of an .epath, in one glTF or OBJ file", &f.all_paths},
        {"--home-height", "H",
         "New missions: the ground at home, on the scale of the input's heights", &f.home_height},
    };
    return {"epaths",
            "Fits smooth paths through waypoints. Try: epaths fit --help",
            {},
            {{"fit", "Fit a path and report on it", fitting + input},
             {"sample", "Print poses along the path as CSV", sampling + to_file + input},
             {"closest", "Find the path's nearest point to each of some points", searching + input},
             {"export", "Write the path for another tool", exporting + sampling + input}}};
}

int run(int argc, const char* const* argv) {
    Flags flags;
    const Parsed parsed = parse_arguments(describe_program(flags), argc, argv);
    if (parsed.exit_status) return *parsed.exit_status;
    const std::string& command = parsed.subcommand;
    const Failure failure = command == "fit"       ? run_fit(flags)
                            : command == "sample"  ? run_sample(flags)
                            : command == "closest" ? run_closest(flags)
                                                   : run_export(flags);
    if (failure) {
        print_message(failure->message);
        return exit_status(*failure);
    }
    if (std::cout.flush()) return exit_success;
    print_message("cannot write the result: the disk is full or the output is closed");
    return exit_bad_input;
}

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
#ifdef SIGXFSZ
    // A limit on file size then fails the write, which is cleaned up, instead of killing us.
    std::signal(SIGXFSZ, SIG_IGN);
#endif
    try {
        return cli::run(argc, argv);
    } catch (const std::bad_alloc&) {
        cli::print_message("out of memory; use fewer points");
        return cli::exit_bad_input;
    }
}
