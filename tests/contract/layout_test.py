"""Includes point only down the "Uses" column of docs/architecture.md."""

import re
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
SOURCES = CHECKOUT / "engine_paths/src"
PUBLIC = CHECKOUT / "engine_paths/include"

# What each folder of src may include, besides itself and what those may include in turn.
USES: dict[str, list[str]] = {
    "numerics": [],
    "path": ["numerics"],
    "query": ["path"],
    "mesh": ["path", "query"],
    "fit": ["path", "query"],
    "motion": ["path", "query"],
    "replan": ["fit", "motion"],
    "track": ["path", "motion"],
    "io": [],
    "world": [],
}
# Public headers whose functions only these folders of the core may call.
HOMES = {"fit.hpp": "fit", "relaxed.hpp": "fit", "clearance.hpp": "query",
         "mesh.hpp": "mesh", "lane.hpp": "mesh", "track.hpp": "track",
         "replan.hpp": "replan"}
# It reads the Fit struct, and calls no fitter.
EXCEPTIONS = {("motion/make_motion.cpp", "engine_paths/fit.hpp")}
SEPARATE_LIBRARIES = {"io", "world"}


def within_reach(folder: str) -> set[str]:
    return {folder}.union(*(within_reach(used) for used in USES[folder]))


def may_include(file: str, header: str) -> bool:
    """`file` is relative to src, and `header` is as the include line has it."""
    folder = file.split("/")[0]
    top, _, rest = header.partition("/")
    if top == ".." or (header.startswith("track/bake/") and not file.startswith("track/bake/")):
        return False
    if top != "engine_paths":
        return top not in USES or top in within_reach(folder)
    if folder in SEPARATE_LIBRARIES or (file, header) in EXCEPTIONS:
        return True
    if rest == "engine_paths.hpp" or re.split(r"[/.]", rest)[0] in SEPARATE_LIBRARIES:
        return False
    return HOMES.get(rest, folder) in within_reach(folder)


def includes_under(root: Path) -> list[tuple[str, str]]:
    return [(file.relative_to(root).as_posix(), header)
            for file in sorted(root.rglob("*")) if file.suffix in (".cpp", ".hpp", ".c", ".h")
            for header in re.findall(r'^#include ["<](.*)[">]', file.read_text(), re.MULTILINE)]


class LayoutTest(unittest.TestCase):
    def test_the_rule_refuses_includes_that_point_up_or_across(self) -> None:
        self.assertTrue(may_include("track/track.cpp", "numerics/vector.hpp"))
        for file, header in (("path/a.cpp", "query/gap.hpp"), ("track/a.cpp", "fit/a.hpp"),
                             ("track/a.cpp", "engine_paths/fit.hpp"), ("io/a.cpp", "path/a.hpp"),
                             ("track/a.cpp", "track/bake/sources.hpp"),
                             ("mesh/a.cpp", "engine_paths/io/read.hpp")):
            self.assertFalse(may_include(file, header), (file, header))

    def test_the_library_keeps_to_the_rule(self) -> None:
        includes = includes_under(SOURCES)
        self.assertGreater(len(includes), 100)
        self.assertEqual([pair for pair in includes if not may_include(*pair)], [])

    def test_everything_else_uses_only_the_public_api(self) -> None:
        for root in (PUBLIC, CHECKOUT / "engine_paths/bindings", CHECKOUT / "demo"):
            private = [(file, header) for file, header in includes_under(root)
                       if (SOURCES / header).is_file() or "/src/" in header]
            self.assertEqual(private, [], root)


if __name__ == "__main__":
    unittest.main()
