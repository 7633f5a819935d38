"""What a path must keep clear of."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, Immutable, finite, over, points
from ._errors import Error


class Obstacles(Immutable):
    """A distance function that runs without Python: an OccupancyGrid, or a World."""

    def distance(self, point: ArrayLike) -> Array:
        """The exact distance from each point, (..., 2) or (..., 3), to the nearest obstacle."""
        distances: Array = over(self._native.distances, {}, points(point, "point"))[0]
        return distances


DistanceFunction = Callable[[Array], float]


def native_obstacles(obstacles: Obstacles | DistanceFunction) -> object:
    if isinstance(obstacles, Obstacles):
        return obstacles._native
    if not callable(obstacles):
        raise TypeError(
            "obstacles must be an OccupancyGrid, a World or a function, not "
            + type(obstacles).__name__
        )
    return obstacles


class OccupancyGrid(Obstacles):
    """A map in which each solid cell is a square of any height.

    Parameters
    ----------
    cells : (rows, columns) array_like
        Any value but 0 is solid. By default ``cells[j, i]`` has its lower left corner at
        ``origin + (i, j) * cell_size``, so give an image upside down: ``image[::-1]``.
    cell_size : float
    origin : vector
        The outer corner of the first cell.
    column_axis, row_axis : vector
        In which the column and the row increase, at right angles.
    solid_outside : bool
        Whether all that lies beyond the edges is an obstacle.
    """

    _grid: Any

    def __init__(
        self,
        cells: ArrayLike,
        cell_size: float = 1.0,
        origin: ArrayLike = (0, 0, 0),
        *,
        column_axis: ArrayLike = (1, 0, 0),
        row_axis: ArrayLike = (0, 1, 0),
        solid_outside: bool = True,
    ) -> None:
        # A large map of whole numbers is not worth turning into doubles to check.
        whole = type(cells) is np.ndarray and cells.dtype.kind in "iub"
        solid = np.asarray((np.asarray(cells) if whole else finite(cells, "cells")) != 0, order="C")
        if solid.ndim != 2:
            raise Error(f"cells must have shape (rows, columns), not {solid.shape}")
        grid = _core.make_grid(
            solid.view(np.uint8),
            {
                "cell_size": cell_size,
                "origin": origin,
                "column_axis": column_axis,
                "row_axis": row_axis,
                "solid_outside": solid_outside,
            },
        )
        vars(self).update(_native=grid.obstacles(), _grid=grid)

    @property
    def cells(self) -> NDArray[np.bool_]:
        """(rows, columns): True where solid."""
        cells: NDArray[np.bool_] = self._grid.cells().reshape(self._grid.layout()["shape"])
        return cells

    @property
    def cell_size(self) -> float:
        return float(self._grid.layout()["cell_size"])

    @property
    def origin(self) -> Array:
        return np.array(self._grid.layout()["origin"])

    def centres(self, rows_and_columns: ArrayLike) -> Array:
        """The middle of each cell (row, column), as a grid search gives them: (..., 3)."""
        indices = finite(rows_and_columns, "rows_and_columns")
        if indices.shape[-1:] != (2,):
            raise Error(f"cells must be pairs (row, column), not shape {indices.shape}")
        layout = self._grid.layout()
        axes = np.array([layout["row_axis"], layout["column_axis"]])
        centres: Array = self.origin + self.cell_size * (indices + 0.5) @ axes
        return centres

    def __reduce__(self) -> tuple[Any, ...]:
        layout = self._grid.layout()
        del layout["shape"]
        return _restore_grid, (self.cells, layout)

    def __repr__(self) -> str:
        rows, columns = self._grid.layout()["shape"]
        return f"<OccupancyGrid: {rows} rows of {columns} cells of {self.cell_size:g}>"


def _restore_grid(cells: ArrayLike, layout: dict[str, Any]) -> OccupancyGrid:
    return OccupancyGrid(cells, **layout)
