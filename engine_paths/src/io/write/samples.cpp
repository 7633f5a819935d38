// Tables of samples: CSV and TUM poses. Both are streamed, a block of rows at a time.
#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <set>

#include "io/guard.hpp"
#include "io/numbers.hpp"
#include "io/write/escape.hpp"
#include "io/write/job.hpp"
#include "io/write/sampler.hpp"

namespace engine_paths::io {
namespace detail {
namespace {

void append_all(std::string& text, std::initializer_list<double> values, char separator) {
    for (const double value : values) {
        append_exact(text, value);
        text += separator;
    }
}

// `append_row` ends each value with a separator; the last one becomes the end of the line.
template <class AppendRow>
void stream_rows(const Sampler& sampler, std::ostream& out, const AppendRow& append_row) {
    constexpr std::size_t block_size = 1 << 16;
    std::string block;
    glm::dquat previous(0.0, 0.0, 0.0, 0.0);
    for (std::size_t i = 0; i < sampler.size() && out; ++i) {
        MotionState state = sampler.at(i);
        // Readers that blend components would go the long way round from q to -q.
        if (glm::dot(state.orientation, previous) < 0.0) state.orientation = -state.orientation;
        previous = state.orientation;
        append_row(block, state);
        block.back() = '\n';
        if (block.size() < block_size) continue;
        out << block;
        block.clear();
    }
    out << block;
}

std::string csv_header(const Motion& motion) {
    std::string header;
    std::set<std::string> taken;
    for (const char* name : {"t", "s", "x", "y", "z", "tx", "ty", "tz", "kx", "ky", "kz", "speed",
                             "qx", "qy", "qz", "qw"}) {
        header.append(name) += ',';
        taken.insert(name);
    }
    for (std::string name : motion.channel_names()) {
        while (!taken.insert(lower_case(name)).second) name.insert(0, "channel_");
        header.append(csv_cell(name)) += ',';
    }
    header.back() = '\n';
    return header;
}

std::optional<Error> stream_csv(const Motion& motion, std::ostream& out,
                                const SampleOptions& options) {
    const ByCount usual{std::max<std::size_t>(1000, 4 * motion.path().stations().size()) + 1};
    const auto sampler = Sampler::make(motion, options, usual, max_samples);
    if (!sampler) return sampler.error();
    out << csv_header(motion);
    stream_rows(*sampler, out, [&](std::string& text, const MotionState& at) {
        append_all(text, {at.time, at.distance}, ',');
        for (const glm::dvec3& v : {at.position, at.tangent, at.curvature}) {
            append_all(text, {v.x, v.y, v.z}, ',');
        }
        const glm::dquat& q = at.orientation;
        append_all(text, {at.speed, q.x, q.y, q.z, q.w}, ',');
        for (std::size_t channel = 0; channel < motion.channel_names().size(); ++channel) {
            append_all(text, {sampler->channel(channel, at)}, ',');
        }
    });
    return std::nullopt;
}

}  // namespace

std::optional<Error> write_csv(const Job& job) {
    return stream_csv(job.motion, job.out, job.options.samples);
}

std::optional<Error> write_tum(const Job& job) {
    auto sampler = Sampler::make(job.motion, job.options.samples, moderate_rate(job.motion, 30.0),
                                 max_samples);
    if (!sampler) return sampler.error();
    if (std::holds_alternative<std::monostate>(job.options.samples.where)) sampler->reach_end();
    const double epoch = job.path.epoch.value_or(0.0);
    job.out << "# timestamp tx ty tz qx qy qz qw\n";
    stream_rows(*sampler, job.out, [&](std::string& text, const MotionState& at) {
        const glm::dvec3& p = at.position;
        const glm::dquat& q = at.orientation;
        append_all(text, {epoch + at.time, p.x, p.y, p.z, q.x, q.y, q.z, q.w}, ' ');
    });
    return std::nullopt;
}

}  // namespace detail

Result<Written> write_samples(const Motion& motion, std::ostream& out,
                              const SampleOptions& options) {
    return detail::guarded([&]() -> Result<Written> {
        if (auto fault = detail::stream_csv(motion, out, options)) return *fault;
        if (out.flush()) return Written{};
        return Error{ErrorCode::io_failure, std::nullopt,
                     "cannot write the samples: the disk is full or the output is closed"};
    });
}

}  // namespace engine_paths::io
