"""Replanning for an agent under way, and cleaning a log."""

from __future__ import annotations

import copy
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, Any

from . import _core
from ._arrays import finite, instance
from ._errors import Error, warn
from ._fit import Points
from ._motion import Motion, native_options
from ._results import State
from ._waypoints import Waypoints, as_waypoints

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._motion import MotionOptions


def replan(
    now: State,
    ahead: Points,
    *,
    max_curvature: float = inf,
    reverse: bool = False,
    **options: Unpack[MotionOptions],
) -> Motion:
    """A motion through `ahead` that continues an agent's time, pose, curvature and speed.

    `now` is one State, as from `Motion.at_time`, and `reverse` says that the agent is backing up.
    The options are those of `Fit.motion`. With no speed or limits, it meets the waypoints' times,
    or else keeps the agent's speed. Stations and errors count the agent as waypoint 0.
    """
    state = {
        name: finite(value, name).tolist()
        for name, value in vars(instance(now, State, "now")).items()
    }
    if not isinstance(state["time"], float):
        raise Error("now must be the state at one time")
    shape = {"max_curvature": max_curvature, "reverse": reverse}
    return _replan(state, as_waypoints(ahead, {}, "replan"), shape, copy.deepcopy(dict(options)))


def _replan(
    state: dict[str, Any], ahead: Waypoints, shape: dict[str, Any], options: dict[str, Any]
) -> Motion:
    native, warnings = _core.replan(
        state, ahead._native(), native_options(options, ahead, False) | shape
    )
    warn(warnings)
    return Motion._of(
        native,
        fit=None,
        _waypoints=None,
        _options=options,
        _recipe=(_replan, (state, ahead, shape, options)),
    )


@dataclass(frozen=True, eq=False)
class Denoised:
    """A clean waypoint for each of the log's, and the noise that was given or estimated."""

    waypoints: Waypoints
    noise: float
    warnings: tuple[str, ...]


def denoise(log: Points, noise: float | None = None, **fields: Any) -> Denoised:
    """Smooths positions and orientations against `time`, and turns standstills into waits.

    `noise` is the standard deviation in each coordinate; without it, it is estimated. Fit the
    result's waypoints with `fit_clothoid`, and its motion meets their times.
    """
    given = as_waypoints(log, fields, "denoise")
    clean, level, warnings = _core.denoise(given._native(), {"noise": noise})
    warn(warnings)
    return Denoised(Waypoints._from_native(clean, list(given.channels)), level, tuple(warnings))
