// A Track to bytes and back. docs/tracks.md gives the layout.
//
// The bytes hold no index and no offset: loading builds those again, so it cannot be misled.
#include <algorithm>
#include <bit>

#include "numerics/vector.hpp"
#include "path/errors.hpp"
#include "track/checksum.hpp"
#include "track/track_data.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// "EPTK", read as a little-endian word.
constexpr std::uint32_t magic = 0x4b545045U;
/// The second adds the stations. A Track without them is still written in the first.
constexpr std::uint32_t first_version = 1;
constexpr std::uint32_t stations_version = 2;
constexpr std::size_t word_size = 4;
/// Its start, its base and its coefficients.
constexpr std::size_t piece_size = word_size * (1 + 4 * (piece_degree + 2));
/// Its distance and its time.
constexpr std::size_t station_size = 4 * word_size;

class Writer {
public:
    void word(std::uint64_t value) {
        for (unsigned i = 0; i < word_size; ++i) {
            bytes_.push_back(static_cast<std::byte>(value >> (8 * i)));
        }
    }
    void number(double value) {
        word(std::bit_cast<std::uint64_t>(value));
        word(std::bit_cast<std::uint64_t>(value) >> 32U);
    }
    void row(const vec4& v) {
        for (int i = 0; i < 4; ++i) word(std::bit_cast<std::uint32_t>(v[i]));
    }
    void text(const std::string& value) {
        word(value.size());
        for (const char c : value) bytes_.push_back(static_cast<std::byte>(c));
    }
    std::vector<std::byte> finish() && {
        word(checksum(bytes_));
        return std::move(bytes_);
    }

private:
    std::vector<std::byte> bytes_;
};

/// Past the end it reads zeros, and remembers that it did.
class Reader {
public:
    explicit Reader(std::span<const std::byte> bytes) : rest_(bytes) {}

    std::size_t left() const { return rest_.size(); }
    bool overran() const { return overran_; }

    std::uint32_t word() {
        std::uint32_t value = 0;
        unsigned shift = 0;
        for (const std::byte byte : take(word_size)) {
            value |= std::to_integer<std::uint32_t>(byte) << shift;
            shift += 8;
        }
        return value;
    }
    double number() {
        const std::uint64_t low = word();
        return std::bit_cast<double>(low | std::uint64_t{word()} << 32U);
    }
    vec4 row() {
        vec4 v;
        for (int i = 0; i < 4; ++i) v[i] = std::bit_cast<float>(word());
        return v;
    }
    std::string text() {
        std::string value;
        for (const std::byte byte : take(word())) value.push_back(static_cast<char>(byte));
        return value;
    }

private:
    std::span<const std::byte> take(std::size_t count) {
        overran_ = overran_ || count > rest_.size();
        if (overran_) return {};
        const std::span<const std::byte> taken = rest_.first(count);
        rest_ = rest_.subspan(count);
        return taken;
    }

    std::span<const std::byte> rest_;
    bool overran_ = false;
};

/// The header's doubles, in the order in which they are stored.
template <class Data>
auto header_numbers(Data& track) {
    return std::array{&track.length,
                      &track.clock.start_time,
                      &track.clock.duration,
                      &track.origin.x,
                      &track.origin.y,
                      &track.origin.z,
                      &track.accuracy.position,
                      &track.accuracy.batch_position,
                      &track.accuracy.angle,
                      &track.accuracy.channel};
}

Error damaged(const std::string& what) {
    return make_error(ErrorCode::bad_format, "the track is damaged (" + what + "): bake it again");
}

std::optional<Error> read_header(Reader& reader, TrackData& track) {
    const std::uint32_t closed = reader.word();
    const std::uint32_t playback = reader.word();
    if (closed > 1 || playback > static_cast<std::uint32_t>(Playback::ping_pong)) {
        return damaged("unknown flags");
    }
    track.closed = closed == 1;
    track.clock.playback = static_cast<Playback>(playback);
    for (double* number : header_numbers(track)) {
        *number = reader.number();
        if (!(std::abs(*number) <= max_track_number)) return damaged("a number is out of range");
    }
    if (track.length < min_track_length || track.length > max_track_length ||
        !has_safe_times(track.clock)) {
        return damaged("its length or duration is out of range");
    }
    const std::uint32_t channels = reader.word();
    if (channels > max_track_channels) return damaged("too many channels");
    for (std::uint32_t i = 0; i < channels; ++i) track.channel_names.push_back(reader.text());
    return std::nullopt;
}

bool is_safe(const TablePiece& piece, std::size_t table, std::size_t look_count) {
    if (table == 1) return has_safe_direction(piece);
    const bool is_orientation = table >= 2 && (table - 2) % look_count == 0;
    return is_orientation ? has_safe_quaternion(piece) : has_safe_values(piece);
}

std::optional<Error> read_table(Reader& reader, TrackData& track, std::size_t& pieces_left) {
    const std::size_t count = reader.word();
    if (count == 0 || count > std::min(pieces_left, reader.left() / piece_size)) {
        return damaged("a table's size is wrong");
    }
    pieces_left -= count;
    std::vector<TablePiece> pieces(count);
    for (TablePiece& piece : pieces) {
        piece.start = reader.word();
        piece.base = reader.row();
        for (vec4& coefficient : piece.coefficients) coefficient = reader.row();
        if (!is_safe(piece, track.tables.size(), track.look_count())) {
            return damaged("a piece's numbers are unusable");
        }
    }
    std::uint64_t end = tick_count;
    for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
        if (piece->start >= end) return damaged("its pieces are out of order");
        piece->place(piece->start, end);
        end = piece->start;
    }
    if (end != 0) return damaged("its pieces leave a gap");
    track.tables.emplace_back(std::move(pieces));
    return std::nullopt;
}

std::optional<Error> read_stations(Reader& reader, TrackData& track) {
    const std::size_t count = reader.word();
    if (count > reader.left() / station_size) return damaged("its count of stations is wrong");
    track.has_stations = true;
    track.stations.resize(count);
    std::vector<double> times(count);
    for (std::size_t i = 0; i < count; ++i) {
        const double distance = track.stations[i] = reader.number();
        times[i] = reader.number();
        const bool in_order = distance >= (i > 0 ? track.stations[i - 1] : 0.0) &&
                              times[i] >= (i > 0 ? times[i - 1] : 0.0);
        if (!(in_order && distance <= track.length && times[i] <= track.clock.duration)) {
            return damaged("its stations are out of order or range");
        }
    }
    track.arrivals = Arrivals(track.clock, times);
    return std::nullopt;
}

Result<Track> read_track(Reader& reader, std::uint32_t version) {
    TrackData track;
    if (auto error = read_header(reader, track)) return *std::move(error);
    const std::size_t tables = reader.word();
    if (tables != 2 + track.look_count() && tables != 2 + 2 * track.look_count()) {
        return damaged("it has the wrong number of tables");
    }
    std::size_t pieces_left = max_track_pieces;
    while (track.tables.size() < tables) {
        if (auto error = read_table(reader, track, pieces_left)) return *std::move(error);
    }
    if (version >= stations_version) {
        if (auto error = read_stations(reader, track)) return *std::move(error);
    }
    if (reader.overran() || reader.left() != 0) return damaged("its size is wrong");
    return TrackAccess::make(std::move(track));
}

}  // namespace
}  // namespace detail

std::vector<std::byte> Track::to_bytes() const {
    const detail::TrackData& track = *data_;
    detail::Writer writer;
    writer.word(detail::magic);
    writer.word(track.has_stations ? detail::stations_version : detail::first_version);
    writer.word(track.closed ? 1 : 0);
    writer.word(static_cast<std::uint32_t>(track.clock.playback));
    for (const double* number : detail::header_numbers(track)) writer.number(*number);
    writer.word(track.channel_names.size());
    for (const std::string& name : track.channel_names) writer.text(name);
    writer.word(track.tables.size());
    for (const detail::Table& table : track.tables) {
        writer.word(table.pieces().size());
        for (const detail::TablePiece& piece : table.pieces()) {
            writer.word(piece.start);
            writer.row(piece.base);
            for (const glm::vec4& coefficient : piece.coefficients) writer.row(coefficient);
        }
    }
    if (track.has_stations) writer.word(track.stations.size());
    for (std::size_t i = 0; i < track.stations.size(); ++i) {
        writer.number(track.stations[i]);
        writer.number(track.arrivals.time_in_pass(i));
    }
    return std::move(writer).finish();
}

Result<Track> load_track(std::span<const std::byte> bytes) {
    const std::span<const std::byte> body =
        bytes.first(bytes.size() - std::min(bytes.size(), detail::word_size));
    detail::Reader reader(body);
    if (reader.word() != detail::magic) {
        return detail::make_error(ErrorCode::bad_format,
                                  "this is not a track: give the bytes that Track::to_bytes made");
    }
    const std::uint32_t version = reader.word();
    if (version < detail::first_version || version > detail::stations_version) {
        return detail::make_error(ErrorCode::bad_format,
                                  "the track is in format version " + std::to_string(version) +
                                      ", and this library reads up to version " +
                                      std::to_string(detail::stations_version) +
                                      ": update the library, or bake it again");
    }
    if (detail::Reader(bytes.subspan(body.size())).word() != detail::checksum(body)) {
        return detail::damaged("it is cut short or altered");
    }
    return detail::read_track(reader, version);
}

}  // namespace engine_paths
