"""Tracks, and what they share with Motions."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, Immutable, finite, number, over, points, shaped, vector
from ._errors import Error
from ._results import Accuracy, Closest, Events, Poses, Sample, State


class Timed(Immutable):
    """A pose at every time. Queries take one value or an array, and answer in its shape."""

    @property
    def start_time(self) -> float:
        return float(self._native.start_time())

    @property
    def duration(self) -> float:
        """Seconds for one pass along the path."""
        return float(self._native.duration())

    @property
    def end_time(self) -> float:
        return self.start_time + self.duration

    @property
    def playback(self) -> str:
        """What happens outside that pass: 'once', 'loop' or 'ping_pong'."""
        return ("once", "loop", "ping_pong")[int(self._native.playback())]

    @property
    def channel_names(self) -> tuple[str, ...]:
        return tuple(self._native.channel_names())

    def at_time(self, time: ArrayLike) -> State:
        """The state at each time."""
        return State(*over(self._native.at_time, {"time": time}))

    def at_distance(self, distance: ArrayLike) -> State:
        """The state on first reaching each distance."""
        return State(*over(self._native.at_distance, {"distance": distance}))

    def channel_at_time(self, name: str, time: ArrayLike) -> Array:
        """A channel's value at each time."""
        return self._channel(self._native.channel_at_time, name, time=time)

    def channel_at_distance(self, name: str, distance: ArrayLike) -> Array:
        """A channel's value at each distance."""
        return self._channel(self._native.channel_at_distance, name, distance=distance)

    def _channel(self, evaluate: Any, name: str, **inputs: ArrayLike) -> Array:
        if name not in self.channel_names:
            raise Error(f"there is no channel {name!r} among {list(self.channel_names)}")
        values: Array = over(lambda flat: evaluate(self.channel_names.index(name), flat), inputs)
        return values

    def waypoints_passed(self, start: float, end: float) -> Events:
        """The waypoints reached after time `start` and no later than `end`, over any laps."""
        return Events(*self._native.waypoints_passed(number(start, "start"), number(end, "end")))


class Track(Timed):
    """A motion baked into floats, for crowds and for shipping to a game. From `Motion.bake`."""

    @staticmethod
    def from_bytes(data: bytes | bytearray | memoryview) -> Track:
        """Reads what `to_bytes` wrote, in any language. Damaged bytes are refused."""
        return Track._of(_core.load_track(bytes(memoryview(data))))

    def to_bytes(self) -> bytes:
        """The same on every platform, and read by every later release."""
        return bytes(self._native.to_bytes())

    @property
    def length(self) -> float:
        return float(self._native.length())

    @property
    def closed(self) -> bool:
        return bool(self._native.closed())

    @property
    def origin(self) -> Array:
        """About the middle of the path."""
        return np.asarray(self._native.origin())

    @property
    def stations(self) -> Array:
        """The distance at each waypoint, if they were kept."""
        return np.asarray(self._native.stations())

    @property
    def accuracy(self) -> Accuracy:
        return Accuracy(*self._native.accuracy())

    @property
    def nbytes(self) -> int:
        """The memory that its tables take."""
        return int(self._native.memory_size())

    def sample(self, distance: ArrayLike) -> Sample:
        """As `Path.sample`, in doubles. `poses` is several times faster."""
        return Sample(*over(self._native.sample, {"distance": distance}))

    def poses(
        self,
        distance: ArrayLike | None = None,
        *,
        time: ArrayLike | None = None,
        origin: ArrayLike = (0, 0, 0),
    ) -> Poses:
        """The SIMD batch: float32 poses and channels at each distance, or else at each time.

        Positions are relative to `origin`. Floats are finest near it, so at map coordinates give
        ``track.origin``.
        """
        if (distance is None) == (time is None):
            raise TypeError("poses() takes either distance or time")
        inputs = finite(distance, "distance") if time is None else finite(time, "time")
        widths = (3, 3, 4, len(self.channel_names))
        arrays = [np.empty((inputs.size, width), np.float32) for width in widths]
        self._native.fill(inputs.ravel(), time is not None, vector(origin, "origin"), arrays)
        return Poses(*shaped(arrays, inputs.shape))

    def closest(self, point: ArrayLike, *, hint: ArrayLike | None = None) -> Closest:
        """As `Path.closest`, on the baked shape."""
        if hint is None:
            return Closest(*over(self._native.closest, {}, points(point, "point")))
        return Closest(*over(self._native.closest_from, {"hint": hint}, points(point, "point")))

    def gpu_table(self) -> NDArray[np.uint32]:
        """What track.glsl reads."""
        return np.asarray(self._native.gpu_table())

    def gpu_tick(self, distance: ArrayLike) -> NDArray[np.uint32]:
        """Each distance as the shader takes it."""
        return np.asarray(over(self._native.gpu_tick, {"distance": distance}))

    def __reduce__(self) -> tuple[Any, ...]:
        return Track.from_bytes, (self.to_bytes(),)

    def __repr__(self) -> str:
        return f"<Track: length {self.length:.6g} in {self.duration:.6g} s, {self.nbytes} bytes>"
