"""Times the package against other Python tools, interleaved in one run. Not part of CI.

    pip install scipy pyclothoids toppra trajectory-planning-helpers
    pip install --upgrade quadprog  # The version that the last of them pins does not load.
    python tests/python/peers.py [CIRCUIT.csv]

A circuit has the columns x, y, right width and left width. Without one, a circuit is generated.
A peer that is not installed is reported, and skipped.
"""

import sys
import time

import numpy as np

import engine_paths as ep

SAMPLES = 100_000
MAX_SPEED, MAX_ACCEL = 70.0, 10.0
MARGIN = 0.75


def circuit():
    if len(sys.argv) > 1:
        return np.loadtxt(sys.argv[1], delimiter=",", comments="#")
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    radius = 400 + 90 * np.sin(3 * angles) + 45 * np.sin(7 * angles + 1)
    path = ep.fit_clothoid((radius * [np.cos(angles), np.sin(angles)]).T, closed=True).path
    points = path.place_along(count=int(path.length / 5)).position[:, :2]
    return np.column_stack([points, np.full((len(points), 2), 6.0)])


def race(name, ours, theirs, rounds=7):
    """Prints the least CPU time of each, and returns their last results."""
    best, results = [np.inf, np.inf], [None, None]
    for _ in range(rounds):
        for side, work in enumerate((ours, theirs)):
            started = time.process_time()
            results[side] = work()
            best[side] = min(best[side], time.process_time() - started)
    print(f"{name:42}{1e3 * best[0]:10.2f} ms{1e3 * best[1]:11.2f} ms{best[1] / best[0]:9.1f} x")
    return results


def cubic_spline(points):
    """A periodic spline in chord length, and a table from arc length with 16 entries a leg."""
    from scipy.interpolate import CubicSpline

    loop = np.vstack([points, points[:1]])
    knots = np.append(0, np.cumsum(np.linalg.norm(np.diff(loop, axis=0), axis=1)))
    spline = CubicSpline(knots, loop, bc_type="periodic")
    fine = np.linspace(0, knots[-1], 16 * len(points))
    return (
        spline,
        fine,
        np.append(0, np.cumsum(np.linalg.norm(np.diff(spline(fine), axis=0), axis=1))),
    )


def against_scipy(rows):
    points = rows[:, :2]
    fit, (spline, fine, lengths) = race(
        "fit: CubicSpline and its table",
        lambda: ep.fit_clothoid(points, closed=True),
        lambda: cubic_spline(points),
    )
    distances = np.random.default_rng(1).uniform(0, fit.path.length, SAMPLES)
    track = fit.motion().bake()
    for order, at in (("random", distances), ("sorted", np.sort(distances))):

        def theirs(at=at):
            parameters = np.interp(at, lengths, fine)
            return spline(parameters), spline(parameters, 1)

        race(f"sample, {order}: exact", lambda at=at: fit.path.sample(at), theirs)
        race(f"sample, {order}: Track", lambda at=at: track.poses(at), theirs)


def against_pyclothoids(rows):
    """It joins two poses, so it is given the headings, and its curvature is not continuous."""
    from pyclothoids import Clothoid

    points = rows[:, :2]
    chords = np.roll(points, -1, axis=0) - np.roll(points, 1, axis=0)
    poses = np.column_stack([points, np.arctan2(chords[:, 1], chords[:, 0])]).tolist()
    pairs = list(zip(poses, poses[1:] + poses[:1], strict=True))
    fit, legs = race(
        "fit: pyclothoids",
        lambda: ep.fit_clothoid(points, closed=True),
        lambda: [Clothoid.G1Hermite(*a, *b) for a, b in pairs],
    )
    each = SAMPLES // len(legs)
    distances = np.linspace(0, fit.path.length, each * len(legs))
    race(
        "sample: pyclothoids",
        lambda: fit.path.sample(distances),
        lambda: [leg.SampleXY(each) for leg in legs],
        3,
    )


def against_toppra(rows):
    """From rest to rest, under limits that both can state. It has four grid points a leg."""
    import toppra
    from toppra import algorithm, constraint

    lateral = 2 * MAX_ACCEL
    fit = ep.fit_clothoid(rows[:, :2])
    grid = np.linspace(0, fit.path.length, 4 * len(rows))
    bends = np.linalg.norm(fit.path.sample(grid).curvature, axis=1)
    caps = np.minimum(MAX_SPEED, np.sqrt(lateral / np.maximum(bends, 1e-12)))
    bounds = {at: np.array([[-cap, cap]]) for at, cap in zip(grid, caps, strict=True)}
    # Its one joint is the distance along our path, so that both solve the same problem.
    line = toppra.SplineInterpolator([0, grid[-1]], [[0], [grid[-1]]])

    def theirs():
        limits = [
            constraint.JointVelocityConstraintVarying(bounds.__getitem__),
            constraint.JointAccelerationConstraint([[-MAX_ACCEL, MAX_ACCEL]]),
        ]
        solver = algorithm.TOPPRA(
            limits,
            line,
            gridpoints=grid,
            solver_wrapper="seidel",
            parametrizer="ParametrizeConstAccel",
        )
        return solver.compute_trajectory(0, 0)

    results = race(
        "fastest lap: toppra",
        lambda: fit.motion(max_speed=MAX_SPEED, max_accel=MAX_ACCEL, max_lateral_accel=lateral),
        theirs,
    )
    print("    seconds for the lap: {:.3f} and {:.3f}".format(*(each.duration for each in results)))


def against_planning_helpers(rows):
    """One round of its minimum-curvature program, with the splines that it needs."""
    import trajectory_planning_helpers as helpers

    points = rows[:, :2]

    def theirs():
        _, _, system, normals = helpers.calc_splines.calc_splines(np.vstack([points, points[:1]]))
        offsets, _ = helpers.opt_min_curv.opt_min_curv(rows, normals, system, 1.0, 2 * MARGIN)
        return points + offsets[:, None] * normals

    fit, line = race(
        "racing line: trajectory-planning-helpers",
        lambda: ep.fit_relaxed(points, closed=True, widths=rows[:, [3, 2]], margin=MARGIN),
        theirs,
        2,
    )
    energy = ep.fit_clothoid(line, closed=True).path.energy
    print(f"    energy: {fit.path.energy:.4f} and {energy:.4f}")


if __name__ == "__main__":
    table = circuit()
    print(f"{len(table)} points, {SAMPLES} samples".ljust(42) + f"{'ours':>13}{'theirs':>14}")
    for comparison in (
        against_scipy,
        against_pyclothoids,
        against_toppra,
        against_planning_helpers,
    ):
        try:
            comparison(table)
        except ImportError as error:
            print(f"{comparison.__name__}: skipped, since {error}")
