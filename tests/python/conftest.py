import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BELTSCAN_BUILD", ROOT / "build" / "release"))


@pytest.fixture
def corpus():
    return ROOT / "corpus"


@pytest.fixture
def program(tmp_path, monkeypatch):
    """Runs the program in an empty folder, and gives its JSON Lines."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        ran = subprocess.run([BUILD / "bin" / "beltscan", *arguments],
                             stdout=subprocess.PIPE)
        assert ran.returncode in (0, 1)
        return [json.loads(line) for line in ran.stdout.splitlines()]
    return run


@pytest.fixture
def label(program):
    """Makes a PNG file of one symbol."""
    def make(text="PARCEL-1", *options, name="label.png"):
        program("encode", "-o", name, *options, "--", text)
        return Path(name)
    return make
