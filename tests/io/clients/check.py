"""Exports some paths into the current folder, and compares what each client reads with epaths."""

import csv
import json
import math
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
EPATHS = sys.argv[1]
NAME = 'a "rail" <&> é'
SUBJECTS = {
    NAME: ("x,y,z,roll,fov\n0,0,5,0,60\n60,10,12,20,50\n90,60,30,-10,40\n40,90,15,0,60\n",
           "--speed 12 --frame bank"),
    "small loop": ("x,y\n0.3,0\n0,0.2\n-0.3,0\n0,-0.1\n0.3,0\n", "--speed 0.1"),
    "corners": ("x,y,corner\n0,0,\n900,0,1\n900,500,1\n200,100,\n", "--speed 100"),
}
failures = 0


def run(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=600).stdout


def result_of(*command):
    output = run(*command)
    if "RESULT " not in output:
        sys.exit(f"{command[0]} gave no result:\n{output}")
    return json.loads(output.split("RESULT ")[1].splitlines()[0])


def report(what, value, limit):
    global failures
    passed = value <= limit
    failures += not passed
    print(f"  {'ok  ' if passed else 'FAIL'} {what}: {value:.3g} (at most {limit:g})")


def samples(source, *where):
    rows = csv.DictReader(run(EPATHS, "sample", *source, *where).splitlines())
    return [{key: float(value) for key, value in row.items()} for row in rows]


def check_validator(source):
    for file, rider in [("scene.gltf", "camera"), ("scene.glb", "camera"), ("car.glb", "vehicle")]:
        run(EPATHS, "export", *source, "-o", file, "--rider", rider)
        issues = result_of("node", HERE / "validate.js", file)
        report(f"gltf-validator, errors and warnings in {file}",
               issues["numErrors"] + issues["numWarnings"], 0)


def check_blender(source, length):
    rows = samples(source, "--fps", "1")
    poses = result_of("blender", "--background", "--python", HERE / "blender_camera.py", "--",
                      "scene.gltf", str(len(rows)))
    gaps, angles = [], []
    for row, pose in zip(rows, poses, strict=True):
        gaps.append(math.dist(pose[:3], [row[key] for key in "xyz"]))
        q = [row["q" + key] for key in "xyzw"]
        angles.append(2 * min(math.dist(pose[3:], q), math.dist(pose[3:], [-part for part in q])))
    report("Blender, camera position over length", max(gaps) / length, 1e-5)
    report("Blender, camera orientation in radians", max(angles), 1e-3)


def check_godot(source, length, name):
    run(EPATHS, "export", *source, "-o", "curve.tres", "--format", "godot3")
    Path("project.godot").touch()
    curve = result_of("godot3-server", "--path", ".", "--script", HERE / "godot_curve.gd")
    report("Godot 3, relative length", abs(curve["length"] / length - 1), 1e-3)
    report("Godot 3, name changed", curve["name"] != name, 0)
    gaps = []
    for row, up in zip(samples(source, "--count", "11")[1:], curve["ups"]):
        x, y, z, w = (row["q" + key] for key in "xyzw")
        ours = [2 * (x * y - z * w), 2 * (y * z + x * w), 2 * (x * x + z * z) - 1]
        gaps.append(math.dist(up, ours))
    report("Godot 3, tilted up vector", max(gaps), 0.05)


def check_gpsbabel(source):
    run(EPATHS, "export", *source, "--origin", "48,11,500", "--count", "50", "-o", "track.gpx")
    table = run("gpsbabel", "-t", "-i", "gpx", "-f", "track.gpx", "-o", "unicsv", "-F", "-")
    rows = list(csv.DictReader(table.splitlines()))
    report("gpsbabel, points lost", 50 - sum(bool(row["Time"]) for row in rows), 0)
    # Metres in a degree of longitude and of latitude at 48 degrees north.
    gaps = [math.dist([(float(row["Longitude"]) - 11) * 74631,
                       (float(row["Latitude"]) - 48) * 111199],
                      [ours["x"], ours["y"]])
            for row, ours in zip(rows, samples(source, "--count", "50"))]
    report("gpsbabel, position in metres", max(gaps), 0.3)


def check_whole_document():
    print("a document of several paths")
    for file in ["all.gltf", "all.glb"]:
        run(EPATHS, "export", HERE.parents[1] / "compatibility/version1.epath", "--all", "-o", file)
        issues = result_of("node", HERE / "validate.js", file)
        report(f"gltf-validator, errors and warnings in {file}",
               issues["numErrors"] + issues["numWarnings"], 0)


check_whole_document()
for name, (text, options) in SUBJECTS.items():
    print(name)
    Path(name + ".csv").write_text(text)
    source = [name + ".csv", *options.split()]
    length = json.loads(run(EPATHS, "fit", *source, "--json"))["length"]
    check_validator(source)
    check_blender(source, length)
    check_godot(source, length, name)
    check_gpsbabel(source)
sys.exit(1 if failures else 0)
