// A lock on a file that the system drops when its process ends, however that happens.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>

namespace editor {

class FileLock {
public:
    enum class File { existing, fresh };

    /// Null if another holds it, or the file is not as `which` says. A fresh file is made, empty.
    /// The lock keeps nobody from reading, writing or removing the file.
    static std::unique_ptr<FileLock> take(const std::filesystem::path& file, File which);

    explicit FileLock(std::intptr_t handle) : handle_(handle) {}
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;
    ~FileLock();

private:
    std::intptr_t handle_;
};

}  // namespace editor
