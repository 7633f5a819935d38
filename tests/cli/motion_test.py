"""Speed zones, reverse gear, frames and denoising, through epaths and its documents."""

import math
import shutil
import unittest
from itertools import pairwise
from pathlib import Path

import cli_test

CASES = Path(__file__).resolve().parent / "cases"


def turn(a, b):
    """Degrees between two rows' orientations."""
    cosine = abs(sum(a[key] * b[key] for key in ("qx", "qy", "qz", "qw")))
    return math.degrees(2.0 * math.acos(min(cosine, 1.0)))


def up_z(row):
    return 2.0 * (row["qy"] * row["qz"] + row["qw"] * row["qx"])


def forward_x(row):
    return -2.0 * (row["qx"] * row["qz"] + row["qw"] * row["qy"])


class Motion(cli_test.Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(CASES, self.folder, dirs_exist_ok=True)

    def frames(self, arguments):
        """Sampled through a saved document, which must change nothing."""
        self.epaths(f"fit {arguments} -o saved.epath")
        rows = self.table("sample saved.epath --fps 30")
        self.assertEqual(rows, self.table(f"sample {arguments} --fps 30"))
        return rows

    def test_parking(self):
        for curve in ("clothoid", "taut", "rounded"):
            rows = self.frames(f"park.csv --curve {curve}")
            self.assertLess(max(turn(a, b) for a, b in pairwise(rows)), 2.0)
            slowest = min(rows, key=lambda row: row["speed"])
            self.check(slowest, delta=0.01, x=12, y=6, speed=0)

    def test_hover(self):
        rows = self.frames("hover.csv --frame upright --max-speed 15 --max-accel 3 "
                           "--max-descent-rate 2")
        self.assertGreater(min(min(up_z(row), forward_x(row)) for row in rows), 1 - 1e-9)
        descent = max(30 * (a["z"] - b["z"]) for a, b in pairwise(rows))
        self.assertAlmostEqual(descent, 2, delta=1e-6)

    def test_coaster(self):
        rows = self.frames("coaster.csv --frame coaster --speed 20")
        self.assertLess(up_z(max(rows, key=lambda row: row["z"])), -0.99)
        self.assertGreater(up_z(rows[-1]), 0.999)
        self.assertLess(max(turn(a, b) for a, b in pairwise(rows)), 7.0)

    def test_noisy_log(self):
        self.assertIn("--denoise", " ".join(self.fit("log10hz.csv")["warnings"]))
        for noise in ("0.1", "auto"):
            for row in self.frames(f"log10hz.csv --denoise {noise}"):
                self.check(row, delta=0.5, speed=5)
        for bad in ("0", "-1", "nan", "1x", "auto --ignore-times"):
            self.epaths(f"fit log10hz.csv --denoise {bad}", status=2)
        self.assertIn("--denoise", " ".join(self.fit("stopgo.csv --max-curvature 0.2")["warnings"]))

    def test_parked_log(self):
        for noise in ("0.5", "auto"):
            rows = self.frames(f"stopgo.csv --denoise {noise}")
            parked = [row for row in rows if 33 <= row["t"] <= 68]
            self.assertEqual(len({(row["x"], row["y"], row["qz"]) for row in parked}), 1)
            self.assertLess(max(turn(rows[0], row) for row in rows), 20.0)

    def test_zones_holds_and_end_speeds(self):
        self.write("zones.csv", "x,y,speed_limit (km/h),hold\n0,0,36,\n100,0,7.2,3\n120,0,,\n")
        zones = "zones.csv --columns hold=hold"
        self.check(self.fit(zones), duration=23)
        rows = self.frames(f"{zones} --max-total-accel 2 --start-speed 4 --end-speed 1")
        self.check(rows[0], speed=4)
        self.check(rows[-1], delta=2 / 30, speed=1)  # The last frame is before the end.
        refusal = self.epaths("fit line.csv --max-accel 5 --start-speed 11", status=1).stderr
        self.assertIn("--start-speed is 11", refusal)
        self.assertIn("at most 10", refusal)
        self.epaths("fit line.csv --start-speed 1", status=2)

    def test_vehicle_check(self):
        report = self.fit("hover.csv --speed 5 --vehicle-descent-rate 2 --vehicle-ceiling 20")
        self.assertEqual([(v["limit"], round(v["worst"], 6)) for v in report["violations"]],
                         [("ceiling", 30), ("descent_rate", 5)])

    def test_a_hold_column_stays_a_channel_unless_named(self):
        self.write("grip.csv", "x,y,hold\n0,0,1\n10,0,3\n20,0,5\n")
        self.check(self.fit("grip.csv --speed 2"), duration=10)
        self.check(self.frames("grip.csv --speed 2")[-1], hold=5)
        self.assertIn("hold=hold", self.epaths("fit grip.csv --speed 2").stderr)

    def test_keyed_target(self):
        self.write("shot.csv", "x,y,look_x,look_y,at_rest\n0,0,9,0,1\n0,5,,,\n0,9,-9,9,1\n")
        rows = self.frames("shot.csv --columns x,y,look_x,look_y,at_rest --speed 2")
        self.assertAlmostEqual(forward_x(rows[0]), 1)
        self.assertAlmostEqual(forward_x(rows[-1]), -1)
        self.check(rows[0], speed=0)


if __name__ == "__main__":
    unittest.main()
