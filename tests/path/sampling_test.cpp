#include "path/sampling.hpp"

#include "support/sample_paths.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

bool are_equal(const Sample& a, const Sample& b) {
    return a.position == b.position && a.tangent == b.tangent && a.curvature == b.curvature;
}

}  // namespace

TEST_CASE("every way to sample a path gives the same numbers") {
    std::vector<Path> paths = assorted_paths();
    paths.push_back(fitted(test_circuit(300), true));
    Random random(8);
    for (const Path& path : paths) {
        const detail::PathData& data = detail::PathAccess::data(path);
        std::vector<double> distances = data.starts;
        distances.insert(distances.end(), {-0.0, infinity, -infinity, not_a_number});
        for (int i = 0; i < 2000; ++i)
            distances.push_back(random.uniform(-0.1, 1.1) * path.length());

        int differences = 0;
        std::array<Sample, detail::max_batch> batch;
        std::span<const double> rest = distances;
        for (std::size_t size = 0; !rest.empty(); size = size % batch.size() + 1) {
            const std::span<const double> some = rest.first(std::min(size, rest.size()));
            rest = rest.subspan(some.size());
            detail::sample_batch(data, some, batch.data());
            for (std::size_t i = 0; i < some.size(); ++i) {
                const double along = data.normalised(some[i]);
                const auto after =
                    std::upper_bound(data.starts.begin(), data.starts.end() - 1, along);
                const Sample expected = detail::evaluate(
                    data.pieces[after - data.starts.begin() - 1], along - *(after - 1));
                const bool agree = are_equal(path.sample(some[i]), expected) &&
                                   are_equal(detail::sample_plain(data, some[i]), expected) &&
                                   are_equal(batch[i], expected) &&
                                   detail::tangent_at(data, some[i]) == expected.tangent;
                differences += agree ? 0 : 1;
            }
        }
        CHECK_EQ(differences, 0);
    }
}
