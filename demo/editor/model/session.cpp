#include "model/session.hpp"

#include <algorithm>

#include "cli/worlds.hpp"
#include "engine_paths/io/write.hpp"
#include "model/branches.hpp"

namespace editor {
namespace {

/// Each step is a whole copy, so large documents keep fewer.
std::size_t undo_steps_for(const Document& document) {
    std::size_t waypoints = 1;
    for (const DocumentPath& path : document.paths) waypoints += path.waypoints.size();
    return std::clamp<std::size_t>(500'000 / waypoints, 2, 500);
}

}  // namespace

DocumentPath empty_path() {
    return {.name = "Path 1",
            .curve = {.kind = ep::io::CurveKind::taut},
            .timing = ep::ConstantSpeed{.speed = 10.0}};
}

Session::Session(Document document, std::vector<glm::dvec3> copies) : copies_(std::move(copies)) {
    if (document.paths.empty()) document.paths.push_back(empty_path());
    now_.document = std::move(document);
    now_.outcomes.resize(now_.document.paths.size());
    for (std::size_t i = 0; i < now_.outcomes.size(); ++i) refit(i, false);
}

void Session::activate(std::size_t path) {
    if (path == active() || path >= document().paths.size()) return;
    finish_edit();
    now_.active = path;
    now_.selection.clear();
}

bool Session::selected(std::size_t waypoint) const {
    return std::ranges::binary_search(selection(), waypoint);
}

void Session::select(std::vector<std::size_t> waypoints) {
    std::erase_if(waypoints, [&](std::size_t index) { return index >= path().waypoints.size(); });
    std::ranges::sort(waypoints);
    waypoints.erase(std::unique(waypoints.begin(), waypoints.end()), waypoints.end());
    now_.selection = std::move(waypoints);
}

bool Session::begin_edit(const std::string& label) {
    const bool continues = editing_ && label == now_.label;
    if (!continues) {
        finish_edit();
        past_.push_back(now_);
        while (past_.size() > undo_steps_for(document())) past_.pop_front();
        future_.clear();
        now_.label = label;
    }
    editing_ = true;
    now_.revision = ++revisions_made_;
    return continues;
}

void Session::edit(const std::string& label, const std::function<void(DocumentPath&)>& change) {
    const bool continues = begin_edit(label);
    const auto trunks = std::pair(path().starts_on, path().ends_on);
    change(now_.document.paths[active()]);
    if (shares_waypoints()) share_waypoints();
    select(selection());
    keep_branches_attached(now_.document, active(), now_.outcomes);
    refit_after_edit(continues);
    if (trunks == std::pair(path().starts_on, path().ends_on)) return;
    // A trunk that has been left loses its junction.
    for (const auto& name : {trunks.first, trunks.second}) {
        if (const auto trunk = name ? find_path(document(), *name) : std::nullopt)
            refit(*trunk, false);
    }
}

void Session::edit_document(const std::string& label,
                            const std::function<void(Document&)>& change) {
    begin_edit(label);
    change(now_.document);
    const std::size_t count = document().paths.size();
    if (count < now_.outcomes.size()) {
        // Indices have shifted, so the last good paths are no longer these paths'.
        now_.outcomes.clear();
        now_.selection.clear();
    }
    now_.outcomes.resize(count);
    now_.active = std::min(active(), count - 1);
    for (std::size_t i = 0; i < count; ++i) refit(i, false);
}

void Session::finish_edit() {
    if (warm_) refit_after_edit(false);
    editing_ = false;
}

void Session::abandon_edit() {
    if (!editing_) return;
    warm_ = false;
    undo();
    future_.clear();
}

void Session::share_waypoints() {
    for (std::size_t i = 0; i < copies_.size(); ++i) {
        if (i == active()) continue;
        std::vector<ep::Waypoint>& copy = now_.document.paths[i].waypoints;
        copy = path().waypoints;
        for (ep::Waypoint& waypoint : copy) {
            waypoint.position += copies_[i] - copies_[active()];
            waypoint.channels.resize(
                std::min(waypoint.channels.size(), document().paths[i].channels.size()));
        }
    }
}

void Session::follow_world() {
    if (world_source_ == std::pair(document().world, document().up)) return;
    world_source_ = {document().world, document().up};
    world_.reset();
    map_.clear();
    scenery_.reset();
    world_fault_.clear();
    world_notes_.clear();
    if (!document().world) return;
    if (const auto loaded = cli::load_world_of(document())) {
        world_ = *loaded;
        if (world_->grid() != nullptr) map_ = map_blocks(*world_->grid());
        world_notes_.assign(world_->warnings().begin(), world_->warnings().end());
        if (world_->mesh() == nullptr) return;
        scenery_ = std::make_shared<const Scenery>(load_scenery(document(), *world_));
        world_notes_.insert(world_notes_.end(), scenery_->notes.begin(), scenery_->notes.end());
    } else {
        world_fault_ = loaded.error().message;
        world_notes_ = {cli::missing_world_note(loaded.error())};
    }
}

void Session::refit(std::size_t path, bool warm) {
    follow_world();
    Outcome& outcome = now_.outcomes[path];
    ep::io::BuildHints hints = cli::hints_for(world_);
    if (warm && outcome.preview) hints.previous = &outcome.preview->fit;
    auto preview = make_preview(document(), path, hints);
    if (preview) {
        outcome = {std::make_shared<const Preview>(*std::move(preview))};
    } else {
        outcome.error = preview.error();
        // With no leg left there is nothing for the old path to stand in for.
        if (document().paths[path].waypoints.size() < 2) outcome.preview.reset();
    }
}

void Session::refit_after_edit(bool warm) {
    warm_ = warm;
    const std::vector<bool> changed = roads_changed_by(document(), active());
    for (std::size_t i = 0; i < document().paths.size(); ++i) {
        const auto* target = std::get_if<std::string>(&document().paths[i].look_at);
        const auto watched = target ? find_path(document(), *target) : std::nullopt;
        if (changed[i] || shares_waypoints() || (watched && changed[*watched])) refit(i, warm);
    }
}

void Session::step(std::deque<State>& from, std::deque<State>& to) {
    finish_edit();
    if (from.empty()) return;
    to.push_back(std::move(now_));
    now_ = std::move(from.back());
    from.pop_back();
    follow_world();
}

void Session::undo() {
    step(past_, future_);
}

void Session::redo() {
    step(future_, past_);
}

ep::Result<std::filesystem::path> Session::save(const std::filesystem::path& file) {
    finish_edit();
    if (const auto written = ep::io::save_document(document(), file); !written)
        return written.error();
    file_ = file;
    saved_revision_ = revision();
    return file_;
}

}  // namespace editor
