"""A quick look at a path, with Matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Array, instance
from ._fit import Fit
from ._motion import Motion
from ._obstacles import Obstacles, OccupancyGrid
from ._path import Path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Samples along the path: about one to a pixel, and more where there are many waypoints.
_SAMPLES = 2000
_SAMPLES_FOR_EACH_WAYPOINT = 8
_MOST_SAMPLES = 50_000
# More waypoints than this would hide the path, so they are drawn as a line alone.
_MOST_MARKERS = 60


def plot(what: Path | Fit | Motion, obstacles: Obstacles | None = None) -> Figure:
    """Draws a path from above, and beside it its curvature, and any speed and height, by distance.

    Needs Matplotlib. Call `matplotlib.pyplot.show`, or the figure's `savefig`.

    Parameters
    ----------
    what : Path, Fit or Motion
    obstacles : OccupancyGrid or World
        Drawn under the path if it is a map. The gap to it gets a panel too.
    """
    try:
        import matplotlib.pyplot as plt
    except ImportError as error:
        raise ImportError("plotting needs Matplotlib: pip install matplotlib") from error

    motion = what if isinstance(what, Motion) else None
    fit = what.fit if isinstance(what, Motion) else what if isinstance(what, Fit) else None
    path = what.path if isinstance(what, Fit | Motion) else instance(what, Path, "what is plotted")
    count = min(_SAMPLES + _SAMPLES_FOR_EACH_WAYPOINT * len(path.stations), _MOST_SAMPLES)
    distance = np.linspace(0, path.length, count)
    # A loop would wrap its last sample to the start.
    distance[-1] = np.nextafter(path.length, 0)
    at = path.sample(distance)

    panels: dict[str, Array] = {}
    height = at.position @ path.up
    if np.ptp(height) <= 1e-9 * path.length:
        panels["curvature (left +)"] = np.cross(at.tangent, at.curvature) @ path.up
    else:
        panels |= {"curvature": np.linalg.norm(at.curvature, axis=1), "height": height}
    if motion:
        panels["speed"] = motion.at_distance(distance).speed
    if obstacles is not None:
        panels["gap"] = instance(obstacles, Obstacles, "obstacles").distance(at.position)

    figure = plt.figure(figsize=(12, 5.5), layout="constrained")
    cells = figure.add_gridspec(len(panels), 2, width_ratios=(5, 4))
    plan = figure.add_subplot(cells[:, 0])
    _draw_plan(plan, path, at.position, panels.get("speed"), fit, obstacles)
    plan.set_title(
        f"length {path.length:.5g}" + (f", in {motion.duration:.5g} s" if motion else "")
    )
    for row, (label, values) in enumerate(panels.items()):
        axes = figure.add_subplot(cells[row, 1])
        axes.plot(distance, values)
        axes.set(ylabel=label, xlim=(0, path.length))
        if label in ("speed", "gap") and np.isfinite(values).all():
            axes.set_ylim(0, 1.08 * values.max() or None)
        axes.tick_params(labelbottom=row == len(panels) - 1)
        axes.grid(alpha=0.3)
    axes.set_xlabel("distance")
    return figure


def _draw_plan(
    axes: Any,
    path: Path,
    positions: Array,
    speed: Array | None,
    fit: Fit | None,
    obstacles: Obstacles | None,
) -> None:
    from matplotlib.collections import LineCollection

    # The two coordinates that are seen from above, in the order that does not mirror the path.
    vertical = int(np.abs(path.up).argmax())
    seen = [(vertical + 1) % 3, (vertical + 2) % 3][:: 1 if path.up[vertical] > 0 else -1]
    grid = getattr(obstacles, "grid", obstacles)
    if isinstance(grid, OccupancyGrid):
        _draw_grid(axes, grid, seen)
    if fit:
        route = fit.waypoints.position[:, seen]
        axes.plot(
            *route.T,
            "o:" if len(route) <= _MOST_MARKERS else ":",
            color="0.45",
            markersize=4,
            linewidth=1,
        )
    line = positions[:, seen]
    axes.plot(*line.T, linewidth=2, alpha=1 if speed is None else 0)
    if speed is not None:
        steps = LineCollection(
            list(np.stack([line[:-1], line[1:]], axis=1)),
            array=speed[:-1],
            linewidth=2.5,
            cmap="plasma",
            capstyle="round",
            clim=(0, speed.max()),
            zorder=3,
        )
        axes.figure.colorbar(axes.add_collection(steps), label="speed", shrink=0.7)
    axes.plot(*line[0], "o", color="tab:green", zorder=4)
    axes.set(xlabel="xyz"[seen[0]], ylabel="xyz"[seen[1]])
    axes.set_aspect("equal", adjustable="datalim")


def _draw_grid(axes: Any, grid: OccupancyGrid, seen: list[int]) -> None:
    from matplotlib.transforms import Affine2D

    cells = grid.cells
    corner, along, across = grid.centres([(-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5)])[:, seen]
    place = Affine2D.from_values(*(along - corner), *(across - corner), *corner)
    limits = axes.dataLim.frozen()
    axes.imshow(
        cells,
        cmap="Greys",
        vmin=0,
        vmax=1.6,
        origin="lower",
        transform=place + axes.transData,
        extent=(0, cells.shape[1], 0, cells.shape[0]),
    )
    # The view follows the path, however large the map is.
    axes.dataLim.set(limits)
    axes.autoscale()
