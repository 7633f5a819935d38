// Each cell knows how many free cells lie to its left and right, which gives the exact distance to
// the solids of its row. A query takes rows outwards until they are further off than its best.
// A sampled distance field would be quicker far from walls, but is not exact between its samples.
#include "engine_paths/clearance.hpp"
#include "numerics/vector.hpp"
#include "path/errors.hpp"

namespace engine_paths {
namespace detail {

struct GridData {
    /// Free cells before the first solid one: `solid_run` in a solid cell, and `endless_run` if
    /// there is none on that side.
    struct Runs {
        std::int16_t left;
        std::int16_t right;
    };
    static constexpr std::int16_t solid_run = -1;
    static constexpr std::int16_t endless_run = 32767;

    GridLayout layout;
    /// One column after another, as a query reads them.
    std::vector<Runs> runs;
};

namespace {

std::optional<Error> check_layout(const GridLayout& layout, std::size_t cell_count) {
    const auto refuse = [](const char* text) {
        return make_error(ErrorCode::invalid_option, text);
    };
    if (layout.columns == 0 || layout.rows == 0) {
        return refuse("a grid needs at least one column and one row");
    }
    const std::string size = std::to_string(layout.columns) + " by " + std::to_string(layout.rows);
    if (layout.columns > GridData::endless_run || layout.rows > max_grid_cells / layout.columns) {
        return make_error(ErrorCode::too_large,
                          "a grid of " + size + " is too large: the most is 32767 columns and " +
                              std::to_string(max_grid_cells) + " cells");
    }
    if (cell_count != layout.columns * layout.rows) {
        return make_error(ErrorCode::invalid_input, "a grid of " + size + " was given " +
                                                        std::to_string(cell_count) + " cells");
    }
    if (!(layout.cell_size >= 1e-30 && layout.cell_size <= 1e30)) {
        return refuse("the cell size must be a number from 1e-30 to 1e30");
    }
    if (!is_finite(layout.origin)) return refuse("the grid's origin must be finite");
    if (!is_direction(layout.column_axis) || !is_direction(layout.row_axis) ||
        std::abs(glm::dot(unit(layout.column_axis), unit(layout.row_axis))) > 1e-6) {
        return refuse("the grid's axes must be finite, not zero, and at right angles");
    }
    return std::nullopt;
}

/// The run of the next cell along, after a free or solid cell whose own is `run`.
std::int16_t run_after(std::int16_t run) {
    return run == GridData::endless_run ? run : static_cast<std::int16_t>(run + 1);
}

/// In cells. `x` and `y` may be beyond the edges only if the outside is free.
double distance_in_cells(const GridData& grid, double x, double y) {
    const GridLayout& layout = grid.layout;
    const auto rows = static_cast<std::ptrdiff_t>(layout.rows);
    const auto cell_of = [](double v, std::size_t count) {
        return static_cast<std::ptrdiff_t>(std::clamp(v, 0.0, static_cast<double>(count - 1)));
    };
    const std::ptrdiff_t column = cell_of(x, layout.columns);
    const std::ptrdiff_t row = cell_of(y, layout.rows);
    const GridData::Runs* const runs = &grid.runs[column * rows];
    const double across = x - static_cast<double>(column);
    const double beyond = std::max({-across, across - 1.0, 0.0});
    const auto row_distance2 = [&](std::ptrdiff_t r) {
        const double left = runs[r].left == GridData::endless_run ? unlimited : runs[r].left;
        const double right = runs[r].right == GridData::endless_run ? unlimited : runs[r].right;
        return square(std::max(std::min(left + across, right + 1.0 - across), beyond));
    };
    const double rise = y - static_cast<double>(row);
    double best = square(std::max({-rise, rise - 1.0, 0.0})) + row_distance2(row);
    if (layout.solid_outside) best = std::min({best, y * y, square(static_cast<double>(rows) - y)});
    // Both ways at once, so that a near wall on either side ends the search on the other.
    double below = rise;
    double above = 1.0 - rise;
    for (std::ptrdiff_t step = 1;; ++step, below += 1.0, above += 1.0) {
        const bool look_below = step <= row && below * below < best;
        const bool look_above = row + step < rows && above * above < best;
        if (look_below) best = std::min(best, below * below + row_distance2(row - step));
        if (look_above) best = std::min(best, above * above + row_distance2(row + step));
        if (!look_below && !look_above) return std::sqrt(best);
    }
}

}  // namespace
}  // namespace detail

const GridLayout& OccupancyGrid::layout() const {
    return data_->layout;
}

bool OccupancyGrid::solid(std::size_t column, std::size_t row) const {
    const GridLayout& grid = data_->layout;
    if (column >= grid.columns || row >= grid.rows) return grid.solid_outside;
    return data_->runs[column * grid.rows + row].left == detail::GridData::solid_run;
}

double OccupancyGrid::operator()(const glm::dvec3& point) const {
    const GridLayout& grid = data_->layout;
    const glm::dvec3 offset = (point - grid.origin) * (1.0 / grid.cell_size);
    const double x = glm::dot(offset, grid.column_axis);
    const double y = glm::dot(offset, grid.row_axis);
    const bool inside = x > 0.0 && x < static_cast<double>(grid.columns) && y > 0.0 &&
                        y < static_cast<double>(grid.rows);
    if (!inside && (grid.solid_outside || !std::isfinite(x) || !std::isfinite(y))) return 0.0;
    return grid.cell_size * detail::distance_in_cells(*data_, x, y);
}

Result<OccupancyGrid> make_occupancy_grid(std::span<const std::uint8_t> cells,
                                          const GridLayout& layout) {
    using detail::GridData;
    if (auto error = detail::check_layout(layout, cells.size())) return *error;
    auto grid = std::make_shared<GridData>(GridData{layout, {}});
    const glm::dvec3 column_axis = detail::unit(layout.column_axis);
    grid->layout.column_axis = column_axis;
    grid->layout.row_axis =
        detail::unit(detail::reject(detail::unit(layout.row_axis), column_axis));
    grid->runs.resize(cells.size());
    const std::int16_t outside = layout.solid_outside ? GridData::solid_run : GridData::endless_run;
    const auto sweep = [&](std::int16_t GridData::Runs::* side, bool rightwards) {
        std::vector<std::int16_t> last(layout.rows, outside);
        for (std::size_t i = 0; i < layout.columns; ++i) {
            const std::size_t column = rightwards ? i : layout.columns - 1 - i;
            for (std::size_t row = 0; row < layout.rows; ++row) {
                const bool solid = cells[row * layout.columns + column] != 0;
                last[row] = solid ? GridData::solid_run : detail::run_after(last[row]);
                grid->runs[column * layout.rows + row].*side = last[row];
            }
        }
    };
    sweep(&GridData::Runs::left, true);
    sweep(&GridData::Runs::right, false);
    return OccupancyGrid(std::move(grid));
}

}  // namespace engine_paths
