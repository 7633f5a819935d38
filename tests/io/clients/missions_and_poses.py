"""Loads the missions that epaths writes with pymavlink, and its TUM poses with evo."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from evo.tools import file_interface
from pymavlink import mavwp

EPATHS, DATA = sys.argv[1], Path(sys.argv[2])
CASES = Path(__file__).resolve().parents[1] / "cases"
failures = 0


def epaths(*arguments):
    subprocess.run([EPATHS, *arguments], check=True, capture_output=True, timeout=600)


def report(what, passed):
    global failures
    failures += not passed
    print(f"  {'ok  ' if passed else 'FAIL'} {what}")


def rows_of(file):
    """Frame, command, autocontinue and the seven parameters of home and of each item."""
    if file.suffix == ".plan":
        mission = json.loads(file.read_text())["mission"]
        rows = [[0, 16, 1, 0, 0, 0, 0, *mission["plannedHomePosition"]]]
        for entry in mission["items"]:
            for item in entry.get("TransectStyleComplexItem", {}).get("Items", [entry]):
                rows.append([item["frame"], item["command"], item["autoContinue"], *item["params"]])
        return np.array(rows, dtype=float)
    loader = mavwp.MAVWPLoader()
    loader.load(str(file))
    return np.array([[w.frame, w.command, w.autocontinue, w.param1, w.param2, w.param3, w.param4,
                      w.x, w.y, w.z] for w in map(loader.wp, range(loader.count()))])


def check_round_trip(source):
    epaths("fit", source, "-o", "kept.epath")
    for written in [Path("kept.waypoints"), Path("kept.plan")]:
        epaths("export", "kept.epath", "-o", written)
        rows = rows_of(written)
        report(f"{source.name} as {written.suffix}: {len(rows)} rows, equal",
               np.array_equal(rows, rows_of(source), equal_nan=True))
    if source.suffix == ".plan":
        report(f"{source.name}: the whole JSON is equal",
               json.loads(source.read_text()) == json.loads(Path("kept.plan").read_text()))


def check_new_mission(name, *options):
    epaths("export", CASES / name, *options, "-o", "new.waypoints")
    commands = rows_of(Path("new.waypoints"))[:, 1]
    report(f"{name}: {len(commands)} rows, from a take-off to an ending",
           commands[1] == 22 and commands[-1] in (20, 21))


def check_poses(source):
    theirs = file_interface.read_euroc_csv_trajectory(source)
    np.savetxt("times.txt", theirs.timestamps, fmt="%.9f")
    epaths("export", source, "--at-times", "times.txt", "-o", "poses.tum")
    ours = file_interface.read_tum_trajectory_file("poses.tum")
    a, b = (t.orientations_quat_wxyz / np.linalg.norm(t.orientations_quat_wxyz, axis=1)[:, None]
            for t in (ours, theirs))
    gaps = {"seconds": np.abs(ours.timestamps - theirs.timestamps),
            "metres": np.linalg.norm(ours.positions_xyz - theirs.positions_xyz, axis=1),
            "radians": 2 * np.minimum(np.linalg.norm(a - b, axis=1), np.linalg.norm(a + b, axis=1))}
    for unit, gap in gaps.items():
        report(f"evo, {ours.num_poses} poses: within {gap.max():.2g} {unit}", gap.max() <= 1e-6)


print("missions")
for mission in sorted(CASES.glob("*.waypoints")):
    check_round_trip(mission)
check_new_mission("hold.csv", "--origin", "47.4,8.5,400")
check_new_mission("amsl.gpx", "--origin", "47.4,8.5")
check_new_mission("vert.csv", "--origin", "47.4,8.5,400", "--curve", "taut", "--speed", "1")
if DATA.is_dir():
    for mission in sorted((DATA / "missions").iterdir()):
        if "structured_scan" not in mission.name:
            check_round_trip(mission)
    check_poses(DATA / "poses" / "euroc_V102_first_10s.csv")
else:
    print(f"  skipped the real missions and poses: there is no {DATA}")
sys.exit(1 if failures else 0)
