import io
import pathlib
import subprocess

import numpy as np

CHECKOUT = pathlib.Path(__file__).resolve().parents[2]


def near(got, expected, tolerance=1e-9):
    """NaN fails, and so does another shape."""
    assert np.shape(got) == np.shape(expected)
    np.testing.assert_allclose(got, expected, rtol=0, atol=tolerance, equal_nan=False)


def epaths_samples(*arguments, text=None):
    """The rows of `epaths sample`: t, s, position, tangent, curvature, speed and orientation."""
    command = [CHECKOUT / "build/bin/epaths", "sample", *map(str, arguments)]
    table = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout
    return np.loadtxt(io.StringIO(table), delimiter=",", skiprows=1)


def check_agreement(motion, rows):
    assert len(rows) > 10
    at = motion.at_time(rows[:, 0])
    sign = np.sign(np.sum(at.orientation * rows[:, 12:16], axis=1, keepdims=True))
    ours = [
        at.time,
        at.distance,
        at.position,
        at.tangent,
        at.curvature,
        at.speed,
        sign * at.orientation,
    ]
    near(np.column_stack(ours), rows[:, :16])
