// The document being edited: its history, its selection and its fitted paths. Needs no window.
#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <memory>
#include <utility>

#include "engine_paths/world/world.hpp"
#include "model/map_blocks.hpp"
#include "model/preview.hpp"
#include "model/scenery.hpp"

namespace editor {

struct Outcome {
    /// The last that had a solution. Null if none ever has.
    std::shared_ptr<const Preview> preview;
    /// Set while the path, as it now stands, has none.
    std::optional<ep::Error> error;
};

/// What a new document starts with.
DocumentPath empty_path();

class Session {
public:
    /// A document without paths gets an empty one. See scenes::Staging for `copies`.
    explicit Session(Document document = {}, std::vector<glm::dvec3> copies = {});

    const Document& document() const { return now_.document; }
    glm::dvec3 up() const { return ep::io::up_vector(document().up); }
    const Outcome& outcome(std::size_t path) const { return now_.outcomes[path]; }

    /// Unset if the document has none, or if its file could not be read.
    const std::optional<ep::world::World>& world() const { return world_; }
    /// Empty unless the world is a map.
    const std::vector<MapBlock>& map() const { return map_; }
    /// Null unless it is a mesh.
    const std::shared_ptr<const Scenery>& scenery() const { return scenery_; }
    /// Why its file could not be read, if so.
    const std::string& world_fault() const { return world_fault_; }
    /// Why the world is not there, or what was left out of it.
    const std::vector<std::string>& world_notes() const { return world_notes_; }

    /// Edits and the selection apply to the active path.
    std::size_t active() const { return now_.active; }
    void activate(std::size_t path);
    const DocumentPath& path() const { return document().paths[active()]; }
    /// May be null. An edit, or finishing one, may free it.
    const Preview* preview() const { return outcome(active()).preview.get(); }
    /// The preview, only if it is of the path as it now stands.
    const Preview* current_preview() const { return outcome(active()).error ? nullptr : preview(); }

    /// Indices of waypoints, increasing.
    const std::vector<std::size_t>& selection() const { return now_.selection; }
    bool selected(std::size_t waypoint) const;
    void select(std::vector<std::size_t> waypoints);

    /// Changes the active path and refits. Until finish_edit, further edits with the same label
    /// join the same undo step and start from the last fit, as a drag needs.
    void edit(const std::string& label, const std::function<void(DocumentPath&)>& change);
    /// The same for the whole document, in which at least one path must be left.
    void edit_document(const std::string& label, const std::function<void(Document&)>& change);
    /// Refits from scratch after a drag, so that what is shown is what the file will give.
    void finish_edit();
    /// Takes back the edit that is under way, leaving nothing to redo.
    void abandon_edit();
    bool editing() const { return editing_; }

    /// What an edit did that was not asked for, or why it did nothing. It is taken once.
    void notify(std::string notice) { notice_ = std::move(notice); }
    std::string take_notice() { return std::exchange(notice_, {}); }

    /// Null when there is nothing to undo, or to redo.
    const std::string* undo_label() const { return past_.empty() ? nullptr : &now_.label; }
    const std::string* redo_label() const {
        return future_.empty() ? nullptr : &future_.back().label;
    }
    void undo();
    void redo();

    /// Differs for every state that the document has been in.
    std::uint64_t revision() const { return now_.revision; }
    bool unsaved() const { return saved_revision_ != revision(); }
    /// Where Save writes. Empty for scenes and imported files, which are never overwritten.
    const std::filesystem::path& file() const { return file_; }
    void set_file(std::filesystem::path file) { file_ = std::move(file); }
    /// There is nothing yet that would be missed.
    void mark_saved() { saved_revision_ = revision(); }
    void mark_unsaved() { saved_revision_.reset(); }
    ep::Result<std::filesystem::path> save(const std::filesystem::path& file);

private:
    struct State {
        Document document;
        std::vector<Outcome> outcomes;
        std::size_t active = 0;
        std::vector<std::size_t> selection;
        /// The edit that led here.
        std::string label;
        std::uint64_t revision = 0;
    };

    /// Returns whether the edit continues the last one.
    bool begin_edit(const std::string& label);
    bool shares_waypoints() const { return copies_.size() == document().paths.size(); }
    void share_waypoints();
    /// Loads the world if the document names another than the one that is loaded.
    void follow_world();
    void refit(std::size_t path, bool warm);
    void refit_after_edit(bool warm);
    void step(std::deque<State>& from, std::deque<State>& to);

    State now_;
    std::deque<State> past_;
    std::deque<State> future_;
    std::vector<glm::dvec3> copies_;
    std::optional<ep::world::World> world_;
    std::vector<MapBlock> map_;
    std::shared_ptr<const Scenery> scenery_;
    std::string world_fault_;
    std::vector<std::string> world_notes_;
    /// What `world_` was loaded for.
    std::pair<std::optional<ep::io::WorldFile>, ep::io::UpAxis> world_source_;
    bool editing_ = false;
    bool warm_ = false;
    std::uint64_t revisions_made_ = 0;
    std::optional<std::uint64_t> saved_revision_ = 0;
    std::filesystem::path file_;
    std::string notice_;
};

}  // namespace editor
