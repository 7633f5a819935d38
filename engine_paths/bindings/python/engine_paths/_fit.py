"""From waypoints to a Path. Every fitter takes the fields of `Waypoints` as keywords."""

from __future__ import annotations

import copy
from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Immutable, floats, frozen, instance, vector
from ._errors import Error, warn
from ._motion import Motion, make_motion
from ._obstacles import DistanceFunction, Obstacles, native_obstacles
from ._path import Path
from ._results import Sample
from ._waypoints import Waypoints, as_waypoints

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import Unpack

    from ._motion import MotionOptions

Points = ArrayLike | Waypoints
Z = (0, 0, 1)


class Fit(Immutable):
    """A checked path, and a report of how it was made. Every fitter returns one.

    Attributes
    ----------
    path : Path
    waypoints : Waypoints
    curve : str
        The kind: 'taut', 'clothoid' and so on.
    speed : float or None
        Timed fits: the constant speed that meets the times.
    added_knots : int
        Knots placed between the waypoints.
    warnings : tuple of str
        Each fallback taken, and each setting not honoured. They were also issued as PathWarning.
    """

    path: Path
    waypoints: Waypoints
    curve: str
    speed: float | None
    added_knots: int
    warnings: tuple[str, ...]
    # Those that a document can hold.
    _options: dict[str, Any]

    @staticmethod
    def _report(native: Any, waypoints: Waypoints, curve: str, options: dict[str, Any]) -> Fit:
        fit = Fit._of(
            native,
            path=Path._of(native.path()),
            waypoints=waypoints,
            curve=curve,
            speed=native.speed,
            added_knots=native.added_knots,
            warnings=tuple(native.warnings()),
            _options=options,
        )
        warn(fit.warnings)
        return fit

    def motion(self, **options: Unpack[MotionOptions]) -> Motion:
        """Gives the path a timing and an orientation.

        Any limit asks for the fastest motion, and `speed` or an ease for a constant speed. With
        neither, the waypoints' times are met, or else their speed limits, or else the speed is 1.

        Parameters
        ----------
        max_speed, max_accel, max_brake, max_lateral_accel, max_jerk : float
            Limits. Braking defaults to `max_accel`.
        max_climb_rate, max_descent_rate, max_total_accel : float
            Limits on vertical speed, and a friction circle.
        start_speed, end_speed : float
            For the fastest motion on an open path.
        flying : bool
            Fastest: does not stop at the ends. Default: True on a loop whose speed is bounded.
        speed, ease_in, ease_out, ease_at_stops : float
            A constant speed, and the seconds to and from rest: at the ends, and at waypoints.
        start_time : float
            For a constant speed or the fastest motion.
        rest_at_ends : bool
            Meets the waypoints' times, starting and ending at rest.
        playback : {'once', 'loop', 'ping_pong'}
            Outside one pass. By default a closed path loops.
        frame : {'level', 'transport', 'bank', 'upright', 'multirotor', 'coaster'}
        up, gravity, max_bank, settle_time
            For the frame. Defaults: the path's up, 9.80665, 80 degrees in radians, and 0.5 s.
        look_at : vector or Motion
            What to face, instead of along the path.
        """
        return make_motion(self, self.waypoints, dict(options))

    def plot(self, obstacles: Obstacles | None = None) -> Figure:
        """Draws the path, its waypoints and its curvature; see `engine_paths.plot`."""
        from ._plot import plot

        return plot(self, obstacles)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_fit, (
            {key: value for key, value in vars(self).items() if key != "_native"},
        )

    def __repr__(self) -> str:
        notes = f", {len(self.warnings)} warnings" if self.warnings else ""
        return (
            f"<Fit: {self.curve}, {len(self.waypoints)} waypoints, length "
            f"{self.path.length:.6g}{notes}>"
        )


def _restore_fit(attributes: dict[str, Any]) -> Fit:
    return Fit._of(_core.Fit(attributes["path"]._native, attributes["speed"]), **attributes)


def _fit(
    curve: str,
    points: Points,
    fields: dict[str, Any],
    borrowed: dict[str, Any] | None = None,
    **options: Any,
) -> Fit:
    """`borrowed` are the options that the Fit must not keep alive."""
    waypoints = as_waypoints(points, fields, f"fit_{curve}")
    native = getattr(_core, f"fit_{curve}")(waypoints._native(), options | (borrowed or {}))
    return Fit._report(native, waypoints, curve, options | {"up": copy.copy(options["up"])})


def _warm(previous: Fit | None) -> dict[str, Any]:
    return {} if previous is None else {"previous": instance(previous, Fit, "previous")._native}


def fit_taut(
    points: Points,
    *,
    closed: bool = False,
    max_curvature: float = inf,
    up: ArrayLike = Z,
    keep: Path | None = None,
    **fields: Any,
) -> Fit:
    """For points placed by hand: through each, close to the legs, with no overshoot in height.

    Parameters
    ----------
    points : (n, 2) or (n, 3) array_like, or Waypoints
    closed : bool
        Joins the last point to the first.
    max_curvature : float
        1 / the smallest turning radius. It holds everywhere, or the fit is refused.
    up : vector
        What height and left are measured by.
    keep : Path
        An open path through the first of the points, which is kept exactly and appended to.
    **fields
        As in `Waypoints`: time, direction, corner, roll, channels and more.

    Raises
    ------
    Error
        If the input is bad or no path meets it. `Error.waypoint` says where.
    """
    kept = {} if keep is None else {"keep": instance(keep, Path, "keep")._native}
    return _fit("taut", points, fields, kept, closed=closed, max_curvature=max_curvature, up=up)


def fit_rounded(
    points: Points,
    radius: float | None = None,
    *,
    within: float | None = None,
    closed: bool = False,
    max_curvature: float = inf,
    up: ArrayLike = Z,
    **fields: Any,
) -> Fit:
    """Straight legs, with each corner rounded to `radius`, or else as widely as the legs allow.

    The path passes each point `within` that distance. The rest is as in `fit_taut`.
    """
    return _fit(
        "rounded",
        points,
        fields,
        radius=radius,
        within=within,
        closed=closed,
        max_curvature=max_curvature,
        up=up,
    )


def fit_relaxed(
    points: Points,
    *,
    obstacles: Obstacles | DistanceFunction | None = None,
    clearance: float = 0.0,
    within: float | None = None,
    widths: ArrayLike | None = None,
    margin: float = 0.0,
    radius: float | None = None,
    keep_height: bool = False,
    progress: Callable[[float], bool | None] | None = None,
    closed: bool = False,
    max_curvature: float = inf,
    up: ArrayLike = Z,
    **fields: Any,
) -> Fit:
    """For a planner's route or a race track: the smoothest path, proven to be in the room given.

    It has the least integral of squared curvature, plus length / radius ** 2. It meets an open
    route's ends and its `pinned` points; the others only say which way to go. Give at least one of
    `obstacles`, `within` and `widths`. The rest is as in `fit_taut`.

    Parameters
    ----------
    obstacles : OccupancyGrid, World or callable
        The path keeps `clearance` from these, on the same side of each as the route. A function
        takes a point, (3,), and returns the distance to the nearest obstacle, or less.
    within : float
        The path keeps this near the polyline.
    widths : float, (n,) or (n, 2) array_like
        A road: whole widths, or the reach to (left, right). The path keeps `margin` from its edges.
    radius : float
        At which a wider turn stops being worth its length. Default: one to suit the room.
    keep_height : bool
        For ground vehicles: moves only sideways, and takes its heights from the route.
    progress : callable
        Hears an estimate that rises to 1. Return False to stop the fit.
    """
    waypoints = as_waypoints(points, fields, "fit_relaxed")
    if widths is not None:
        sides, count = floats(widths, "widths"), len(waypoints)
        if sides.shape not in ((), (count,), (count, 2)):
            raise Error(f"widths must have shape ({count},) or ({count}, 2), not {sides.shape}")
        widths = frozen(
            np.broadcast_to(sides if sides.ndim == 2 else sides[..., None] / 2, (count, 2))
        )
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function, not {type(progress).__name__}")
    borrowed = {
        "obstacles": None if obstacles is None else native_obstacles(obstacles),
        "progress": progress,
    }
    return _fit(
        "relaxed",
        waypoints,
        {},
        borrowed,
        clearance=clearance,
        within=within,
        widths=widths,
        margin=margin,
        radius=radius,
        keep_height=keep_height,
        closed=closed,
        max_curvature=max_curvature,
        up=up,
    )


def fit_clothoid(
    points: Points,
    *,
    closed: bool = False,
    start_curvature: float | None = None,
    end_curvature: float | None = None,
    max_stretch: float = 3.0,
    max_curvature: float = inf,
    up: ArrayLike = Z,
    previous: Fit | None = None,
    **fields: Any,
) -> Fit:
    """Coope's spline, the fairest curve through even points. See `fit_taut` for what is shared.

    Parameters
    ----------
    start_curvature, end_curvature : float
        At an open path's ends, positive to the left.
    max_stretch : float
        The longest that a leg may be, as a multiple of its chord.
    previous : Fit
        The fit before a small edit. The new one starts from it, and keeps its sides.
    """
    return _fit(
        "clothoid",
        points,
        fields,
        _warm(previous),
        closed=closed,
        start_curvature=start_curvature,
        end_curvature=end_curvature,
        max_stretch=max_stretch,
        max_curvature=max_curvature,
        up=up,
    )


def fit_timed(
    points: Points,
    time: ArrayLike | None = None,
    *,
    speed: float | None = None,
    closed: bool = False,
    max_curvature: float = inf,
    up: ArrayLike = Z,
    previous: Fit | None = None,
    **fields: Any,
) -> Fit:
    """Meets each `time` at one constant `speed`, by bending. Default: the lowest that suits.

    The rest is as in `fit_clothoid`.
    """
    return _fit(
        "timed",
        points,
        fields if time is None else fields | {"time": time},
        _warm(previous),
        speed=speed,
        closed=closed,
        max_curvature=max_curvature,
        up=up,
    )


def fit_smooth(
    points: Points,
    rms: float = 0.0,
    *,
    closed: bool = False,
    max_curvature: float = inf,
    up: ArrayLike = Z,
    **fields: Any,
) -> Fit:
    """For noisy points: passes them at a root mean square distance `rms`. See `fit_taut`."""
    return _fit(
        "smooth", points, fields, rms=rms, closed=closed, max_curvature=max_curvature, up=up
    )


def fit_elastica(
    points: Points,
    *,
    closed: bool = False,
    max_curvature: float = inf,
    up: ArrayLike = Z,
    **fields: Any,
) -> Fit:
    """Larkin's curve of least energy, through points in any one plane. See `fit_taut`."""
    return _fit("elastica", points, fields, closed=closed, max_curvature=max_curvature, up=up)


def fit_quadratic(
    points: Points,
    *,
    reparameterise: bool = True,
    closed: bool = False,
    max_curvature: float = inf,
    up: ArrayLike = Z,
    **fields: Any,
) -> Fit:
    """Maess and Frischmuth's spline, whose curvature is not continuous. See `fit_taut`."""
    return _fit(
        "quadratic",
        points,
        fields,
        reparameterise=reparameterise,
        closed=closed,
        max_curvature=max_curvature,
        up=up,
    )


def _pose(pose: Sample | tuple[ArrayLike, ArrayLike], name: str) -> dict[str, list[float]]:
    if isinstance(pose, Sample):
        return {
            key: vector(getattr(pose, key), name) for key in ("position", "tangent", "curvature")
        }
    if not isinstance(pose, tuple | list) or len(pose) != 2:
        raise TypeError(f"{name} must be a Sample, or (position, direction)")
    return {"position": vector(pose[0], name), "tangent": vector(pose[1], name)}


def connect(
    start: Sample | tuple[ArrayLike, ArrayLike],
    end: Sample | tuple[ArrayLike, ArrayLike],
    *,
    max_stretch: float = 3.0,
    max_curvature: float = inf,
    up: ArrayLike = Z,
) -> Fit:
    """A curvature-continuous path between two poses.

    Each is (position, direction), or a Sample or State, whose curvature is matched too.
    """
    poses = _pose(start, "start"), _pose(end, "end")
    options = {"max_stretch": max_stretch, "max_curvature": max_curvature, "up": vector(up, "up")}
    native = _core.connect(*poses, options)
    waypoints = Waypoints(
        [pose["position"] for pose in poses], direction=[pose["tangent"] for pose in poses]
    )
    return Fit._report(native, waypoints, "clothoid", options)
