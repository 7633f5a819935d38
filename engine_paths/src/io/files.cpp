#include "io/files.hpp"

#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>
#include <vector>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include "engine_paths/io/read.hpp"
#include "io/text.hpp"

namespace engine_paths::io::detail {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

Error system_error(const std::string& action, std::error_code code) {
    return {ErrorCode::io_failure, std::nullopt, "cannot " + action + ": " + code.message()};
}

std::error_code last_error() {
    return {errno, std::generic_category()};
}

/// Windows' narrow names cannot spell every file.
std::FILE* open_file(const fs::path& file, const char* mode) {
#ifdef _WIN32
    // Its older C library has no "x". The name of a temporary file is random in any case.
    return _wfopen(file.c_str(), fs::path(std::string(mode, 2)).c_str());
#else
    return std::fopen(file.c_str(), mode);
#endif
}

bool sync_to_disk(std::FILE* file) {
#ifdef _WIN32
    return _commit(_fileno(file)) == 0;
#else
    // Pipes and some file systems have nothing to sync.
    return fsync(fileno(file)) == 0 || errno == EINVAL || errno == ENOTSUP;
#endif
}

// Lets a stream write to a FILE, and remembers why that failed.
class FileBuffer : public std::streambuf {
public:
    explicit FileBuffer(std::FILE* file) : file_(file) {}
    std::error_code failure;

private:
    std::streamsize xsputn(const char* data, std::streamsize size) override {
        if (std::fwrite(data, 1, size, file_) == static_cast<std::size_t>(size)) return size;
        failure = last_error();
        return 0;
    }
    int_type overflow(int_type character) override {
        const char byte = traits_type::to_char_type(character);
        return xsputn(&byte, 1) == 1 ? traits_type::not_eof(character) : traits_type::eof();
    }

    std::FILE* file_;
};

std::optional<Error> fill_and_close(File file, const Content& content) {
    FileBuffer buffer(file.get());
    std::ostream stream(&buffer);
    stream.imbue(std::locale::classic());
    auto refusal = content(stream);
    if (buffer.failure) return system_error("write", buffer.failure);
    if (refusal) return refusal;
    if (std::fflush(file.get()) != 0 || !sync_to_disk(file.get()) ||
        std::fclose(file.release()) != 0) {
        return system_error("write", last_error());
    }
    return std::nullopt;
}

// Unlike fs::canonical, this also follows a link whose target does not exist yet.
std::optional<fs::path> follow_links(fs::path file) {
    std::error_code ignored;
    for (int hop = 0; hop < 40; ++hop) {
        if (!fs::is_symlink(file, ignored)) return file;
        file = file.parent_path() / fs::read_symlink(file, ignored);
    }
    return std::nullopt;
}

struct RemoveOnExit {
    fs::path file;
    ~RemoveOnExit() {
        std::error_code ignored;
        fs::remove(file, ignored);
    }
};

}  // namespace

Result<std::string> read_whole_file(const fs::path& file) {
    const File in(open_file(file, "rb"));
    if (!in) return system_error("read", last_error());
    std::string bytes;
    std::error_code no_size;
    const auto size = fs::file_size(file, no_size);
    if (!no_size && size > max_file_bytes) return file_size_error();
    if (!no_size) bytes.reserve(size);
    std::vector<char> block(1 << 16);
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), in.get())) {
        if (bytes.size() + count > max_file_bytes) return file_size_error();
        bytes.append(block.data(), count);
    }
    if (std::ferror(in.get()) != 0) return system_error("read", last_error());
    return bytes;
}

std::optional<Error> replace_file(const fs::path& file, const Content& content) {
    std::error_code code;
    const fs::file_status old = fs::status(file, code);
    if (fs::exists(old)) {
        // Opening to append changes nothing, and refuses a file that is write-protected.
        File existing(open_file(file, "ab"));
        if (!existing) return system_error("write", last_error());
        if (!fs::is_regular_file(old)) return fill_and_close(std::move(existing), content);
    }
    const auto target = follow_links(file);
    if (!target) {
        return system_error("write", make_error_code(std::errc::too_many_symbolic_link_levels));
    }
    const fs::path name =
        target->parent_path() / (".epaths-" + std::to_string(std::random_device{}()) + ".tmp");
    File out(open_file(name, "wbx"));
    if (!out) return system_error("write", last_error());
    const RemoveOnExit temporary{name};
    if (fs::exists(old)) fs::permissions(name, old.permissions(), code);
    if (auto failure = fill_and_close(std::move(out), content)) return failure;
    fs::rename(name, *target, code);
    if (code) return system_error("write", code);
    return std::nullopt;
}

Error in_file(const fs::path& file, Error error) {
    error.message = printable(file.string()) + ": " + error.message;
    return error;
}

Error file_size_error() {
    return limit_error(max_file_bytes >> 20, "MiB in a file", "split it or thin it out");
}

}  // namespace engine_paths::io::detail
