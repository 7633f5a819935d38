#include "model/recovery.hpp"

#include <cstdlib>
#include <fstream>
#include <random>

#include "engine_paths/io/write.hpp"

namespace editor {
namespace {

namespace fs = std::filesystem;

fs::path copy_beside(const fs::path& note) {
    return note.string() + ".epath";
}

fs::path note_beside(fs::path copy) {
    return copy.replace_extension();
}

bool is_abandoned(const fs::path& note) {
    return FileLock::take(note, FileLock::File::existing) != nullptr;
}

}  // namespace

fs::path Recovery::default_folder() {
    const char* state = std::getenv("XDG_STATE_HOME");
    if (state && *state) return fs::path(state) / "epaths-demo";
#ifdef _WIN32
    if (const char* local = std::getenv("LOCALAPPDATA")) return fs::path(local) / "epaths-demo";
#endif
    const char* home = std::getenv("HOME");
    return fs::path(home ? home : ".") / ".local/state/epaths-demo";
}

bool Recovery::claim() {
    if (lock_) return true;
    std::error_code ignored;
    fs::create_directories(folder_, ignored);
    note_ = folder_ / ("unsaved-" + std::to_string(std::random_device{}()));
    lock_ = FileLock::take(note_, FileLock::File::fresh);
    return lock_ != nullptr;
}

std::optional<ep::Error> Recovery::keep(const Session& session) {
    if (!session.unsaved()) {
        forget();
        return std::nullopt;
    }
    if (kept_revision_ == session.revision()) return std::nullopt;
    kept_revision_ = session.revision();
    if (!claim())
        return ep::Error{ep::ErrorCode::io_failure, {}, "cannot write in " + folder_.string()};
    // The next run may start in another folder.
    std::error_code ignored;
    std::ofstream(note_) << (session.file().empty()
                                 ? ""
                                 : fs::absolute(session.file(), ignored).string());
    const auto written = ep::io::save_document(session.document(), copy_beside(note_));
    return written ? std::nullopt : std::optional(written.error());
}

void Recovery::forget() {
    kept_revision_.reset();
    if (!lock_) return;
    discard({.copy = copy_beside(note_)});
    lock_.reset();
}

std::optional<Recovery::Orphan> Recovery::find_orphan() const {
    std::optional<Orphan> newest;
    std::error_code failure;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, failure)) {
        const fs::path& copy = entry.path();
        if (copy.extension() != ".epath" || !is_abandoned(note_beside(copy))) continue;
        if (newest && entry.last_write_time(failure) < fs::last_write_time(newest->copy, failure))
            continue;
        std::string original;
        std::getline(std::ifstream(note_beside(copy)), original, '\0');
        newest = {copy, original};
    }
    return newest;
}

void Recovery::discard(const Orphan& orphan) {
    std::error_code ignored;
    fs::remove(orphan.copy, ignored);
    fs::remove(note_beside(orphan.copy), ignored);
}

}  // namespace editor
