// Copies of unsaved work, for the next run to offer if this one crashes.
#pragma once

#include <filesystem>
#include <optional>

#include "model/file_lock.hpp"
#include "model/session.hpp"

namespace editor {

/// Each running editor holds a lock on a note beside its copy. The system drops the lock when the
/// process ends, so a copy whose note is unlocked was left by a crash.
class Recovery {
public:
    /// $XDG_STATE_HOME/epaths-demo, by default under ~/.local/state or %LOCALAPPDATA%.
    static std::filesystem::path default_folder();

    explicit Recovery(std::filesystem::path folder) : folder_(std::move(folder)) {}

    /// Brings the copy up to date, or removes it once the work is saved.
    std::optional<ep::Error> keep(const Session& session);
    /// Nothing else removes the copy, not even the destructor.
    void forget();

    struct Orphan {
        std::filesystem::path copy;
        /// Where the work was being saved, if anywhere.
        std::filesystem::path original;
    };
    /// The newest copy that no running editor owns.
    std::optional<Orphan> find_orphan() const;
    static void discard(const Orphan& orphan);

private:
    bool claim();

    std::filesystem::path folder_;
    std::filesystem::path note_;
    std::unique_ptr<FileLock> lock_;
    std::optional<std::uint64_t> kept_revision_;
};

}  // namespace editor
