import inspect
import os
import subprocess
import sys

import beltscan
from conftest import BUILD, ROOT


def test_pip_installs_a_module_that_works_elsewhere(program):
    program("synth", "video", "--film", "--count", "1", "--size", "640x480",
            "--symbols", "1", "--step", "200", "--quiet")
    subprocess.run([
        sys.executable, "-m", "pip", "install", "--no-build-isolation",
        "--no-index", "--quiet", "--target", "site", "--config-settings",
        f"build-dir={BUILD}", ROOT], check=True)
    script = """
import beltscan, importlib.metadata
assert beltscan.__version__ == importlib.metadata.version("beltscan")
print(beltscan.__file__, [row.status for row in beltscan.find_passes("video")])
print(open("/proc/self/maps").read())
"""
    said = subprocess.check_output([sys.executable, "-c", script], text=True,
                                   env={"PYTHONPATH": os.path.abspath("site")})
    assert "/site/beltscan/__init__.py ['ok']" in said
    assert str(BUILD) not in said
    assert {"py.typed", "_native.pyi"} <= set(os.listdir("site/beltscan"))


def test_all_that_is_public_has_a_docstring():
    for name in beltscan.__all__:
        text = inspect.getdoc(getattr(beltscan, name))
        assert text and not text.startswith(f"{name}("), name


def test_every_option_of_the_program_is_a_keyword():
    text = subprocess.check_output(
        [BUILD / "bin" / "beltscan", "decode", "--help"], text=True)
    flags = {word.split("{")[0].removeprefix("--").replace("-", "_")
             for line in text.splitlines() if line.startswith("  -")
             for word in line.split()[0].split(",") if word.startswith("--")}
    of_files = {"help", "output", "format", "resume", "min_frames", "summary",
                "no_formula_guard", "quiet", "no_skim", "no_repair"}
    assert flags - of_files == set(beltscan.BatchOptions.__annotations__)
