// A session together with how it is being looked at: cameras, the clock and the crowd.
#pragma once

#include <algorithm>

#include "engine_paths/io/read.hpp"
#include "model/crowd.hpp"
#include "model/session.hpp"
#include "model/view.hpp"
#include "scenes/scene.hpp"

namespace editor {

inline constexpr const char* editing_hint =
    "Drag a point to edit the path. Press F1 for the controls.";

enum class ViewMode { orbit, chase, rail };

class Workspace {
public:
    explicit Workspace(scenes::Scene scene, std::size_t active_path = 0);
    static Workspace blank();
    static Workspace from_scene(const scenes::Entry& scene, std::optional<std::size_t> agents = {});
    /// Only an .epath becomes the file that Save writes.
    static Workspace from_file(ep::io::Loaded loaded, const std::filesystem::path& file,
                               std::size_t active_path = 0);

    Session session;
    scenes::Staging staging;
    /// What reading the file guessed, repaired or left out.
    std::vector<std::string> import_notes;
    /// The built-in scene that this is, if any.
    std::string scene_name;

    OrbitCamera camera;
    ViewMode mode = ViewMode::orbit;
    /// While set, a click in the view adds a waypoint.
    bool adding = false;
    bool snapping = false;
    /// The editing view, while it is above this height, sees none of the world that is.
    std::optional<double> cut;

    bool playing = true;
    /// Seconds of motion for each real one.
    double rate = 1.0;
    /// The traffic on each path.
    std::vector<Crowd> crowds;
    const Crowd& crowd() const { return crowds[std::min(session.active(), crowds.size() - 1)]; }

    double clock() const { return clock_; }
    void seek(double time);
    /// Plays on by this much real time, and keeps the traffic on its paths.
    void update(double seconds);
    /// The clock, folded by the motion's playback into its one pass.
    double time_in_pass(const ep::Motion& motion) const;

    /// Of the world at the cut, which must be set, as outline_at gives it.
    const std::vector<glm::dvec3>& cut_outline();

    Ground ground() const;
    /// The grid's finest clear spacing in this view, which is also the step for snapping.
    static double grid_step(const View& view);
    /// The view for the current mode, or the orbit camera's when the path has no motion.
    View view(const Rect& rect) const;
    /// Through the active path's rider, which must have a preview.
    View rail_view(const Rect& rect) const;

    /// These take effect in the next call to settle_camera, when the view's shape is known.
    void frame_all() { framing_ = Framing::all; }
    void frame_selection() { framing_ = Framing::selection; }
    /// For a world that is new, or newly placed.
    void frame_world();
    /// Whether it has yet to be shown.
    bool is_fresh() const { return fresh_; }
    void toggle_top_view();
    /// Gives the editing camera what the active path's rider sees now, and changes to it.
    void fly_from_rider();
    /// What is framed fills `area`, which is part of the view.
    void settle_camera(const Rect& rect, const Rect& area);

private:
    enum class Framing { none, all, selection };

    std::vector<glm::dvec3> everything() const;
    void choose_ground_height();
    void close_in_on(std::size_t waypoint);

    double clock_ = 0.0;
    double ground_height_ = 0.0;
    std::vector<glm::dvec3> outline_;
    std::pair<std::shared_ptr<const Scenery>, double> outlined_;
    bool fresh_ = true;
    Framing framing_ = Framing::all;
};

}  // namespace editor
