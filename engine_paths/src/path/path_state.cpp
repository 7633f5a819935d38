#include "engine_paths/detail/path_state.hpp"

#include <cstring>
#include <type_traits>

#include "path/errors.hpp"
#include "path/path_data.hpp"

namespace engine_paths::detail {
namespace {

/// The one list of what a state holds, for writing and for reading.
template <class Data, class Archive>
void visit_state(Data& data, Archive& archive) {
    archive(data.pieces);
    archive(data.starts);
    archive(data.cells);
    archive(data.cells_per_length);
    archive(data.stations);
    archive(data.corners);
    archive(data.closed);
    archive(data.up);
}

struct StateWriter {
    std::vector<std::byte> bytes;

    template <class T>
    void operator()(const T& value) {
        static_assert(std::is_trivially_copyable_v<T>);
        const auto* first = reinterpret_cast<const std::byte*>(&value);
        bytes.insert(bytes.end(), first, first + sizeof value);
    }
    /// Not as the variant's own bytes, whose layout is the compiler's and holds padding.
    void operator()(const Piece& piece) {
        (*this)(static_cast<std::uint8_t>(piece.index()));
        std::visit(*this, piece);
    }
    template <class T>
    void operator()(const std::vector<T>& values) {
        (*this)(std::uint64_t{values.size()});
        for (const T& value : values) (*this)(value);
    }
};

struct StateReader {
    std::span<const std::byte> rest;
    bool whole = true;

    template <class T>
    void operator()(T& value) {
        whole = whole && rest.size() >= sizeof value;
        if (!whole) return;
        std::memcpy(&value, rest.data(), sizeof value);
        rest = rest.subspan(sizeof value);
    }
    void operator()(Piece& piece) {
        static_assert(std::variant_size_v<Piece> == 4);
        const Piece kinds[] = {PlanarSpiral{}, SpaceSpiral{}, Elastica{}, Cubic{}};
        std::uint8_t kind = 0;
        (*this)(kind);
        whole = whole && kind < std::size(kinds);
        if (whole) std::visit(*this, piece = kinds[kind]);
    }
    template <class T>
    void operator()(std::vector<T>& values) {
        std::uint64_t count = 0;
        (*this)(count);
        whole = whole && count <= rest.size();
        for (std::uint64_t i = 0; whole && i < count; ++i) (*this)(values.emplace_back());
    }
};

}  // namespace

std::vector<std::byte> path_state(const Path& path) {
    StateWriter writer;
    visit_state(PathAccess::data(path), writer);
    return std::move(writer.bytes);
}

Result<Path> path_from_state(std::span<const std::byte> bytes) {
    PathData data;
    StateReader reader{bytes};
    visit_state(data, reader);
    if (!reader.whole || !reader.rest.empty() || data.pieces.empty() ||
        data.starts.size() != data.pieces.size() + 1) {
        return make_error(ErrorCode::bad_format, "the path's state is damaged; fit it again");
    }
    return PathAccess::make(std::make_shared<const PathData>(std::move(data)));
}

}  // namespace engine_paths::detail
