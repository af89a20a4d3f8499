"""python_calls.py FOLDER: the Python module beside the C++ call.

FOLDER is as for beltscan_bench, which lies in ../bin from the module's folder.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy
from PIL import Image

import beltscan

TURNS = 9
PASSES = 5


def pixels_of(path: Path) -> Any:
    with Image.open(path) as image:
        return numpy.array(image.convert("L"))


def seconds_in_cpp(folder: Path) -> float:
    bench = Path(beltscan.__file__).parents[2] / "bin" / "beltscan_bench"
    with tempfile.NamedTemporaryFile() as saved:
        subprocess.run([
            bench, folder, "--benchmark_filter=^stage/arrays",
            "--benchmark_min_time=0.3", f"--benchmark_out={saved.name}",
        ], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return float(json.load(saved)["benchmarks"][0]["real_time"]) / 1000


def seconds_in_python(arrays: list[Any], threads: int) -> float:
    def decode_all(passes: int) -> None:
        for array in arrays * passes:
            beltscan.decode(array)

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(decode_all, [1] * threads))
        start = time.perf_counter()
        list(pool.map(decode_all, [PASSES] * threads))
        return (time.perf_counter() - start) / (PASSES * threads)


def show(name: str, ratios: list[float]) -> None:
    low, middle, high = statistics.quantiles(ratios)
    print(f"{name}: {middle:.2f} ({low:.2f} to {high:.2f})")


def main(folder: Path) -> None:
    arrays = [pixels_of(path) for path in sorted(folder.glob("*.jpg"))]
    turns = [(seconds_in_cpp(folder), seconds_in_python(arrays, 1),
              seconds_in_python(arrays, 2)) for _ in range(TURNS)]
    print(f"The median of {TURNS} turns, and the quartiles")
    show("Time of a call, against C++", [one / cpp for cpp, one, _ in turns])
    show("Two threads, against one", [one / two for _, one, two in turns])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
