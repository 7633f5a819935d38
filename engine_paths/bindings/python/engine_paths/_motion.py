"""A path joined to a time law and an orientation rule."""

from __future__ import annotations

import copy
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, directions, floats, instance, known, over, points
from ._errors import Error
from ._results import Steering, Violation
from ._track import Timed, Track
from ._waypoints import Waypoints

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import Unpack

    from ._files import ExportOptions, File
    from ._fit import Fit
    from ._obstacles import Obstacles
    from ._path import Path


class _Limits(TypedDict, total=False):
    max_speed: float
    max_accel: float
    max_brake: float
    max_lateral_accel: float
    max_climb_rate: float
    max_descent_rate: float
    max_total_accel: float


class _Fastest(_Limits, total=False):
    max_jerk: float
    flying: bool
    start_speed: float
    end_speed: float


class _Constant(TypedDict, total=False):
    speed: float
    ease_in: float
    ease_out: float
    ease_at_stops: float


class MotionOptions(_Fastest, _Constant, total=False):
    """The keywords of `Fit.motion`."""

    start_time: float
    rest_at_ends: bool
    playback: Literal["once", "loop", "ping_pong"]
    frame: Literal["level", "transport", "bank", "upright", "multirotor", "coaster"]
    settle_time: float
    up: ArrayLike
    gravity: float
    max_bank: float
    look_at: ArrayLike | Motion


class VehicleLimits(_Limits, total=False):
    """The keywords of `Motion.check_vehicle`."""

    min_turn_radius: float
    floor: float
    ceiling: float
    max_climb: float
    max_bank: float


# The options that ask for each time law.
_LAWS = {
    "fastest": tuple(_Fastest.__annotations__),
    "constant": tuple(_Constant.__annotations__),
    "arrival": ("rest_at_ends",),
}
# In the order of the core's Limit.
_LIMITS = (
    "turn_radius",
    "speed",
    "accel",
    "brake",
    "lateral_accel",
    "climb",
    "bank",
    "climb_rate",
    "descent_rate",
    "total_accel",
    "floor",
    "ceiling",
    "speed_limit",
)


def native_options(
    options: dict[str, Any], waypoints: Waypoints | None, closed: bool
) -> dict[str, Any]:
    """Names the time law that the options ask for."""
    known(options, MotionOptions.__annotations__, "motion")
    given = {name: value for name, value in options.items() if value is not None}
    asked = {law: name for law, names in _LAWS.items() for name in names if name in given}
    if len(asked) > 1:
        raise Error(
            " and ".join(asked.values()) + " set different timings; give one", "invalid_option"
        )
    if "start_time" in given and not asked.keys() & {"fastest", "constant"}:
        raise Error("start_time needs a speed or limits", "invalid_option")
    given["timing"] = next(iter(asked), None)
    bounded = bool(given.keys() & {"max_speed", "max_lateral_accel", "max_total_accel"})
    given.setdefault("flying", closed and bounded)
    given["channels"] = list(waypoints.channels) if waypoints else []
    if isinstance(given.get("look_at"), Motion):
        given["look_at"] = given["look_at"]._native
    return given


def make_motion(source: Fit | Path, waypoints: Waypoints | None, options: dict[str, Any]) -> Motion:
    from ._fit import Fit

    fit = source if isinstance(source, Fit) else None
    path = source.path if isinstance(source, Fit) else source
    fields = {} if waypoints is None else instance(waypoints, Waypoints, "waypoints")._native()
    given = native_options(options, waypoints, path.closed)
    if fit and fit.speed:
        given.setdefault("speed", fit.speed)
    native = _core.make_motion(fit._native if fit else _core.Fit(path._native, None), fields, given)
    kept = copy.deepcopy(options)
    return Motion._of(
        native,
        path=path,
        fit=fit,
        _waypoints=waypoints,
        _options=kept,
        _recipe=(make_motion, (source, waypoints, kept)),
    )


class Motion(Timed):
    """A pose at every time, from `Fit.motion`. Queries answer in the shape of what is asked.

    Attributes
    ----------
    fit : Fit or None
        The fit that it runs on, if the path came straight from one.
    """

    fit: Fit | None
    _waypoints: Waypoints | None
    # None if they are a document's, which `_document` then holds with the path's index.
    _options: dict[str, Any] | None
    _document: tuple[Any, int] | None = None
    _recipe: tuple[Any, ...]

    @cached_property
    def path(self) -> Path:
        from ._path import Path

        return Path._of(self._native.path())

    def time_at(self, distance: ArrayLike) -> Array:
        """When each distance is first reached."""
        times: Array = over(self._native.time_at, {"distance": distance})
        return times

    def frame(self, distance: ArrayLike) -> Array:
        """The road's orientation at each distance: the rule and roll, without look-at or keys."""
        return np.asarray(over(self._native.frame, {"distance": distance}))

    def in_reverse(self, distance: ArrayLike) -> NDArray[np.bool_]:
        """Whether the leg that leaves each distance is driven backwards."""
        backwards: NDArray[np.bool_] = over(self._native.in_reverse, {"distance": distance})
        return backwards

    def follow(
        self,
        position: ArrayLike,
        forward: ArrayLike,
        speed: ArrayLike,
        hint: ArrayLike,
        *,
        steering_lag: float = 0.1,
        response_time: float = 0.5,
        response_distance: float = 2.5,
        max_curvature: float = np.inf,
    ) -> Steering:
        """Steers each vehicle towards the path, and along it at the motion's speed.

        Parameters
        ----------
        position, forward, speed
            The point that is to stay on the path, where the nose points, and the speed that way.
        hint : float
            The last answer's distance.
        steering_lag : float
            Seconds that the steering takes to answer.
        response_time, response_distance : float
            An offset dies away over about five of these: seconds, or at a crawl a length.
        max_curvature : float
            1 / the vehicle's tightest turn.
        """
        options = {
            "steering_lag": steering_lag,
            "response_time": response_time,
            "response_distance": response_distance,
            "max_curvature": max_curvature,
        }
        # The core, which must not fail in a frame, would take these for their defaults.
        for name, value in options.items():
            if not (floats(value, name) > 0 or (name == "steering_lag" and value == 0)):
                raise Error(f"{name} must be above 0, not {value}", "invalid_option")
        pose = points(position, "position"), directions(forward, "forward")
        return Steering(
            *over(
                partial(_core.follow, self._native, options), {"speed": speed, "hint": hint}, *pose
            )
        )

    def check_vehicle(self, **limits: Unpack[VehicleLimits]) -> list[Violation]:
        """Every stretch that passes a limit by more than 0.1%, in order.

        The limits are those of `Fit.motion`, and `min_turn_radius`, the heights `floor` and
        `ceiling`, the angle `max_climb`, and `max_bank`, the lean that a coordinated turn needs.
        """
        known(limits, VehicleLimits.__annotations__, "check_vehicle")
        rows = np.column_stack(self._native.check_vehicle(limits)).tolist()
        return [Violation(_LIMITS[int(limit)], *rest) for limit, *rest in rows]

    def bake(
        self,
        tolerance: float = 1e-3,
        *,
        angle_tolerance: float = 1e-3,
        channel_tolerance: float = 1e-3,
        keep_stations: bool = True,
    ) -> Track:
        """A Track within these tolerances. That of a channel is a fraction of its range."""
        return Track._of(
            _core.bake(
                self._native,
                {
                    "tolerance": tolerance,
                    "angle_tolerance": angle_tolerance,
                    "channel_tolerance": channel_tolerance,
                    "keep_stations": keep_stations,
                },
            )
        )

    def save(
        self, file: File, *, origin: ArrayLike | None = None, **options: Unpack[ExportOptions]
    ) -> None:
        """Writes an .epath document, or exports by the extension as `Document.export` does.

        Geographic formats need an `origin`, (latitude, longitude, height), unless the motion was
        read from a file that has one.
        """
        from ._files import save_motion

        save_motion(self, file, origin, dict(options))

    def plot(self, obstacles: Obstacles | None = None) -> Figure:
        """Draws the path with its curvature and speed; see `engine_paths.plot`."""
        from ._plot import plot

        return plot(self, obstacles)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    def __repr__(self) -> str:
        return f"<Motion: length {self.path.length:.6g} in {self.duration:.6g} s, {self.playback}>"
