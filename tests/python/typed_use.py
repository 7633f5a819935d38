"""Checked by mypy and not run: what the types must take, and what they must refuse."""

import numpy as np

import engine_paths as ep

fit = ep.fit_taut([(0, 0), (4, 1)], closed=False)
length: float = fit.path.length
speeds: np.typing.NDArray[np.float64] = fit.motion(max_speed=2, frame="bank").at_time([0, 1]).speed

fit.motion(max_sped=2)  # type: ignore[call-arg]
fit.motion(frame="tilted")  # type: ignore[arg-type]
