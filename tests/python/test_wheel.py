"""The wheel, unpacked outside the checkout, is whole and runs the manual."""

import os
import re
import subprocess
import sys
import zipfile

import pytest
from support import CHECKOUT


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    (wheel,) = (CHECKOUT / "build/packages").glob("engine_paths-*.whl")
    folder = tmp_path_factory.mktemp("wheel")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


def run(folder, script):
    environment = os.environ | {"MPLBACKEND": "Agg", "PYTHONPATH": str(folder)}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_it_has_types_and_the_version_of_the_library(unpacked):
    assert {"py.typed", "_core.pyi"} <= set(os.listdir(unpacked / "engine_paths"))
    version = run(unpacked, "import engine_paths; print(engine_paths.__version__)").strip()
    assert (unpacked / f"engine_paths-{version}.dist-info").is_dir()


@pytest.mark.skipif(sys.platform != "linux", reason="libraries are bundled on Linux")
def test_it_needs_only_what_a_bare_system_has(unpacked):
    for module in (unpacked / "engine_paths").glob("*.so"):
        listing = subprocess.run(["ldd", module], capture_output=True, text=True, check=True).stdout
        found = dict(re.findall(r"(\S+?)\.so\S* => (\S+)", listing))
        outside = {name for name, file in found.items() if not file.startswith(str(unpacked))}
        assert (
            outside <= {"libc", "libm", "libz", "libgcc_s", "libstdc++"} < found.keys() | {"libz"}
        )


def test_the_manual_runs(unpacked):
    blocks = re.findall(
        r"^```python\n(.*?)^```", (CHECKOUT / "docs/python.md").read_text(), re.M | re.S
    )
    assert len(blocks) >= 3
    run(unpacked, "\n".join(blocks))
    assert (unpacked / "route.png").stat().st_size > 10_000
