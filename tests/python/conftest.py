import matplotlib
import pytest

import engine_paths as ep

matplotlib.use("Agg")


@pytest.fixture
def circuit():
    return [(0, 0, 0), (40, -10, 2), (90, 20, 5), (70, 60, 1), (20, 70, 0)]


@pytest.fixture
def elbow():
    """10 along x, a sharp left turn, and 10 along y."""
    return ep.fit_rounded([(0, 0), (10, 0), (10, 10)], radius=0).path


@pytest.fixture
def line():
    return ep.fit_taut([(0, 0), (100, 0)])
