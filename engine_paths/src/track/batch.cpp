// Cuts batches into chunks for the kernels. A last, short group is padded and run through the same
// kernel, so that a sample's bits do not depend on how the caller split the batch.
#include <algorithm>
#include <glm/common.hpp>

#include "engine_paths/assert.hpp"
#include "numerics/vector.hpp"
#include "track/kernel.hpp"

namespace engine_paths {
namespace detail {
namespace {

using ChunkTicks = std::array<Tick, chunk_size>;

OriginShift origin_shift(const TrackData& track, const std::optional<dvec3>& origin) {
    if (!origin || !is_finite(*origin)) return {};
    const dvec4 shift(glm::clamp(*origin - track.origin, -1e37, 1e37), 0.0);
    const vec4 high(shift);
    return {high, vec4(shift - dvec4(high))};
}

template <class T>
T* element_or_null(std::span<T> span, std::size_t index) {
    return span.empty() ? nullptr : span.data() + index;
}

std::size_t whole_groups(std::size_t count) {
    return count - count % group_size;
}

template <class T>
std::array<T, group_size> padded(const T* items, std::size_t count) {
    ENGINE_PATHS_ASSERT(count < group_size, "only a short group is padded");
    std::array<T, group_size> group{};
    std::copy_n(items, count, group.begin());
    return group;
}

class BatchWriter {
public:
    BatchWriter(const TrackData& track, const TrackBatch& batch)
        : track_(track),
          batch_(batch),
          kernel_(batch.portable ? portable_kernel() : best_kernel()),
          shift_(origin_shift(track, batch.origin)) {}

    void find_ticks(TickScale scale, const double* distances, std::size_t count,
                    Tick* ticks) const {
        const std::size_t whole = whole_groups(count);
        kernel_.ticks(scale, distances, whole, ticks);
        if (whole == count) return;
        kernel_.ticks(scale, padded(distances + whole, count - whole).data(), group_size,
                      ticks + whole);
    }

    void find_times(const double* times, std::size_t count, Tick* time_ticks,
                    Tick* distance_ticks) const {
        const std::size_t whole = whole_groups(count);
        kernel_.timing(track_, times, whole, time_ticks, distance_ticks);
        if (whole == count) return;
        kernel_.timing(track_, padded(times + whole, count - whole).data(), group_size,
                       time_ticks + whole, distance_ticks + whole);
    }

    /// How many of `count` samples the spans have room for.
    std::size_t room_for(std::size_t count) const {
        for (const std::size_t size :
             {batch_.positions.size(), batch_.tangents.size(), batch_.orientations.size()}) {
            if (size > 0) count = std::min(count, size);
        }
        if (wants_channels()) {
            count = std::min(count, batch_.channels.size() / track_.channel_names.size());
        }
        return count;
    }

    /// Writes the samples [first, first + count).
    void write(std::size_t first, std::size_t count, const Tick* shape_ticks,
               std::span<const Table> looks, const Tick* look_ticks) const {
        const std::size_t whole = whole_groups(count);
        write_poses(batch_, first, whole, shape_ticks, looks[0], look_ticks);
        if (whole < count) {
            write_short_group(first + whole, count - whole, shape_ticks + whole, looks[0],
                              look_ticks + whole);
        }
        if (wants_channels()) write_channels(first, count, looks.subspan(1), look_ticks);
    }

private:
    bool wants_channels() const {
        return !batch_.channels.empty() && !track_.channel_names.empty();
    }

    void write_poses(const TrackBatch& out, std::size_t first, std::size_t count,
                     const Tick* shape_ticks, const Table& turns, const Tick* turn_ticks) const {
        ENGINE_PATHS_ASSERT(count % group_size == 0 && count <= chunk_size,
                            "kernels take whole groups, and one chunk at most");
        if (!batch_.positions.empty() || !batch_.tangents.empty()) {
            kernel_.shape(track_.shape().view(), shape_ticks, count, shift_,
                          element_or_null(out.positions, first),
                          element_or_null(out.tangents, first));
        }
        if (!batch_.orientations.empty()) {
            kernel_.orientation(turns.view(), turn_ticks, count, &out.orientations[first]);
        }
    }

    void write_short_group(std::size_t first, std::size_t count, const Tick* shape_ticks,
                           const Table& turns, const Tick* turn_ticks) const {
        std::array<glm::vec3, group_size> positions;
        std::array<glm::vec3, group_size> tangents;
        std::array<glm::quat, group_size> orientations;
        write_poses({positions, tangents, orientations}, 0, group_size,
                    padded(shape_ticks, count).data(), turns, padded(turn_ticks, count).data());
        const auto keep = [&](const auto& group, auto span) {
            if (!span.empty()) std::copy_n(group.begin(), count, &span[first]);
        };
        keep(positions, batch_.positions);
        keep(tangents, batch_.tangents);
        keep(orientations, batch_.orientations);
    }

    void write_channels(std::size_t first, std::size_t count, std::span<const Table> tables,
                        const Tick* ticks) const {
        const std::size_t stride = track_.channel_names.size();
        for (std::size_t table = 0; table < tables.size(); ++table) {
            const std::size_t channel = table * channels_per_table;
            const auto lanes = static_cast<int>(std::min(channels_per_table, stride - channel));
            for (std::size_t i = 0; i < count; ++i) {
                const vec4 value = portable_value(tables[table].view(), ticks[i]);
                float* out = &batch_.channels[(first + i) * stride + channel];
                for (int lane = 0; lane < lanes; ++lane) out[lane] = value[lane];
            }
        }
    }

    const TrackData& track_;
    const TrackBatch& batch_;
    const Kernel& kernel_;
    OriginShift shift_;
};

}  // namespace
}  // namespace detail

std::size_t Track::at_distances(std::span<const double> distances, const TrackBatch& batch) const {
    const detail::BatchWriter writer(*data_, batch);
    const detail::TickScale scale = data_->scale();
    const std::span<const detail::Table> looks = data_->looks_by_distance();
    const std::size_t total = writer.room_for(distances.size());
    alignas(64) detail::ChunkTicks ticks;
    for (std::size_t first = 0; first < total; first += detail::chunk_size) {
        const std::size_t count = std::min(detail::chunk_size, total - first);
        writer.find_ticks(scale, &distances[first], count, ticks.data());
        writer.write(first, count, ticks.data(), looks, ticks.data());
    }
    return total;
}

std::size_t Track::at_times(std::span<const double> times, const TrackBatch& batch) const {
    const detail::BatchWriter writer(*data_, batch);
    const bool looks_follow_time = !data_->looks_by_time().empty();
    const std::size_t total = writer.room_for(times.size());
    alignas(64) detail::ChunkTicks time_ticks;
    alignas(64) detail::ChunkTicks distance_ticks;
    for (std::size_t first = 0; first < total; first += detail::chunk_size) {
        const std::size_t count = std::min(detail::chunk_size, total - first);
        writer.find_times(&times[first], count, time_ticks.data(), distance_ticks.data());
        writer.write(first, count, distance_ticks.data(),
                     looks_follow_time ? data_->looks_by_time() : data_->looks_by_distance(),
                     (looks_follow_time ? time_ticks : distance_ticks).data());
    }
    return total;
}

std::size_t Track::advance(std::span<double> distances, std::span<const float> speeds,
                           double seconds) const {
    const std::size_t count = std::min(distances.size(), speeds.size());
    const std::size_t whole = detail::whole_groups(count);
    const detail::Kernel& kernel = detail::best_kernel();
    kernel.advance(data_->length, data_->closed, distances.data(), speeds.data(), whole, seconds);
    if (whole < count) {
        auto rest = detail::padded(&distances[whole], count - whole);
        kernel.advance(data_->length, data_->closed, rest.data(),
                       detail::padded(&speeds[whole], count - whole).data(), rest.size(), seconds);
        std::copy_n(rest.begin(), count - whole, &distances[whole]);
    }
    return count;
}

const char* track_kernel() {
    return detail::best_kernel().name();
}

}  // namespace engine_paths
