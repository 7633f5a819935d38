"""Writes hard documents, and the shapes that a release gives them.

    record.py EPATHS STEM      makes STEM.epath and STEM.shapes

Run it once with the program of a release. The files then stay as they are.
"""

import csv
import json
import math
import random
import subprocess
import sys
from pathlib import Path
from typing import Any

Json = dict[str, Any]
PATHS_OF_EACH_KIND = 24
SAMPLES = 25


def walk(rng: random.Random, count: int, turn: float, longest: float, climb: float) -> list[Json]:
    """Turns are in degrees, and chords from 1 to `longest`."""
    position, heading, waypoints = [0.0, 0.0, 0.0], 0.0, []
    for _ in range(count):
        waypoints.append({"position": [round(part, 3) for part in position]})
        heading += math.radians(rng.uniform(-turn, turn))
        step = (math.cos(heading), math.sin(heading), rng.uniform(-climb, climb))
        chord = longest ** rng.random()
        position = [at + chord * along for at, along in zip(position, step)]
    return waypoints


def ring(rng: random.Random, count: int) -> list[Json]:
    """A wavy circuit, whose gentle legs can each bulge to either side."""
    lobes, depth, phase = rng.randint(2, 7), rng.uniform(0.05, 0.3), rng.uniform(0, 6)
    waypoints = []
    for i in range(count):
        angle = 2 * math.pi * (i + rng.uniform(-0.2, 0.2)) / count
        radius = 50 * (1 + depth * math.sin(lobes * angle + phase))
        waypoints.append(
            {"position": [round(radius * f(angle), 3) for f in (math.cos, math.sin)] + [0]})
    return waypoints


def timed(rng: random.Random, waypoints: list[Json], least: float, most: float,
          closed: bool = False) -> Json:
    """Each leg is from `least` to `most` longer than its chord, as a share of it."""
    waypoints = waypoints + [dict(waypoints[0])] * closed
    time = waypoints[0]["time"] = 0.0
    for before, after in zip(waypoints, waypoints[1:]):
        spare = least * (most / least) ** rng.random()
        time += math.dist(before["position"], after["position"]) * (1 + spare)
        after["time"] = round(time, 5)
    return {"curve": {"kind": "timed", "speed": 1, "closed": closed}, "waypoints": waypoints}


def controlled(rng: random.Random, waypoints: list[Json]) -> list[Json]:
    for waypoint in waypoints:
        choice = rng.randrange(10)
        if choice == 0:
            waypoint["corner"] = True
        elif choice == 1:
            waypoint["direction"] = [round(rng.gauss(0, 1), 2), 1, 0]
        elif choice == 2:
            waypoint["winding"] = rng.choice([-1, 1])
    return waypoints


def hard_paths(rng: random.Random) -> dict[str, Json]:
    def curve(waypoints: list[Json], **options: Any) -> Json:
        return {"curve": {"closed": rng.random() < 0.5, **options}, "waypoints": waypoints}

    return {
        "sharp": curve(walk(rng, 9, 170, 10, 0)),
        "uneven": curve(walk(rng, 9, 120, 100, 0)),
        "space": curve(walk(rng, 9, 160, 10, 1)),
        "controls": curve(controlled(rng, walk(rng, 9, 150, 10, 0))),
        "limit": curve(walk(rng, 8, 150, 8, 0), max_curvature=1),
        "limit-space": curve(walk(rng, 8, 150, 8, 1), max_curvature=1),
        "smooth": curve(ring(rng, 16), kind="smooth", rms=1.5),
        "timed": timed(rng, walk(rng, 8, 90, 10, 0), 0.002, 2),
        "timed-tight": timed(rng, walk(rng, 8, 90, 10, 0), 0.002, 0.03),
        "timed-loops": timed(rng, walk(rng, 6, 170, 10, 0), 0.5, 20),
        "timed-space": timed(rng, walk(rng, 8, 150, 10, 1), 0.1, 0.6),
        "timed-gentle": timed(rng, walk(rng, 12, 25, 2, 0), 0.005, 0.05),
        "timed-lap": timed(rng, ring(rng, 20), 0.02, 0.05, closed=True),
    }


def main(program: str, stem: str) -> None:
    rng = random.Random(1)
    paths = [{"name": f"{kind}-{number}", **path} for number in range(PATHS_OF_EACH_KIND)
             for kind, path in hard_paths(rng).items()]
    lines = ",\n".join(json.dumps(path, separators=(",", ":")) for path in paths)
    document = Path(stem + ".epath")
    document.write_text('{"epath":1,"paths":[\n' + lines + "\n]}\n")
    with open(stem + ".shapes", "w") as shapes:
        for path in paths:
            command = [program, "sample", str(document), "--path", path["name"]]
            table = subprocess.run(command + ["--count", str(SAMPLES)], check=True,
                                   capture_output=True, text=True).stdout
            rows = list(csv.DictReader(table.splitlines()))
            numbers = [rows[-1]["s"]] + [row[axis] for row in rows for axis in "xyz"]
            print(path["name"], *(f"{float(number):.6g}" for number in numbers), file=shapes)


if __name__ == "__main__":
    main(*sys.argv[1:])
