"""Times each circuit from rest to rest with epaths and with toppra. Run by toppra_laps.

toppra limits each joint's speed and acceleration. Two joints state our limits: the first is the
distance s, and the second has q' = 0 and q'' = curvature, so its acceleration is the lateral one.
"""

import csv
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import toppra

CIRCUITS = ["Monza", "Norisring", "Spa", "Suzuka"]
FLAGS = ["--max-speed", "--max-accel", "--max-brake", "--max-lateral-accel"]
LIMITS = [(80.0, 8.0, 12.0, 12.0), (30.0, 2.0, 4.0, 3.0)]
GRID_STEP = 0.25
TOLERANCE = 0.005


class Joints(toppra.interpolator.AbstractGeometricPath):
    def __init__(self, distances, curvatures):
        self.distances = distances
        self.curvatures = curvatures

    def __call__(self, s, order=0):
        s = np.asarray(s, dtype=float)
        zero = np.zeros_like(s)
        bend = np.interp(s, self.distances, self.curvatures)
        return np.stack([(s, zero), (zero + 1, zero), (zero, bend)][order], axis=-1)

    @property
    def dof(self):
        return 2

    @property
    def path_interval(self):
        return self.distances[[0, -1]]


def toppra_duration(rows, limits):
    # toppra's tolerances are absolute, so lengths are counted in seconds at top speed.
    unit = limits[0]
    speed, accel, brake, lateral = np.array(limits) / unit
    distances = np.array([float(row["s"]) for row in rows]) / unit
    curvatures = unit * np.array([np.hypot(float(row["kx"]), float(row["ky"])) for row in rows])
    constraints = [
        toppra.constraint.JointVelocityConstraint(np.array([[-speed, speed], [-1.0, 1.0]])),
        toppra.constraint.JointAccelerationConstraint(
            np.array([[-brake, accel], [-lateral, lateral]]),
            discretization_scheme=toppra.constraint.DiscretizationType.Collocation),
    ]
    solver = toppra.algorithm.TOPPRA(constraints, Joints(distances, curvatures),
                                     gridpoints=distances)
    speeds = solver.compute_parameterization(0.0, 0.0)[1]
    return float(np.sum(2.0 * np.diff(distances) / (speeds[1:] + speeds[:-1])))


def main(epaths, data):
    def run(*arguments):
        return subprocess.run([epaths, *map(str, arguments)], check=True, text=True,
                              capture_output=True).stdout

    agree = True
    for name in CIRCUITS:
        file = Path(data) / "circuits" / f"{name}.csv"
        if not file.exists():
            sys.exit(f"skipped: {name}.csv is not under {data}")
        samples = run("sample", file, "--closed", "--step", GRID_STEP)
        rows = list(csv.DictReader(samples.splitlines()))
        for limits in LIMITS:
            flags = zip(FLAGS, limits)
            report = run("fit", file, "--closed", "--rest-at-ends", "--json",
                         *(part for flag in flags for part in flag))
            ours = json.loads(report)["duration"]
            theirs = toppra_duration(rows, limits)
            agree = agree and abs(ours / theirs - 1.0) <= TOLERANCE
            print(f"{name:10} {limits}: {ours:8.3f} s, toppra {theirs:8.3f} s, "
                  f"{100.0 * (ours / theirs - 1.0):+.3f}%")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
