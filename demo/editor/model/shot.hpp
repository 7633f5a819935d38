// Camera keys, made from the view or steered through the camera. Each call is one undo step, or
// continues one.
#pragma once

#include "model/workspace.hpp"

namespace editor {

/// Adds a key with the view's position, aim and field of view, after the selected one or the last.
/// If the active path is already something other than a camera's, a new one starts.
void add_key(Workspace& workspace, const View& view);
/// Gives them to the selected key instead.
void replace_key(Workspace& workspace, const View& view);

/// What a camera faces. The earlier of these take precedence.
enum class Aim { path, point, keyed_targets, keyed_poses, ahead };
Aim aim_of(const DocumentPath& path);
/// Gives every waypoint a target in the direction in which it now looks.
void key_all_targets(Session& session);
/// Makes the selected keys look at a place. The other keys keep their aims.
void key_target(Session& session, const glm::dvec3& target);

/// What the mouse and keys did in one frame.
struct Steering {
    glm::dvec2 turn_pixels{0.0};
    /// As for OrbitCamera::fly.
    glm::dvec3 step{0.0};
    /// Multiplies the field of view.
    double widen = 1.0;

    bool any() const {
        return turn_pixels != glm::dvec2(0.0) || step != glm::dvec3(0.0) || widen != 1.0;
    }
};

/// Changes the active camera's key at the playhead, first adding one there if none is near.
void steer_camera(Workspace& workspace, const Steering& steering);

}  // namespace editor
