// epaths-demo: the editor. See docs/editor.md.
#include <algorithm>
#include <cstdio>
#include <exception>

#include "app.hpp"
#include "cli/input.hpp"
#include "model/backdrop.hpp"
#include "model/text.hpp"

namespace editor {
namespace {

struct Flags {
    cli::InputFlags input;
    std::optional<std::string> scene, screenshot, size, view, driver, render, snapshots;
    std::optional<std::size_t> agents;
    std::optional<double> time, fps, cut;
    bool list_scenes = false;
    bool no_panels = false;
};

cli::Command command_line(Flags& flags) {
    std::vector<std::string> scene_names;
    for (const scenes::Entry& scene : scenes::all()) scene_names.emplace_back(scene.name);
    const cli::Range any = cli::Range::any;
    cli::Command program{
        "epaths-demo",
        "Edit paths, and watch cars, drones and cameras follow them",
        {
            {"--scene", "NAME", "A built-in scene (default: circuit)", &flags.scene, any,
             scene_names},
            {"--list-scenes", "", "Print the scenes' names, one a line", &flags.list_scenes},
            {"--agents", "N", "How many agents drive the path", &flags.agents,
             cli::Range::not_negative},
            {"--driver",
             "",
             "What moves them: the SIMD batch kernel or track.glsl",
             &flags.driver,
             any,
             {"batch", "gpu"}},
            {"--time", "SECONDS", "Start the clock here", &flags.time},
            {"--view", "", "The first view", &flags.view, any, {"orbit", "top", "chase", "camera"}},
            {"--cut", "HEIGHT", "Hide the world above this height", &flags.cut},
            {"--size", "WxH", "The window's size, such as 1920x1080", &flags.size},
            {"--no-panels", "", "Show only the 3D view", &flags.no_panels},
            {"--screenshot", "FILE.png", "Draw the window as it is at --time, save it and exit",
             &flags.screenshot},
            {"--render", "FILE",
             "Render the shot and exit: to numbered .png files, or with ffmpeg to .mp4, .webm, "
             ".mov or .mkv",
             &flags.render},
            {"--fps", "N", "The frames in each second of it (default: 30)", &flags.fps,
             cli::Range::positive},
            {"--snapshots", "FOLDER",
             "F12 saves what is on the screen here, for scripts and bug reports", &flags.snapshots},
        }};
    for (cli::Option& option : cli::input_options(flags.input))
        program.options.push_back(std::move(option));
    return program;
}

std::optional<glm::ivec2> parse_size(const Flags& flags) {
    if (!flags.size) return std::nullopt;
    const std::string& text = *flags.size;
    const glm::ivec2 least = flags.render ? glm::ivec2(16) : glm::ivec2(800, 500);
    glm::ivec2 size(0);
    char extra = 0;
    if (std::sscanf(text.c_str(), "%5dx%5d%c", &size.x, &size.y, &extra) != 2) return std::nullopt;
    if (size.x < least.x || size.y < least.y || size.x > 8192 || size.y > 8192) return std::nullopt;
    return size;
}

/// Whether any of the options that adjust INPUT was given.
bool adjusts_input(cli::InputFlags& flags) {
    return std::ranges::any_of(cli::input_options(flags), [](const cli::Option& option) {
        return std::visit([](const auto* value) { return static_cast<bool>(*value); },
                          option.target);
    });
}

std::optional<std::string> usage_fault(Flags& flags) {
    if (flags.scene && flags.input.file) return "give INPUT or --scene, not both";
    if (!flags.input.file && adjusts_input(flags.input))
        return "options such as --curve and --closed need an INPUT file";
    if (flags.input.file && is_world_file(*flags.input.file)) {
        cli::InputFlags others = flags.input;
        others.file.reset();
        if (adjusts_input(others))
            return "a world as INPUT takes no options; give a path's file as INPUT, and --world";
    }
    if (flags.agents > max_agents) return "--agents can be at most " + grouped(max_agents);
    if (flags.size && !parse_size(flags))
        return "--size takes WIDTHxHEIGHT, from 800x500 (16x16 to render) to 8192x8192";
    if (flags.render && flags.screenshot) return "give --render or --screenshot, not both";
    if (flags.fps && !flags.render) return "--fps needs --render";
    if (flags.render && std::ranges::count(film_extensions, extension_of(*flags.render)) == 0)
        return "--render takes a name that ends in .png, .mp4, .webm, .mov or .mkv";
    return std::nullopt;
}

ep::Result<Workspace> open_input(const Flags& flags) {
    if (is_world_file(*flags.input.file)) {
        Workspace workspace = Workspace::blank();
        if (const auto fault = open_world(workspace, *flags.input.file))
            return ep::Error{ep::ErrorCode::bad_format, std::nullopt, *fault};
        workspace.session.mark_saved();
        return workspace;
    }
    auto input = cli::load_input(flags.input);
    if (!input) return input.error();
    if (flags.agents) input->document.paths[input->index].traffic = static_cast<int>(*flags.agents);
    for (const std::string& warning : input->warnings)
        std::fprintf(stderr, "warning: %s\n", warning.c_str());
    Workspace workspace = Workspace::from_file(*input, *flags.input.file, input->index);
    if (const auto& error = workspace.session.outcome(input->index).error) {
        // In the editor it can be mended; a script needs to hear of it.
        if (flags.screenshot || flags.render) return cli::locate(*input, *error);
        std::fprintf(stderr, "warning: %s\n", cli::locate(*input, *error).message.c_str());
    }
    return workspace;
}

void apply_flags(const Flags& flags, Workspace& workspace) {
    if (flags.driver) workspace.staging.agents_on_gpu = *flags.driver == "gpu";
    workspace.cut = flags.cut;
    if (flags.view) workspace.camera.top = *flags.view == "top";
    if (flags.view == "chase") workspace.mode = ViewMode::chase;
    if (flags.view == "camera") workspace.mode = ViewMode::rail;
    workspace.seek(flags.time.value_or(workspace.clock()));
    if (flags.screenshot) workspace.playing = false;
    if (workspace.crowd().track()) {
        std::fprintf(stderr, "%zu agents on the %s\n", workspace.crowd().agents().size(),
                     workspace.crowd().kernel_name().c_str());
    }
}

int fail(const std::string& message, int status) {
    std::fprintf(stderr, "epaths-demo: %s\n", message.c_str());
    return status;
}

int run(int argc, const char* const* argv) {
    Flags flags;
    if (const auto status = cli::parse_arguments(command_line(flags), argc, argv).exit_status)
        return *status;
    if (const auto fault = usage_fault(flags)) return fail(*fault, cli::exit_bad_usage);
    if (flags.list_scenes) {
        for (const scenes::Entry& scene : scenes::all()) std::puts(scene.name);
        return cli::exit_success;
    }
    const scenes::Entry& scene = flags.scene ? *scenes::find(*flags.scene) : scenes::all().front();
    ep::Result<Workspace> workspace =
        flags.input.file ? open_input(flags) : Workspace::from_scene(scene, flags.agents);
    if (!workspace) return fail(workspace.error().message, cli::exit_status(workspace.error()));
    apply_flags(flags, *workspace);
    AppOptions options{.size = parse_size(flags),
                       .screenshot = flags.screenshot,
                       .panels = !flags.no_panels,
                       .snapshots = flags.snapshots};
    if (flags.render) {
        FilmOptions& film = options.film.emplace(FilmOptions{*flags.render});
        film.size = options.size.value_or(film.size);
        film.frames_per_second = flags.fps.value_or(film.frames_per_second);
    }
    App(*std::move(workspace), options).run();
    return cli::exit_success;
}

}  // namespace
}  // namespace editor

int main(int argc, char** argv) {
    try {
        return editor::run(argc, argv);
    } catch (const std::exception& failure) {
        return editor::fail(failure.what(), cli::exit_bad_input);
    }
}
