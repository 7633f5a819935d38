#include "model/file_lock.hpp"

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#endif

namespace editor {

#ifdef _WIN32

std::unique_ptr<FileLock> FileLock::take(const std::filesystem::path& file, File which) {
    HANDLE handle = CreateFileW(
        file.c_str(), GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
        which == File::fresh ? CREATE_NEW : OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr);
    if (handle == INVALID_HANDLE_VALUE) return nullptr;
    auto lock = std::make_unique<FileLock>(reinterpret_cast<std::intptr_t>(handle));
    // Windows enforces its locks, so this one is on a byte far past the end.
    OVERLAPPED place{};
    place.OffsetHigh = 1;
    const DWORD how = LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY;
    return LockFileEx(handle, how, 0, 1, 0, &place) ? std::move(lock) : nullptr;
}

FileLock::~FileLock() {
    CloseHandle(reinterpret_cast<HANDLE>(handle_));
}

#else

std::unique_ptr<FileLock> FileLock::take(const std::filesystem::path& file, File which) {
    const int making = which == File::fresh ? O_CREAT | O_EXCL : 0;
    const int handle = open(file.c_str(), O_RDONLY | O_CLOEXEC | making, S_IRUSR | S_IWUSR);
    if (handle < 0) return nullptr;
    auto lock = std::make_unique<FileLock>(handle);
    return flock(handle, LOCK_EX | LOCK_NB) == 0 ? std::move(lock) : nullptr;
}

FileLock::~FileLock() {
    close(static_cast<int>(handle_));
}

#endif

}  // namespace editor
