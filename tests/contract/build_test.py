"""What a game meets when it compiles and links against the library, with flags of its own."""

import json
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
CALLER = CHECKOUT / "tests/contract/programs/caller.cpp"
CMAKE, COMPILER, BUILD, LIBRARY = (os.environ[name]
                                   for name in ("CMAKE", "CXX", "BUILD", "LIBRARY"))
# What the library's own dependencies need.
INCLUDES = [f"-I{folder}" for folder in os.environ["INCLUDES"].split(":") if folder]
LIBRARIES = [LIBRARY, *os.environ["LIBRARIES"].split()]
MOST_RUNTIME_CODE = 150_000


def run(*command: object) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([str(word) for word in command], text=True, check=False,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


class BuildTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.program = self.folder / "program"

    def output_of(self, *command: object) -> str:
        result = run(*command)
        self.assertEqual(result.returncode, 0, result.stdout)
        return result.stdout

    def compiler(self, *arguments: object) -> list[object]:
        return [COMPILER, "-std=c++20", *INCLUDES, *arguments, *LIBRARIES, "-o", self.program]

    def test_a_failed_result_stops_with_its_message(self) -> None:
        self.output_of(*self.compiler("-O1", "-DNDEBUG", CALLER))
        self.output_of(self.program)
        stopped = run(self.program, "use-failed-result")
        self.assertNotEqual(stopped.returncode, 0)
        self.assertIn("a failed Result was used: waypoint 3: ", stopped.stdout)

    def test_a_loop_over_a_field_of_a_temporary_is_diagnosed(self) -> None:
        source = self.folder / "loop.cpp"
        for field, dangles in (("warnings", True), ("path.stations()", False)):
            source.write_text('#include "engine_paths/fit.hpp"\nvoid use(const void*);\n'
                              'void f() { for (auto& item : engine_paths::fit_clothoid({})->'
                              f'{field}) use(&item); }}\n')
            said = self.output_of(COMPILER, "-std=c++20", *INCLUDES, "-O2", "-Wall", "-c", source,
                                  "-o", self.program)
            self.assertEqual("-Wdangling" in said, dangles, said)

    def test_another_glm_layout_is_stopped_by_name(self) -> None:
        for setting in ("GLM_FORCE_QUAT_DATA_WXYZ", "GLM_FORCE_DEFAULT_ALIGNED_GENTYPES"):
            with self.subTest(setting):
                built = run(*self.compiler(f"-D{setting}", "-DGLM_FORCE_INTRINSICS", "-O1",
                                           "-ffunction-sections", "-Wl,--gc-sections", CALLER))
                self.assertNotEqual(built.returncode, 0)
                self.assertIn(f"with_{setting}", built.stdout)

    def test_a_caller_may_use_fast_math_and_flush_to_zero(self) -> None:
        self.output_of(*self.compiler("-O0", "-ffast-math", CALLER))
        self.output_of(self.program)

    def parent_commands(self, *options: str) -> dict[str, list[str]]:
        """How a parent project would compile each source, less the output and the input."""
        self.output_of(CMAKE, "-S", CHECKOUT / "tests/package/parent", "-B", self.folder,
                       f"-DENGINE_PATHS_CHECKOUT={CHECKOUT}", "-DCMAKE_BUILD_TYPE=Debug",
                       "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *options)
        entries = json.loads((self.folder / "compile_commands.json").read_text())
        return {entry["file"]: shlex.split(entry["command"].split(" -o ")[0]) for entry in entries}

    def test_a_parents_fast_math_does_not_reach_the_library(self) -> None:
        # Building all of it takes a minute, and is left to tests/package/check.
        commands = self.parent_commands("-DCMAKE_CXX_FLAGS=-ffinite-math-only",
                                        "-DPARENT_OPTIONS=-ffast-math -O0 -fno-inline")
        source = str(CHECKOUT / "engine_paths/src/query/edit.cpp")
        self.output_of(*commands[source], "-c", source, "-o", self.program)
        # No test for NaN is left for the linker to replace with the parent's.
        self.assertNotRegex(self.output_of("nm", "-C", self.program), r"std::is(finite|nan|normal)")
        for file, is_fast in ((source, False), (str(CALLER), True)):
            macros = self.output_of(*commands[file], "-dM", "-E", "-x", "c++", os.devnull)
            self.assertEqual("__FINITE_MATH_ONLY__ 1" in macros, is_fast)

    def test_an_engine_can_replace_the_assertion_macro(self) -> None:
        header = self.folder / "engine_assert.hpp"
        header.write_text('#include <cstdio>\n#include <cstdlib>\n'
                          '#define ENGINE_PATHS_ASSERT(condition, message) if (!(condition)) '
                          '{ std::printf("engine: %s", message); std::exit(42); }\n')
        source = str(CHECKOUT / "engine_paths/src/numerics/assert.cpp")
        command = self.parent_commands(f"-DENGINE_PATHS_ASSERT_HEADER={header}")[source]
        main = self.folder / "main.cpp"
        main.write_text('#include "engine_paths/result.hpp"\nusing namespace engine_paths;\n'
                        'int main() { return *Result<int>(Error{{}, {}, "no road"}); }\n')
        self.output_of(*command, source, main, "-o", self.program)
        stopped = run(self.program)
        self.assertEqual((stopped.returncode, stopped.stdout),
                         (42, "engine: a failed Result was used: no road"))

    def test_a_program_that_only_reads_tracks_is_small(self) -> None:
        prefix = self.folder / "prefix"
        self.output_of(CMAKE, "--install", BUILD, "--prefix", prefix)
        self.output_of(CMAKE, "-S", CHECKOUT / "tests/package/runtime", "-B", self.folder,
                       f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_BUILD_TYPE=Release")
        self.output_of(CMAKE, "--build", self.folder)
        program = self.folder / "runtime_user"
        self.output_of(program, CHECKOUT / "tests/compatibility/version2.track")

        code = int(self.output_of("size", program).splitlines()[1].split()[0])
        print(f"a load-and-sample program has {code} bytes of code")
        self.assertLess(code, MOST_RUNTIME_CODE)
        symbols = self.output_of("nm", "-C", program)
        self.assertIn("engine_paths::load_track", symbols)
        self.assertEqual(re.findall(r"engine_paths::(?:fit_|bake|make_motion|Path::)", symbols), [])


if __name__ == "__main__":
    unittest.main()
