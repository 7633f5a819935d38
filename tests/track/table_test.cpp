// The index that finds a tick's piece.
#include "track/table.hpp"

#include <set>

#include "support/checks.hpp"

namespace testing {
namespace {

using namespace engine_paths::detail;

TEST_CASE("every piece is found at both of its ends, from one tick long to billions") {
    Random random(3);
    for (const int count : {0, 1, 5, 40, 700}) {
        std::set<std::uint64_t> cuts{0, tick_count};
        for (int i = 0; i < count; ++i) {
            const double gap = random.log_uniform(1.0, 1e9);
            for (const double cut : {gap, 2e9 + gap, 0x1p32 - gap}) cuts.insert(std::uint64_t(cut));
        }
        const std::vector<std::uint64_t> starts(cuts.begin(), cuts.end());
        std::vector<TablePiece> pieces(starts.size() - 1);
        for (std::size_t i = 0; i < pieces.size(); ++i) pieces[i].place(starts[i], starts[i + 1]);
        const Table table(pieces);

        std::size_t wrong = 0;
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            for (const std::uint64_t tick : {starts[i], starts[i + 1] - 1}) {
                const TablePiece& found = table.view().piece_at(Tick(tick));
                if (&found != &table.pieces()[i] || !(std::abs(found.u_at(Tick(tick))) < 1.0001F)) {
                    ++wrong;
                }
            }
        }
        CHECK_EQ(wrong, 0);
        CHECK_LE(table.cells().size(), 128 + 16 * pieces.size());
    }
}

}  // namespace
}  // namespace testing
